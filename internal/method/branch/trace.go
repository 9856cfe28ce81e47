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

// visit is [worker.solveNode] for a search that may be traced.
func (w *worker) visit(n *node, startsPlunge bool) (first, second *node) {
	tell, t := w.search.task.options.Node, &w.trace
	if tell == nil {
		return w.solveNode(n, startsPlunge)
	}
	before, counted := w.incumbent.Objective, w.counted
	t.hasLP = false
	if first, second = w.solveNode(n, startsPlunge); w.halted || w.counted == counted {
		return first, second
	}
	if t.numbers == nil {
		t.numbers = map[*node]int{}
	}
	t.told++
	told := trace.Node{
		Number: t.told, Parent: t.numbers[n.parent], Objective: math.Inf(1), Incumbent: w.incumbent.Objective,
		Outcome: trace.Infeasible,
	}
	if n.parent != nil {
		told.Decision = w.decisionOf(n.decision)
	}
	if t.hasLP && t.outcome == simplex.Optimal {
		told.Value = w.search.view.restore(slices.Clone(w.X))
		told.Objective, told.Outcome = w.LP.Objective(), trace.Pruned
	}
	if first != nil {
		t.numbers[n], told.Outcome, told.Branch = t.told, trace.Branched, w.decisionOf(first.decision).Column
	} else if w.incumbent.Objective < before {
		told.Outcome = trace.Whole
	}
	tell(told)
	return first, second
}

func (w *worker) decisionOf(l mip.Literal) trace.Decision {
	sign := l.Side.Sign()
	column := w.search.view.sources[l.Side.Column()].Column
	return trace.Decision{Column: int(column), Upper: sign < 0, Bound: sign*l.Value + 0}
}

// traceRoot tells of a root whose LP has no optimum.
func (s *search) traceRoot(outcome simplex.Outcome) {
	told := trace.Node{
		Number: 1, Objective: math.Inf(1), Incumbent: s.task.Incumbent.Objective, Outcome: trace.Infeasible,
	}
	if outcome == simplex.Unbounded {
		told.Outcome = trace.Unbounded
	}
	if tell := s.task.options.Node; tell != nil {
		tell(told)
	}
}
