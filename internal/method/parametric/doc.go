// Package parametric answers what lies around an optimal basis: how the optimum moves with a side or a cost,
// what a row is worth in each direction, and which other vertices are optimal.
//
// The variables are those of package simplex: the columns, and then the rows' activities. At a degenerate
// vertex one basis cannot answer these questions, but a smaller LP can, and takes a few pivots from that basis:
//
//	the tangent cone   keeps only the bounds that x is at. Its points are the directions in which x can move.
//	the optimal face   fixes each variable whose reduced cost is not 0. Its points are the optima.
//
// A moving side makes an LP on the cone, whose optimum is the true slope and whose basis holds beyond the
// breakpoint. A moving cost makes one on the face (Adler and Monteiro, A geometric view of parametric linear
// programming). All of it is written once, for floating point and for fractions.
package parametric
