package pipeline

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// A point of the search is a solution only on the model itself, with its integers whole and fixed.
// If its other values do not then satisfy each row to rounding, the LP that is left is solved anew.
// So a big-M row cannot leak.

// completer turns the search's points into solutions.
type completer struct {
	ctx     context.Context
	model   *lp.Model // with true infinities
	form    *branch.Formulation
	options Options // of that LP
}

// choices returns a point's values in the model's units, with NaN for a continuous column that is free to move.
func (c completer) choices(x []float64) []float64 {
	choices := slices.Clone(x[:len(c.model.Cost)])
	for j := range choices {
		if choices[j] += 0; !c.form.Integer[j] {
			choices[j] = math.NaN()
		}
	}
	for _, s := range c.form.Zeros {
		if s.Off.Truth(x) == 1 && !c.form.Integer[s.Column] {
			choices[s.Column] = 0
		}
	}
	return choices
}

// complete is [branch.Options.Check].
func (c completer) complete(x []float64) (branch.Point, error) {
	choices := c.choices(x)
	fixed := discrete.Fixed(c.model, choices)
	if _, crossed := fixed.Crossed(); crossed {
		return branch.Point{}, branch.ErrNoPoint
	}
	values := make([]float64, len(choices))
	for j, unit := range c.form.Unit {
		if math.Abs(x[j]) > accuracy.FaintShare || math.IsNaN(x[j]) { // else it is an LP's noise
			values[j] = x[j] * unit
		}
		values[j] = arith.Clamp(values[j], fixed.ColLower[j], fixed.ColUpper[j])
	}
	if slices.ContainsFunc(values, math.IsNaN) || violatedRows(fixed, values) > 0 {
		switch r := Solve(c.ctx, fixed, c.options); r.Status {
		case lp.Optimal:
			values = r.Value
		case lp.Infeasible:
			return branch.Point{}, branch.ErrNoPoint
		default:
			return branch.Point{}, errors.New(r.Message)
		}
	}
	if discrete.Check(c.model, values) != nil {
		return branch.Point{}, branch.ErrNoPoint
	}
	point := slices.Clone(x)
	for j, unit := range c.form.Unit {
		point[j] = values[j] / unit
	}
	return branch.Point{X: point, Objective: c.form.Objective(point)}, nil
}

// values returns a solution's in the model's units.
func (c completer) values(p branch.Point) []float64 {
	values := make([]float64, len(c.form.Unit))
	for j, unit := range c.form.Unit {
		values[j] = p.X[j]*unit + 0
	}
	return values
}
