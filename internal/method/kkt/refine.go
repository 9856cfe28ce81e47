package kkt

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Effort bounds a refinement. That also stops at a step that removes less than the share
// LeastRemoved of the squared residual.
type Effort struct {
	Steps        int
	LeastRemoved float64
}

// refiner improves a solution by generalised conjugate residuals, with the factor as
// preconditioner. That removes both the rounding errors and the effect of δ. It corrects Δx by
// increments: derived again from Δy, Δx would regain the rounding that a huge θ magnifies.
type refiner struct {
	residual   []float64 // of the rows, and then of the kept columns, times keptWeight
	keptWeight float64
	steps      []krylovStep
	qdx        []float64 // Q Δx, or nil
}

// krylovStep is a correction with its effect on the equations.
type krylovStep struct {
	dx, reduced, effect []float64
}

// apply sets out to the left-hand sides of A Δx = r and of the kept columns' equations.
func (d *direct) apply(out, dx, dy []float64) {
	d.timesA(out, dx)
	if d.qdx != nil {
		d.TimesQ(d.qdx, dx)
	}
	for k, j := range d.Kept {
		rows, values := d.A.Column(int(j))
		sum := -dx[j] / d.Theta[j]
		if d.qdx != nil {
			sum -= d.qdx[j]
		}
		for p, i := range rows {
			sum += values[p] * dy[i]
		}
		out[d.A.Rows+k] = d.keptWeight * sum
	}
}

func (d *direct) Residual(dx, dy, r []float64, keptWeight float64) (rows, all float64) {
	d.keptWeight = keptWeight
	d.apply(d.residual, dx, dy)
	for k, j := range d.Kept {
		d.residual[len(r)+k] = keptWeight*d.G[j] - d.residual[len(r)+k]
	}
	vector.Mix(d.residual[:len(r)], r, -1, 1)
	return vector.Largest(d.residual[:len(r)]), vector.Largest(d.residual)
}

func (d *direct) Refine(dx, dy []float64, allowed float64, most Effort) float64 {
	clear(d.scaled) // a correction has no g in the eliminated columns
	size := len(d.residual)
	for k := 0; k < most.Steps && vector.Largest(d.residual) > allowed; k++ {
		if k == len(d.steps) {
			d.steps = append(d.steps, krylovStep{d.zeros(len(dx)), d.zeros(size), d.zeros(size)})
		}
		step := d.steps[k]
		copy(step.reduced, d.residual)
		floats.Scale(1/d.keptWeight, step.reduced[len(dy):])
		d.solveReduced(step.dx, step.reduced)
		d.apply(step.effect, step.dx, step.reduced)
		for _, earlier := range d.steps[:k] {
			overlap := -floats.Dot(step.effect, earlier.effect) / floats.Dot(earlier.effect, earlier.effect)
			vector.Mix(step.effect, earlier.effect, 1, overlap)
			vector.Mix(step.dx, earlier.dx, 1, overlap)
			vector.Mix(step.reduced, earlier.reduced, 1, overlap)
		}
		along := floats.Dot(d.residual, step.effect)
		length := along / floats.Dot(step.effect, step.effect)
		if !(length*along >= most.LeastRemoved*floats.Dot(d.residual, d.residual)) {
			break
		}
		vector.Mix(d.residual, step.effect, 1, -length)
		vector.Mix(dx, step.dx, 1, length)
		vector.Mix(dy, step.reduced[:len(dy)], 1, length)
	}
	return vector.Largest(d.residual)
}
