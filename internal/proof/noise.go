package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// A value or a dual below coarseNoise natural units is tried as 0, or below fineNoise
// if that covers the terms of every sum that is wanting.
const fineNoise, coarseNoise = 1e-12, 1e-8

// Denoise measures a point that is nearly optimal, and mends what only rounding
// spoils. A row of nothing but noise is violated by as much as its terms, and in
// large units the 1 in the denominator no longer covers that.
func (j *Judge) Denoise(p lp.Point) *Point {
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
	if costs < coarseNoise {
		if bare := j.Measure(j.WithoutDuals(best.Value)); j.Judgement(bare) <= j.Judgement(best) {
			best = bare
		}
	}
	// Along a nearly flat direction, a residual that is slight beside its terms may still be worth much.
	if j.Model.Q != nil && j.Vague(best) && max(best.Rows.Error, best.Columns.Error) <= j.Tolerance.Acceptable() {
		if sharp := j.sharpened(best); sharp != nil &&
			(j.judgement(sharp.Gap) < j.judgement(best.Gap) || j.gainsMuch(sharp, best)) {
			return sharp
		}
	}
	return best
}

// DenoiseVertex is Denoise for a point whose multipliers must stay those of its
// basis, to within rounding.
func (j *Judge) DenoiseVertex(p lp.Point) *Point {
	best := j.swept(p)
	// Noise that is harmless at the natural scale is not so in all units, and a vertex needs none.
	if before := j.Strict(best); before > accuracy.FaintShare {
		x, y := withoutNoise(best.Value, fineNoise), withoutNoise(best.Dual, fineNoise)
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

// swept measures a point, without the noise of its values and of its duals if that
// makes it better.
func (j *Judge) swept(p lp.Point) *Point {
	best := j.Measure(p)
	keep := func(p *Point, part, before Measure) {
		if j.judgement(part) < j.judgement(before) && j.Judgement(p) <= j.Judgement(best) {
			best = p
		}
	}
	if noise := j.noiseOf(best.Rows); noise > 0 {
		p := *best
		p.Value = withoutNoise(p.Value, noise)
		j.measurePrimal(&p)
		if p.qx != nil { // the prices have changed too
			p.ReducedCost = slices.Clone(p.ReducedCost)
			j.measureDual(&p, repriceNear)
		}
		p.Gap = j.measureGap(&p)
		keep(&p, p.Rows, best.Rows)
	}
	if noise := j.noiseOf(best.Columns); noise > 0 {
		p := *best
		p.Dual, p.ReducedCost = withoutNoise(p.Dual, noise), slices.Clone(p.ReducedCost)
		j.measureDual(&p, repriceAll)
		p.Gap = j.measureGap(&p)
		keep(&p, p.Columns, best.Columns)
	}
	return best
}

// noiseOf returns the noise whose removal could mend a measure, or 0.
func (j *Judge) noiseOf(m Measure) float64 {
	const terms = 10 // of noise in a sum
	switch {
	case m.Doubt > 1 || j.judgement(m) <= float64(j.Tolerance) || m.worstSize > terms*coarseNoise:
		return 0
	case m.worstSize < fineNoise/terms:
		return fineNoise
	}
	return coarseNoise
}

// WithoutDuals completes the given values with every dual at 0.
func (j *Judge) WithoutDuals(x []float64) lp.Point {
	z := slices.Clone(j.Model.Cost)
	for k := 0; j.Model.Q != nil && k < len(z); k++ {
		z[k] += csc.ColumnDot(j.Model.Q, k, x).Value
	}
	return lp.Point{Value: x, Dual: make([]float64, len(j.Row)), ReducedCost: z}
}

func withoutNoise(v []float64, noise float64) []float64 {
	v = slices.Clone(v)
	for k := range v {
		if math.Abs(v[k]) < noise {
			v[k] = 0
		}
	}
	return v
}
