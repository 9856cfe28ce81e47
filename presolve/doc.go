// Package presolve makes a linear program smaller, and logs a history from
// which package postsolve restores the original's solution with its duals.
//
// Each rule has a file. Rules change the model only through the operations in
// operations.go, which log themselves. docs/presolve.md in the repository gives
// each rule's condition and undo.
package presolve
