package constraint

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/lp"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/convex"
)

// A convex objective enters the search's LP by outer approximation (Quesada and Grossmann). Q is written as a sum of
// squares, and each square gets a column that lies above its tangents (Vielma, Dunning, Huchette and Lubin, Extended
// formulations in mixed integer conic quadratic programming). A few tangents to each square say as much as
// exponentially many to their sum. The LP only gives bounds: a point's objective is that of its own QP.

// inUnits returns a model's Q in the formulation's units, for a unit of the objective.
func (f *Formulation) inUnits(q *sparse.CSC, objective float64) *sparse.CSC {
	var entries csc.Triplets
	q.DoNonZero(func(i, j int, v float64) { entries.Add(i, j, v*f.Unit[i]*f.Unit[j]/objective) })
	return entries.Compress(len(f.Unit), len(f.Unit))
}

// Value returns a point's objective.
func (f *Formulation) Value(x []float64) arith.LongSum {
	sum := f.Objective(x)
	csc.AddHalfForm(&sum, f.Hessian, x)
	return sum
}

// Approximation is a problem with the further columns that stand for its quadratic objective.
type Approximation struct {
	*mip.Problem
	factor  *csc.Matrix // whose first columns are those of the squares that are not a single column's
	unit    float64     // of a square's column in the objective
	squares []square
}

// square says that column above is at least curvature · x[of]² / 2.
type square struct {
	above, of int32
	curvature float64
	// off, unless it is negative, is a literal at which x[of] is 0.
	off mip.Side
}

// Approximate takes the problem with some bounds, and the optimum of its continuous relaxation.
func (f *Formulation) Approximate(ctx context.Context, p *mip.Problem, centre []float64) (*Approximation, error) {
	offs, wanted := f.offLiterals(), make([]bool, len(f.Unit))
	for j := range wanted {
		wanted[j] = offs[j] >= 0 || f.Integer[j]
	}
	squares, err := convex.InSquares(ctx, f.Hessian, wanted)
	if err != nil {
		return nil, err
	}
	grown := Formulation{Problem: p.Copy(), ceiling: math.Inf(1)}
	implied, diagonal := grown.impliedBounds(), csc.Diagonal(f.Hessian)
	grown.Cost, grown.Integer = slices.Clone(p.Cost), slices.Clip(p.Integer)
	a := &Approximation{Problem: grown.Problem, factor: squares.Factor, unit: unitAt(f.Hessian, squares, centre)}
	for k := range a.factor.Cols() {
		index, value := a.factor.Column(k)
		for n := range value {
			value[n] /= math.Sqrt(a.unit)
		}
		sum := grown.addColumn(0, math.Inf(-1), math.Inf(1), false)
		a.Rows = append(a.Rows, mip.Row{Index: append(slices.Clip(index), sum), Value: append(slices.Clip(value), -1)})
		a.squares = append(a.squares, square{grown.addColumn(a.unit, 0, math.Inf(1), false), sum, 1, -1})
	}
	for j, d := range squares.Diagonal {
		if d > 0 {
			above := grown.addColumn(a.unit, 0, math.Inf(1), false)
			a.squares = append(a.squares, square{above, int32(j), d / a.unit, offs[j]})
		} else if d < 0 && !a.underestimate(j, d, implied[2*j], -implied[2*j+1]) && d < -roundingShare*diagonal[j] {
			return nil, fmt.Errorf("the objective is convex only to six digits, so %s needs bounds",
				f.scaled.Given.Describe(lp.Place{Index: j}))
		}
	}
	a.Held = make([]bool, len(a.Cost))
	x := a.Extended(centre)
	for k, s := range a.squares {
		a.Held[s.above], a.Held[s.of] = true, k < a.factor.Cols()
		// Tangents on both sides of the relaxation's optimum keep the LP bounded.
		const spread = 0.25
		for _, sign := range [...]float64{-1, 1} {
			if at := x[s.of] + sign*spread/math.Sqrt(s.curvature); at > a.Lower[s.of] && at < a.Upper[s.of] ||
				math.Abs(a.Lower[s.of]) > accuracy.Far || math.Abs(a.Upper[s.of]) > accuracy.Far {
				row := s.tangent(at)
				row.Lazy = true
				a.Rows = append(a.Rows, row)
			}
		}
	}
	return a, nil
}

