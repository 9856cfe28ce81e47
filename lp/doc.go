// Package lp holds a linear or quadratic program, its solution, and the one check that
// decides whether a solution or a certificate is right.
//
// A [Model] is
//
//	optimise    cᵀx + xᵀQx/2 + offset
//	subject to  L ≤ Ax ≤ U
//	            l ≤  x ≤ u
//
// A row's dual y[i] is the objective's rate of change with the row's active
// side, and z = c + Qx − Aᵀy are the reduced costs. When minimising, a positive
// multiplier points at the lower side and a negative one at the upper side;
// when maximising, the reverse.
//
// Make a model with a [Builder], with [FromMatrix], or with a file reader.
package lp
