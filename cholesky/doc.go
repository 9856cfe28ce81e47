// Package cholesky factors sparse symmetric matrices of the form
//
//	M = diag(d) + S + B diag(w) Bᵀ
//
// as L Σ Lᵀ, where Σ is a diagonal of signs that are known beforehand. That
// covers positive definite and quasi-definite matrices, which need no pivoting.
// Call [Analyze] once, then [Factor.Factor] for each new d and w, and
// [Factor.Solve] for each right-hand side.
//
// The factorisation is left-looking. Columns of L with nearly the same pattern
// are stored together as dense panels, and short ones singly. Every sum has a
// fixed order, so the number of workers never changes a bit of the result.
package cholesky
