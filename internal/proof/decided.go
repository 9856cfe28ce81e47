package proof

import "math"

// Crossover takes the smaller of each variable's reduced cost and distance from its bound for 0. That
// is a guess where they are about alike, and each wrong guess costs pivots. Most are alike if a few huge
// costs make up the objective: the gap is then small long before the rest of the model is solved.

// decidedRatio is the ratio of a pair's larger number to its smaller, from which a pair is decided.
const decidedRatio = 1e3

// isUndecided reports whether more than a third of a point's variables are not decided.
func (j *Judge) isUndecided(p *Point) bool {
	m, undecided := j.Model, 0
	count := func(value, lower, upper, multiplier float64) {
		distance, size := min(value-lower, upper-value), math.Abs(multiplier)
		if distance < decidedRatio*size && size < decidedRatio*distance {
			undecided++
		}
	}
	for k, x := range p.Value {
		count(x, m.ColLower[k], m.ColUpper[k], p.ReducedCost[k])
	}
	for i, y := range p.Dual {
		count(p.Activities[i].Value, m.RowLower[i], m.RowUpper[i], y)
	}
	return 3*undecided > len(p.Value)+len(p.Dual)
}
