package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// A value or a dual below coarseDust natural units is tried as 0, or below fineDust
// if that covers the terms of every sum that is wanting.
const fineDust, coarseDust = 1e-12, 1e-8

// Polish measures a point that is nearly optimal, and mends what only rounding
// spoils. A row of nothing but dust is violated by as much as its terms, and in
// large units the 1 in the denominator no longer covers that.
func (j *Judge) Polish(p lp.Point) *Point {
	best := j.swept(p)
	// Huge duals leave their rounding in the prices. Near a bound, that hardly widens the gap.
	if best.Columns.Error > float64(j.Tolerance) {
		priced := *best
		priced.ReducedCost = slices.Clone(best.ReducedCost)
		j.measureDual(&priced, repriceBounded)
		priced.Gap = j.measureGap(&priced)
		if j.Judgement(&priced) < j.Judgement(best) {
			best = &priced
		}
	}
	// An optimum of 0 often needs no duals, and those that it has are all error.
	costs := math.Abs(best.Objective.Value - j.Model.Offset)
	if costs < coarseDust {
		if bare := j.Measure(j.WithoutDuals(best.Value)); j.Judgement(bare) <= j.Judgement(best) {
			best = bare
		}
	}
	return best
}

// PolishVertex is Polish for a point whose multipliers must stay those of its
// basis, to within rounding.
func (j *Judge) PolishVertex(p lp.Point) *Point {
	best := j.swept(p)
	// Dust that is harmless at the natural scale is not so in all units, and a vertex needs none.
	if before := j.Strict(best); before > accuracy.FaintShare {
		x, y := withoutDust(best.Value, fineDust), withoutDust(best.Dual, fineDust)
		bare := j.measure(lp.Point{Value: x, Dual: y, ReducedCost: slices.Clone(best.ReducedCost)}, repriceAll)
		if j.Strict(bare) < before/2 && j.Judgement(bare) <= max(j.Judgement(best), float64(j.Tolerance)) {
			best = bare
		}
	}
	acceptable := j.Tolerance.Acceptable()
	if best.Gap.Error > caution*acceptable && best.Gap.Doubt <= 1 && acceptable > accuracy.Zero {
		if closed := j.measure(j.withoutGap(best), repriceNone); closed.Error() < best.Error() {
			best = closed
		}
	}
	return best
}

// swept measures a point, without the dust of its values and of its duals if that
// makes it better.
func (j *Judge) swept(p lp.Point) *Point {
	best := j.Measure(p)
	keep := func(p *Point, part, before Measure) {
		if j.judgement(part) < j.judgement(before) && j.Judgement(p) <= j.Judgement(best) {
			best = p
		}
	}
	if dust := j.dustOf(best.Rows); dust > 0 {
		p := *best
		p.Value = withoutDust(p.Value, dust)
		j.measurePrimal(&p)
		p.Gap = j.measureGap(&p)
		keep(&p, p.Rows, best.Rows)
	}
	if dust := j.dustOf(best.Columns); dust > 0 {
		p := *best
		p.Dual, p.ReducedCost = withoutDust(p.Dual, dust), slices.Clone(p.ReducedCost)
		j.measureDual(&p, repriceAll)
		p.Gap = j.measureGap(&p)
		keep(&p, p.Columns, best.Columns)
	}
	return best
}

// dustOf returns the dust whose removal could mend a measure, or 0.
func (j *Judge) dustOf(m Measure) float64 {
	const terms = 10 // of dust in a sum
	switch {
	case m.Doubt > 1 || j.judgement(m) <= float64(j.Tolerance) || m.worstSize > terms*coarseDust:
		return 0
	case m.worstSize < fineDust/terms:
		return fineDust
	}
	return coarseDust
}

// WithoutDuals completes the given values with every dual at 0.
func (j *Judge) WithoutDuals(x []float64) lp.Point {
	return lp.Point{Value: x, Dual: make([]float64, len(j.Row)), ReducedCost: slices.Clone(j.Model.Cost)}
}

func withoutDust(v []float64, dust float64) []float64 {
	v = slices.Clone(v)
	for k := range v {
		if math.Abs(v[k]) < dust {
			v[k] = 0
		}
	}
	return v
}
