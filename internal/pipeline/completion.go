package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/constraint"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// A point of the search is a solution only if it passes the rule of package discrete on the model itself, with its
// integers whole and fixed. If its other values do not then satisfy each row to rounding, the LP that is left
// is solved anew. So a big-M row cannot leak.

// completer turns the search's points into solutions.
type completer struct {
	ctx     context.Context
	model   *lp.Model // with true infinities
	form    *constraint.Formulation
	options Options // of that LP
	// careful has that LP solved for every point.
	careful bool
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
func (c completer) complete(x []float64, guessWillDo bool) (branch.Point, error) {
	guessWillDo = guessWillDo && !c.careful
	fixed := discrete.Fixed(c.model, c.choices(x))
	if _, crossed := fixed.Crossed(); crossed {
		return branch.Point{}, branch.ErrNoPoint
	}
	values := make([]float64, len(c.form.Unit))
	for j, unit := range c.form.Unit {
		if math.Abs(x[j]) > accuracy.FaintShare { // else it is an LP's noise
			values[j] = x[j] * unit
		}
		values[j] = arith.Clamp(values[j], fixed.ColLower[j], fixed.ColUpper[j])
	}
	if misses := discrete.Misses(fixed, values); !guessWillDo || misses != nil {
		rest := discrete.RestOf(fixed)
		switch mendable, err := needsMending(rest, misses); {
		case err != nil:
			return branch.Point{}, err
		case mendable || !guessWillDo && !slices.Equal(fixed.ColLower, fixed.ColUpper):
			r, err := c.solveRest(fixed, rest, c.options)
			if err != nil {
				return branch.Point{}, err
			}
			values = rest.Restore(r.Value)
		}
	}
	if discrete.Check(c.model, values) != nil {
		return branch.Point{}, branch.ErrNoPoint
	}
	point := slices.Clone(x)
	for j, unit := range c.form.Unit {
		point[j] = values[j] / unit
	}
	return branch.PointWith(c.form.Value(point), point), nil
}

// needsMending reports whether a guess misses a row that the rest could satisfy, by more than an LP's rounding.
// It fails if the fixed columns alone violate a row clearly.
func needsMending(rest *discrete.Rest, misses []discrete.Miss) (mend bool, err error) {
	share := accuracy.Same
	if rest.Size().Nonzeros <= exactNonzeros { // where a solve costs next to nothing
		share = accuracy.Rounding
	}
	for _, miss := range misses {
		switch {
		case miss.Row && !rest.Moves(miss.Index) && miss.IsClear():
			return false, branch.ErrNoPoint
		case !miss.Row || rest.Moves(miss.Index):
			own := miss.Terms - math.Abs(miss.Side) - math.Abs(rest.Taken(miss.Index))
			mend = mend || miss.IsClear() || !(math.Abs(miss.Amount) <= share*own)
		}
	}
	return mend, nil
}

// values returns a point's values in the model's units.
func (c completer) values(p branch.Point) []float64 {
	values := make([]float64, len(c.form.Unit))
	for j, unit := range c.form.Unit {
		values[j] = p.X[j]*unit + 0
	}
	return values
}
