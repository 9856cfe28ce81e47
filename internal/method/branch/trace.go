package branch

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/trace"
)

// A search that tells of its nodes has one worker, and solves each LP to its end, so that it has a bound to show.

// tracing is what a worker knows of the node under way.
type tracing struct {
	numbers map[*node]int // of the nodes that have children
	told    int
	outcome simplex.Outcome // of its LP
	hasLP   bool
}

// lpCutoff is the objective at which the dual simplex method may stop.
func (w *worker) lpCutoff() float64 {
	if w.Node != nil {
		return math.Inf(1)
	}
	return w.ceiling
}

// visit is [worker.solveNode] for a search that may be traced.
func (w *worker) visit(n *node) (first, second *node) {
	if w.Node == nil {
		return w.solveNode(n)
	}
	before, counted := w.incumbent.Objective, w.counted
	w.hasLP = false
	if first, second = w.solveNode(n); w.halted || w.counted == counted {
		return first, second
	}
	if w.numbers == nil {
		w.numbers = map[*node]int{}
	}
	w.told++
	told := trace.Node{
		Number: w.told, Parent: w.numbers[n.parent], Objective: math.Inf(1), Incumbent: w.incumbent.Objective,
		Outcome: trace.Infeasible,
	}
	if n.parent != nil {
		told.Decision = w.decisionOf(n.decision)
	}
	if w.hasLP && w.outcome == simplex.Optimal {
		told.Value, told.Objective, told.Outcome = w.restore(slices.Clone(w.x)), w.lp.Objective(), trace.Pruned
	}
	if first != nil {
		w.numbers[n], told.Outcome, told.Branch = w.told, trace.Branched, w.decisionOf(first.decision).Column
	} else if w.incumbent.Objective < before {
		told.Outcome = trace.Whole
	}
	w.Node(told)
	return first, second
}

func (w *worker) decisionOf(l mip.Literal) trace.Decision {
	sign := l.Side.Sign()
	return trace.Decision{Column: int(w.origin[l.Side.Column()]), Upper: sign < 0, Bound: sign*l.Value + 0}
}

// tellRoot tells of a root that ends the search before there is a tree.
func (s *search) tellRoot(outcome simplex.Outcome) {
	if s.Node == nil {
		return
	}
	told := trace.Node{Number: 1, Objective: math.Inf(1), Incumbent: s.Incumbent.Objective, Outcome: trace.Infeasible}
	switch outcome {
	case simplex.Unbounded:
		told.Outcome = trace.Unbounded
	case simplex.Optimal:
		w := s.workers[0]
		told.Value, told.Objective, told.Outcome = s.restore(slices.Clone(w.x)), w.lp.Objective(), trace.Pruned
		if len(w.fractional) == 0 {
			told.Outcome = trace.Whole
		}
	}
	s.Node(told)
}
