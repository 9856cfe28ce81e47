package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// An entry of the tableau is rounding if that of the matrix could make it. To tell, each equation
// of its solve is disturbed by a random share of its terms, as in [Solver.estimateSizes], and solved
// again. What passes that is refined, and must pass again. All of it follows the nonzeros.

// line is the row of the tableau for a basic variable, or the column for a nonbasic one.
type line struct {
	entries *lu.Vector
	solved  *lu.Vector // the row of B⁻¹ behind a row, and a column itself
	of      int32
}

func (l line) isRow() bool { return l.entries != l.solved }

// entry returns the one that a solve would give.
func (r *ranger) entry(l line, solved *lu.Vector, k int32) arith.LongSum {
	if l.isRow() {
		return r.longDot(k, solved.Value, 0)
	}
	return arith.LongSum{High: solved.Value[k], Size: math.Abs(solved.Value[k])}
}

type denoising struct {
	doubtful []int32 // the entries in question
	touched  []int32 // the equations that have terms in sums
	samples  [sizeSamples]*lu.Vector
	source   rand.PCG
}

// denoise drops the doubtful entries that are rounding, and refines the others.
func (r *ranger) denoise(l line) {
	drop := func(terms *lu.Vector) (left bool) {
		r.doubtful = slices.DeleteFunc(r.doubtful, func(k int32) bool {
			return accuracy.Cancelled(l.entries.Value[k], r.entry(l, terms, k).Size)
		})
		return len(r.doubtful) > 0
	}
	if !drop(l.solved) {
		return
	}
	r.addUpEquations(l)
	for _, sample := range r.samples {
		r.solveFor(l, sample, func(sum *arith.LongSum) float64 { return r.shake(sum.Size) })
		if !drop(sample) {
			return
		}
	}
	r.solveFor(l, r.spare, func(sum *arith.LongSum) float64 { return -sum.Value() })
	for _, i := range r.spare.Index {
		if old := l.solved.Value[i]; old != 0 { // an entry that is not listed has to stay 0
			l.solved.Value[i] = corrected(old, r.spare.Value[i])
		}
	}
	for _, k := range r.doubtful {
		sum := r.entry(l, l.solved, k)
		l.entries.Value[k] = sum.Value()
	}
	drop(l.solved)
	for _, sample := range r.samples {
		drop(sample)
	}
}

// addUpEquations sets sums to the residuals of the line's solve, with the size of their terms.
func (r *ranger) addUpEquations(l line) {
	for _, e := range r.touched {
		r.sums[e] = arith.LongSum{}
	}
	r.touched = r.touched[:0]
	add := func(equation int32, a, x float64) {
		sum := &r.sums[equation]
		if sum.Size == 0 {
			r.touched = append(r.touched, equation)
		}
		sum.AddProduct(a, x)
	}
	if l.isRow() {
		add(r.position[l.of], -1, 1)
		for _, i := range l.solved.Index {
			variables, values := r.byRow.fixed(i)
			for p, j := range variables {
				if at := r.position[j]; at != nonbasic {
					add(at, values[p], l.solved.Value[i])
				}
			}
		}
		return
	}
	addColumn := func(j int32, x float64) {
		rows, values := r.a.Column(int(j))
		for p, i := range rows {
			add(i, values[p], x)
		}
	}
	addColumn(l.of, -1)
	for _, k := range l.solved.Index {
		addColumn(r.basis[k], l.solved.Value[k])
	}
}

// solveFor does the line's kind of solve, with sides that come from those sums.
func (r *ranger) solveFor(l line, v *lu.Vector, side func(*arith.LongSum) float64) {
	v.Clear()
	for _, e := range r.touched {
		if v.Value[e] == 0 { // one whose first term underflowed is there twice
			v.Set(e, side(&r.sums[e]))
		}
	}
	if l.isRow() {
		r.factors.BTRAN(v)
	} else {
		r.factors.FTRAN(v)
	}
}
