// Package ipm solves a linear or convex quadratic program by Mehrotra's predictor-corrector
// method with Gondzio's centrality correctors. It is one phase of the solver: most
// programs want Solve in the module's root package, which adds presolve, proofs
// of every status, and recovery from a stall.
//
// The model is brought into the form
//
//	minimise cᵀx + xᵀQx/2  subject to  Ax = b,  x + w = u,  x, w ≥ 0
//
// where only boxed columns have a w, and free ones lack x ≥ 0. Its dual is
//
//	Aᵀy + z − v = c + Qx,  z, v ≥ 0
//
// and the iteration follows the path on which every product x z and w v equals
// μ, as μ goes to 0. Read iterate.go first, then direction.go. Package
// internal/method/kkt solves the linear systems. With a Q, polish.go takes the place of crossover.
package ipm
