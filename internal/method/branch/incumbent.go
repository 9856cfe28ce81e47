package branch

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// take makes a point the best one that the worker knows.
func (w *worker) take(p Point) {
	if p.beats(w.incumbent) || w.incumbent.X == nil {
		w.incumbent, w.values = p, nil
		w.Ceiling, w.cutoff = w.search.cutoffs.ceilingFor(p.Objective), w.search.cutoffs.cutoffFor(p.Objective)
	}
}

// find takes a point that the worker has found itself, if that beats the incumbent.
func (w *worker) find(p Point) {
	switch r := w.search.task.options.Ranking; {
	case !p.beats(w.incumbent):
	case r == nil:
		w.take(p)
		w.found++
	case r.isNew(p):
		w.news.points = append(w.news.points, p)
	}
}

func (w *worker) Incumbent() (x []float64, objective float64) {
	if w.values == nil && w.incumbent.X != nil {
		w.values = w.search.view.project(w.incumbent.X)
	}
	return w.values, w.incumbent.Objective
}

func (w *worker) Bound() float64 { return w.search.task.Bound }

func (w *worker) CeilingFor(objective float64) float64 { return w.search.cutoffs.ceilingFor(objective) }

func (w *worker) Noise(objective float64) float64 { return w.search.cutoffs.noise(objective) }

// Offer ignores a refusal, which costs only its work.
func (w *worker) Offer(x []float64) { _, _ = w.check(x, true) }

func (w *worker) OfferOptimum() {
	if w.violated() == none {
		w.Offer(w.X)
	}
}

// check calls [Options.Check] until the constraints admit its point, and takes that if it is better.
func (w *worker) check(x []float64, guessWillDo bool) (Point, error) {
	x = slices.Clone(x)
	for _, j := range w.Model.Integers {
		x[j] = math.RoundToEven(x[j])
	}
	x = w.search.view.restore(x)
	for {
		p, err := w.search.task.options.Check(x, guessWillDo)
		w.Spend(int64(50 * len(x)))
		switch {
		case err != nil:
			return p, err
		case w.admits(p):
			w.find(p)
			return p, nil
		case w.halted:
			return Point{}, errHalted
		}
	}
}

// SolveSubMIP runs a task within the worker's turns.
func (w *worker) SolveSubMIP(p *mip.Problem, deadline int64) (finished bool) {
	const mostNodes = 500
	outer := w.search.task
	o, tolerance := outer.options, outer.tolerance
	tolerance.gap, tolerance.absoluteGap = 0, 0
	t := newTask(outer.ctx, Options{
		Parts: o.Parts, Check: o.Check, Start: w.incumbent, NodeLimit: mostNodes, Without: o.Without,
	}, tolerance)
	t.alone = w.Alone
	t.settings, t.nesting, t.pace = subMIP, outer.nesting+1, func(work int64) error {
		w.find(t.Incumbent)
		w.Spend(work)
		if !w.GoesOn() || w.Clock() > deadline {
			return errDeadline
		}
		return nil
	}
	var cuts []mip.Row
	if root := w.search.root.settled; root != nil {
		cuts = w.Model.TightCuts(root.basis)
	}
	t.solve(restartData{problem: p, view: w.search.view, costs: w.node.Costs, cuts: cuts})
	w.find(t.Incumbent)
	return t.Stop == nil
}
