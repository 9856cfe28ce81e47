package pipeline

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// An observer sees the steps of an engine on the model itself, in the user's units. It sees none on an
// auxiliary problem, nor those of crossover, whose points are no vertices.

// beginTrace tells the observer, if there is one, of the model.
func (o *Options) beginTrace(m *lp.Model) {
	if o.observer != nil {
		o.NoPresolve = true
		o.observer.Begin(m)
	}
}

// iterateTracer returns nil unless the barrier's iterates on a model are to be traced.
func (j job) iterateTracer(m *lp.Model) func(trace.Iterate) {
	if j.observer == nil || m != j.model {
		return nil
	}
	return func(it trace.Iterate) {
		unit := j.judge.Objective
		it.Value, it.Mu = j.judge.GivenValues(it.Value), unit*it.Mu
		it.PrimalObjective, it.DualObjective = unit*it.PrimalObjective, unit*it.DualObjective
		j.observer.Iterate(it)
	}
}

// textbook returns nil unless a task is to be traced.
func (j job) textbook(task pivoting) *simplex.Textbook {
	if j.observer == nil || !task.isEngine || task.model != j.model || task.from.Value != nil {
		return nil
	}
	return &simplex.Textbook{Units: slices.Concat(j.judge.Col, j.judge.Row), Step: func(step simplex.Step) {
		m, x := j.judge.Given, j.judge.GivenValues(step.Value)
		j.observer.Basis(trace.Basis{
			States: step.States, Value: x, Objective: m.Offset + floats.Dot(m.Cost, x), ByDual: step.ByDual,
			Shifted: step.Shifted,
		})
	}}
}

// traceNodes makes the search plain, and has it tell of its nodes.
func (j searchJob) traceNodes(o *branch.Options) {
	if j.observer == nil {
		return
	}
	o.Without |= part.Extras
	o.Node = func(n trace.Node) {
		if n.Value != nil {
			n.Value = j.values(branch.Point{X: n.Value})
		}
		n.Objective, n.Incumbent = j.objective(n.Objective), j.objective(n.Incumbent)
		j.observer.Node(n)
	}
}
