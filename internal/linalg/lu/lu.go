// Package lu factors a simplex basis, keeps the factors up to date as its columns
// are replaced, and solves with them in time that follows the nonzeros touched.
package lu

import "github.com/lpabo/lpabo/internal/linalg/csc"

// Factors is B = LU for a basis B whose rows and columns are in pivot order,
// followed by one eta matrix for each column replaced since. A column's place
// in that order is its position.
type Factors struct {
	// Work counts the entries handled so far, as a clock that does not depend on
	// timing.
	Work int64

	rowAt, positionOf []int32
	// L and U without their diagonals, by columns and by rows.
	lower, upper, lowerRows, upperRows *csc.Matrix
	pivots                             []float64

	etas        *csc.Matrix
	etaPosition []int32
	etaPivot    []float64

	factorWork, etaWork int64
	scratch             sweep
}

// Missing stands in a basis for the column −eᵢ of a row i that got no pivot.
const Missing = -1

// Factor chooses a basis from some columns of a and factors it. There may be
// more or fewer candidates than rows. One whose part outside the span of those
// chosen is below negligible is left out. It returns the column at each position,
// or Missing, or nil if stop, which is called now and then, returned true.
func (f *Factors) Factor(a *csc.Matrix, candidates []int32, negligible float64, stop func() bool) []int32 {
	began := f.Work
	e := newElimination(f, a, candidates, negligible)
	e.pivotSingletons()
	if !e.pivotKernel(stop) {
		return nil
	}
	basis := e.finish()
	f.etas, f.etaPosition, f.etaPivot = csc.New(a.Rows, 0, 0), f.etaPosition[:0], f.etaPivot[:0]
	f.factorWork, f.etaWork = f.Work-began, 0
	if len(f.scratch.value) != a.Rows {
		f.scratch = newSweep(a.Rows)
	}
	return basis
}

// RowAt returns the row that was pivoted at a position.
func (f *Factors) RowAt(position int) int32 { return f.rowAt[position] }

// Replace puts a new column at a position. solved is that column after [Factors.Solve].
func (f *Factors) Replace(position int32, solved *Vector) {
	for _, k := range solved.Index {
		if k != position {
			f.etas.Push(k, solved.Value[k])
		}
	}
	f.etas.EndColumn()
	f.etaPosition, f.etaPivot = append(f.etaPosition, position), append(f.etaPivot, solved.Value[position])
}

// Updates returns the number of columns replaced since the factorisation.
func (f *Factors) Updates() int { return len(f.etaPivot) }

// Stale reports whether the updates have cost as much as factoring anew would,
// which is when doing so gives the least mean cost.
func (f *Factors) Stale() bool {
	const mostUpdates = 2000 // their rounding errors add up
	return f.etaWork > f.factorWork || f.Updates() >= mostUpdates
}
