// Package accuracy holds the two numbers that define "optimal", so that the
// iteration, the solver and the verifier cannot come to disagree.
package accuracy

const (
	// Default is the error that the iteration aims at unless told otherwise.
	Default = 1e-8
	// Acceptable is how many times the tolerance an optimal point's error may be.
	Acceptable = 100
)
