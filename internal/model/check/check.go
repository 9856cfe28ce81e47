// Package check is the arithmetic of the published tests, which package lp
// describes. It takes the model's validity and the vectors' lengths on trust: lp
// checks those at each call, and a solve once.
package check

import (
	"math"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// Model is the numbers of a valid model. Sign turns it to minimise.
type Model struct {
	Sign, Offset             float64
	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	A, Q                     *sparse.CSC // Q may be nil
}

// Place is a row or a column.
type Place struct {
	Row   bool
	Index int
}

// Worst is the largest of a series of errors. Without any, its index is −1.
type Worst struct {
	Value float64
	At    Place
}

var nothing = Worst{At: Place{Index: -1}}

func (w *Worst) add(v float64, at Place) {
	if math.IsNaN(v) {
		*w = Worst{math.Inf(1), at}
	} else if v > w.Value {
		*w = Worst{v, at}
	}
}

// PointedAt returns the side that a multiplier points at, when minimising.
func PointedAt(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return lower
	}
	return upper
}

// sideOf is [PointedAt] for sides that may only stand for infinity.
func sideOf(multiplier, lower, upper float64) float64 {
	return accuracy.Bound(PointedAt(multiplier, lower, upper))
}
