package branch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
)

// view relates a problem to the given one.
type view struct {
	steps []step
	// sources has that of each column in the given problem. It is nil until a step sets it.
	sources []reduce.Source
	// dual tells that some step has made a dual reduction.
	dual bool
}

// step leads from one problem to the next.
type step interface {
	Restore(x []float64) []float64
	Forward(rows []mip.Row) []mip.Row
}

// translation is the step of [mip.Problem.Translated], by its centre.
type translation []float64

func (centre translation) Restore(x []float64) []float64 {
	x = slices.Clone(x)
	floats.Add(x, centre)
	return x
}

func (centre translation) Forward(rows []mip.Row) []mip.Row {
	rows = mip.TranslatedRows(rows, centre)
	for i := range rows { // a cut has no leeway
		rows[i].Upper, rows[i].Drift = arith.Ball{Value: rows[i].Upper, Error: rows[i].Doubt}.Upper(), mip.Drift{}
	}
	return rows
}

func (v view) after(step *reduce.Result) view {
	v.steps, v.dual = append(slices.Clip(v.steps), step), v.dual || step.Dual
	sources := slices.Clone(step.Sources)
	for j := 0; v.sources != nil && j < len(sources); j++ {
		sources[j] = v.sources[sources[j].Column].Then(sources[j])
	}
	v.sources = sources
	return v
}

// translated follows [mip.Problem.Translated].
func (v view) translated(centre []float64) view {
	v.steps, v.sources = append(slices.Clip(v.steps), translation(centre)), slices.Clone(v.sources)
	for j, c := range centre {
		v.sources[j] = v.sources[j].Then(reduce.Source{Shift: c, Step: 1})
	}
	return v
}

func (v view) restore(x []float64) []float64 {
	for _, step := range slices.Backward(v.steps) {
		x = step.Restore(x)
	}
	return x
}

func (v view) forward(rows []mip.Row) []mip.Row {
	for _, step := range v.steps {
		rows = step.Forward(rows)
	}
	return rows
}

// valueIn returns a column's value at a point of the given problem.
func (v view) valueIn(given []float64, j int32) float64 {
	s := v.sources[j]
	return (given[s.Column] - s.Shift) / s.Step
}

// project returns the problem's values at a point of the given problem.
func (v view) project(given []float64) []float64 {
	x := make([]float64, len(v.sources))
	for j := range x {
		x[j] = v.valueIn(given, int32(j))
	}
	return x
}

// givenBounds returns the node's bounds on the given problem's integer columns, as far as they are bounds there.
func (w *worker) givenBounds() (lower, upper []float64) {
	v := &w.search.view
	fixed := slices.Repeat([]float64{math.NaN()}, len(w.X))
	for _, j := range w.Model.Integers {
		if w.Domain.IsFixed(j) {
			fixed[j] = w.Domain.Lower(j)
		}
	}
	lower = v.restore(fixed) // which leaves NaN in each column that depends on a free one
	upper = slices.Clone(lower)
	for k, value := range lower {
		if math.IsNaN(value) {
			lower[k], upper[k] = math.Inf(-1), math.Inf(1)
		}
	}
	for _, j := range w.Model.Integers {
		s := v.sources[j]
		lower[s.Column], upper[s.Column] = s.Shift+s.Step*w.Domain.Lower(j), s.Shift+s.Step*w.Domain.Upper(j)
	}
	return lower, upper
}

// farCentre returns the whole numbers next to the root's optimum where that is far out, and 0 elsewhere.
// It returns nil if no integer column is that far. An LP cannot tell the fraction of 1e11, so a search
// starts again with its origin there.
func (s *search) farCentre(optimum []float64) (centre []float64) {
	const mostTimes = 3 // the next LP is accurate, but may choose another optimum
	if s.centred >= mostTimes || s.task.settings.passive {
		return nil
	}
	for _, j := range s.model.Integers {
		if x := optimum[j]; math.Abs(x) > accuracy.Far && math.Abs(x) < arith.MostWhole {
			centre = arith.Padded(centre, len(optimum))
			centre[j] = math.Round(x)
		}
	}
	if centre == nil {
		return nil
	}
	for _, sw := range s.model.Indicators {
		centre[sw.Column] = 0
	}
	return centre
}
