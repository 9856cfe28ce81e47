// Package simplex finds an optimal basis: from an interior point by crossover, from an
// earlier basis, or from scratch. It also answers the questions that need one: ranges,
// exact rays and irreducible conflicts.
//
// Each row's activity is a bounded variable like the columns, so the model is
//
//	minimise cᵀx  subject to  Ax = 0,  lower ≤ x ≤ upper
//
// where A ends in −I. A basis B is as many independent columns of A as there are rows.
// The others, N, rest at a bound, and that fixes the values and the reduced costs:
//
//	x_B = −B⁻¹N x_N        y = B⁻ᵀc_B        d = c − Aᵀy
//
// The basis is primal feasible if x_B is within its bounds, and dual feasible if no variable
// can move the way that its d makes attractive. If it is both, it is optimal.
//
// A pivot exchanges the basic variable at a position r for a nonbasic one q. It needs
//
//	column = B⁻¹a_q (FTRAN)      inverseRow = B⁻ᵀe_r (BTRAN)      row = Nᵀ inverseRow (PRICE)
//
// and column[r] = row[q] is the pivot itself. dual.go chooses r first (CHUZR), and primal.go q (CHUZC).
package simplex