// unitAt returns a power of four near the size of one square at a point.
func unitAt(q *sparse.CSC, squares convex.Squares, x []float64) float64 {
	const leastShare = 1e-6 // of the curvature, for a point at which the squares vanish
	var sum arith.LongSum
	csc.AddHalfForm(&sum, q, x)
	count := squares.Factor.Cols()
	for _, d := range squares.Diagonal {
		if d > 0 {
			count++
		}
	}
	size, typical := sum.Value()/float64(count), csc.TypicalSize(csc.Diagonal(q))
	if !(size > leastShare*typical) {
		size = typical
	}
	root := csc.PowerOfTwo(math.Sqrt(size))
	return root * root
}

// roundingShare of a column's curvature is the most that float64's own rounding can take from a singular Q.
const roundingShare = 1e-9

// underestimate takes a concave term d x² / 2, which rounding has left. Its secant between the column's implied bounds
// stands in for it. It reports whether there are such bounds, and otherwise allows for the term at a usual reach.
func (a *Approximation) underestimate(j int, d, lower, upper float64) (bounded bool) {
	if reach := mip.Reach(lower, upper); max(-lower, upper) > accuracy.Far {
		a.Doubt -= d * reach * reach / 2
		return false
	}
	a.Cost[j], a.Offset = a.Cost[j]+d*(lower+upper)/2, a.Offset-d*lower*upper/2
	a.Doubt += arith.Epsilon * (math.Abs(a.Cost[j])*max(-lower, upper) + math.Abs(a.Offset))
	return true
}

// Extended returns a point of the problem with values for the further columns. It takes nil for no point.
func (a *Approximation) Extended(x []float64) []float64 {
	if x == nil {
		return nil
	}
	x = arith.Padded(slices.Clone(x[:min(len(x), len(a.Cost))]), len(a.Cost))
	for k, s := range a.squares {
		if k < a.factor.Cols() {
			index, value := a.factor.Column(k)
			x[s.of] = csc.Dot(index, value, x)
		}
		x[s.above] = s.curvature * x[s.of] * x[s.of] / 2
	}
	return x
}

// offLiterals returns for each of the model's columns a literal at which it is 0, or a negative side. It looks at the
// rows of two entries, such as x ≤ 5 z.
func (f *Formulation) offLiterals() []mip.Side {
	offs := slices.Repeat([]mip.Side{-1}, len(f.Cost))
	zeroed := map[[2]mip.Side]bool{} // a literal, and a side whose variable it keeps from going below 0
	for _, row := range f.Rows {
		for k := 0; len(row.Index) == 2 && k < 2; k++ {
			j, binary := row.Index[k], row.Index[1-k]
			for value := 0; f.IsBinary(binary) && value < 2; value++ {
				off, term := mip.UpperOf(binary)-mip.Side(value), float64(value)*row.Value[1-k]
				below := mip.SideOf(j, row.Value[k])
				zeroed[[2]mip.Side{off, below}] = zeroed[[2]mip.Side{off, below}] || row.Lower >= term
				zeroed[[2]mip.Side{off, below ^ 1}] = zeroed[[2]mip.Side{off, below ^ 1}] || row.Upper <= term
				if (f.Lower[j] >= 0 || zeroed[[2]mip.Side{off, mip.LowerOf(j)}]) &&
					(f.Upper[j] <= 0 || zeroed[[2]mip.Side{off, mip.UpperOf(j)}]) {
					offs[j] = off
				}
			}
		}
	}
	for _, s := range f.Zeros {
		offs[s.Column] = s.Off
	}
	return offs
}
