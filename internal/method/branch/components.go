package branch

import (
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// One tree for several independent components is as large as the product of theirs. So each but the largest gets a
// search of its own (Gamrath, Koch, Martin, Miltenberger and Weninger, Progress in presolving for mixed integer
// programming). Its columns are then fixed at its optimum, and its bound goes into the objective's constant. So the
// bounds of the rest stay true. If the model refuses that optimum, the task starts again as after any dual reduction.

// A component may take as much work as the task has had. If one needs more, the search goes on with the rest as a
// whole, which gives it points, and restarts for another attempt once the task's work has doubled.
const leastComponentWork = 5e7

// solveComponents returns the problem that is left, or nil if a component has no point.
func (s *search) solveComponents(p *mip.Problem) (rest *mip.Problem, solvedAny bool) {
	t := s.task
	s.retryFrom = 0
	needed := part.Components | part.DualReductions | part.IntegerPresolve
	if !t.settings.components || !t.uses(needed) || p.Indicators != nil {
		return p, false
	}
	components := p.Components()
	budget := max(leastComponentWork, t.work)
	rest = p
	// They go in growing waves, since the first that is too hard ends the attempt.
	for wave, failed := 2, false; len(components) > 1 && !failed && t.Stop == nil; wave *= 2 {
		tasks := make([]*task, min(wave, len(components)-1))
		t.team.Run(len(tasks), func(k, _ int) { tasks[k] = t.solveComponent(p.Part(components[k]), budget) })
		for k, own := range tasks {
			t.Pivots += own.Pivots
			_ = t.spend(own.work) // it sets t.Stop
			switch {
			case own.Stop != nil:
				failed = true
				if errors.Is(own.Stop, errDeadline) {
					s.retryFrom = 2 * t.work
				}
				continue
			case own.Incumbent.X == nil:
				return nil, true
			case !solvedAny:
				rest, solvedAny = p.Copy(), true
				rest.Cost, rest.Rows = slices.Clone(p.Cost), slices.Clone(p.Rows)
			}
			fixComponent(rest, components[k], own)
		}
		components = components[len(tasks):]
	}
	if solvedAny {
		rest.Rows = slices.DeleteFunc(rest.Rows, func(r mip.Row) bool { return r.Index == nil })
	}
	return rest, solvedAny
}

// fixComponent leaves its rows without entries.
func fixComponent(p *mip.Problem, c mip.Component, found *task) {
	for k, j := range c.Columns {
		p.Lower[j], p.Upper[j], p.Cost[j] = found.Incumbent.X[k], found.Incumbent.X[k], 0
	}
	for _, i := range c.Rows {
		p.Rows[i] = mip.Row{}
	}
	objective := arith.Ball{Value: found.Incumbent.Objective, Error: math.Abs(found.Incumbent.Residue)}
	// A bound that is level but for rounding is given as equal.
	if found.Bound < objective.Value || found.tolerance.step == 0 {
		objective.Error += objective.Value - found.Bound + accuracy.Same*math.Abs(objective.Value)
	}
	offset := arith.Ball{Value: p.Offset, Error: p.Doubt}.Plus(objective)
	p.Offset, p.Doubt = offset.Value, offset.Error
}

var errUnclear = errors.New("a component has a point that only the model can judge")

func (t *task) solveComponent(p *mip.Problem, budget int64) *task {
	const finer = 0.01 // than the least gap, which all components share
	p.Step = t.tolerance.step
	if slices.ContainsFunc(p.Cost, func(cost float64) bool { return p.Step > 0 && !arith.IsWhole(cost/p.Step) }) {
		p.Step = 0
	}
	unclear := false
	options := Options{Parts: t.options.Parts, Without: t.options.Without}
	options.Check = func(x []float64, guessWillDo bool) (Point, error) {
		for j, implied := range p.Implied {
			if implied {
				x[j] = math.Round(x[j])
			}
		}
		if unclear = unclear || !guessWillDo; !p.Holds(x, accuracy.Same) {
			return Point{}, ErrNoPoint
		}
		return NewPoint(p, x), nil
	}
	own := newTask(t.ctx, options, newTolerance(p, options))
	own.tolerance.leastGap *= finer
	own.settings, own.pace = component, func(int64) error {
		if own.work > budget {
			return errDeadline
		}
		return nil
	}
	if !own.solvePlainly(p) {
		own.solve(restartData{problem: p})
	}
	if unclear {
		own.Stop = errUnclear
	}
	return own
}
