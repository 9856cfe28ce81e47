// Package postsolve restores a model's solution from that of its presolved form.
//
// Presolve logs each elementary change as a record in a [History]. Postsolve
// undoes the records from last to first, and after every undo the primal-dual
// pair is optimal for that intermediate problem. It needs no basis: an interior
// point is never exactly on a bound, so an undo places a multiplier by its sign
// alone. docs/presolve.md in the repository derives each undo.
package postsolve
