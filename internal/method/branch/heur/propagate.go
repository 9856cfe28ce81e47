package heur

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Fix and propagate (Gamrath, Berthold, Heinz and Winkler) gives each integer column a value in turn, and solves an LP
// only at the end. Here it learns from each failure and jumps back, as a SAT solver does. The columns of the latest
// conflict come first (Ryan, Efficient algorithms for clause-learning SAT solvers), each with the value that it had.
// The search is complete, so it may also prove that no better point exists.

type propagator struct {
	*plugin.Node
	target    []float64
	order     []int32 // the next column last. A column may be in it more than once
	next      int
	decisions []mip.Literal // of each level
}

func propagate(n *plugin.Node, deadline int64) {
	const restartEvery, clauses = 100, 4 * domain.UsualLearnt // conflicts
	const shareWithPoint = 0.3                                // of a heuristic's work: it is best at a first point
	if x, _ := n.Incumbent(); x != nil {
		deadline = n.Clock() + int64(shareWithPoint*float64(deadline-n.Clock()))
	}
	if !n.Leave() {
		return
	}
	n.Domain.MostLearnt = clauses
	p := newPropagator(n)
	for conflicts := 1; n.Clock() < deadline && n.GoesOn(); {
		var feasible bool
		if l, found := p.choose(); found {
			p.decisions, feasible = append(p.decisions, l), n.Decide(l)
		} else if settled, improved := p.solveLeaf(); !settled && !improved {
			return
		} else if feasible = improved; improved && !p.restart() {
			return
		}
		for ; !feasible; conflicts++ {
			if n.Domain.Level() == 0 {
				n.Finish()
				return
			}
			feasible = p.jumpBack()
		}
		if conflicts > restartEvery {
			if conflicts = 1; !p.restart() {
				return
			}
		}
	}
}

// newPropagator aims at the LP's optimum, and begins with the columns that are furthest above their lower bounds.
func newPropagator(n *plugin.Node) *propagator {
	const chance = 0.1
	p := &propagator{Node: n, target: slices.Clone(n.X), order: slices.Clone(n.Model.Integers)}
	key := make([]float64, len(n.X))
	for _, j := range p.order {
		key[j] = min(1, n.X[j]-n.Domain.Lower(j)) + chance*n.Random.Float64()
		if p.target[j] = math.Round(n.X[j]); n.Model.IsBinary(j) && n.X[j] > mip.Integrality {
			p.target[j] = 1 // which settles more
		}
	}
	slices.SortFunc(p.order, func(a, b int32) int { return cmp.Compare(key[a], key[b]) })
	n.Spend(int64(150 * len(p.order)))
	p.next = len(p.order) - 1
	return p
}

// choose returns the next decision, unless all integer columns are fixed.
func (p *propagator) choose() (_ mip.Literal, found bool) {
	d, from := p.Domain, p.next
	for p.next >= 0 && d.IsFixed(p.order[p.next]) {
		p.next--
	}
	p.Spend(int64(20 + 3*(from-p.next)))
	if p.next < 0 {
		return mip.Literal{}, false
	}
	j := p.order[p.next]
	value := arith.Clamp(p.target[j], d.Lower(j), d.Upper(j))
	if value > d.Lower(j) {
		return mip.AtLeast(j, value), true
	}
	return mip.AtMost(j, value), true
}

// solveLeaf completes the fixed integers. It reports whether they are proved to have no wanted point, or else
// whether they have given a new incumbent.
func (p *propagator) solveLeaf() (refuted, improved bool) {
	_, before := p.Incumbent()
	if len(p.Model.Integers) == len(p.X) {
		for j := range p.target {
			p.target[j] = p.Domain.Lower(int32(j))
		}
		p.Offer(p.target)
	} else if outcome := p.Solve(plugin.AllPivots); p.IsPruned(outcome) {
		return true, false
	} else if outcome == simplex.Optimal {
		p.Read()
		p.OfferOptimum()
	}
	_, after := p.Incumbent()
	return false, after < before
}

// jumpBack takes back a failure, and reports whether the bounds are then feasible. Without a clause, it takes
// back the last decision and assumes the opposite.
func (p *propagator) jumpBack() bool {
	d, clause := p.Domain, p.Lesson
	level, asserted := d.Level()-1, p.decisions[d.Level()-1].Negated()
	if len(clause) > 0 {
		level, asserted = min(level, d.AssertingLevel(clause)), clause[0]
		for _, j := range slices.Backward(d.Involved) {
			if p.Model.IsBranchedOn(j) {
				p.order = append(p.order, j)
			}
		}
	}
	p.backtrack(level)
	p.Lesson = nil
	if len(clause) > 1 {
		return p.Propagate()
	}
	if level == 0 {
		p.Learn([]mip.Literal{asserted})
		p.Lesson = nil
	}
	return d.Assume(asserted) && p.Propagate()
}

// backtrack keeps the values that it takes back as targets.
func (p *propagator) backtrack(level int) {
	d := p.Domain
	for k := d.Start(level + 1); k < d.Changes(); k++ {
		j := d.Change(k).Side.Column()
		p.target[j] = arith.Clamp(p.target[j], d.Lower(j), d.Upper(j))
	}
	d.Backtrack(level)
	p.decisions, p.next = p.decisions[:level], len(p.order)-1
}

// restart keeps only the latest place of each column. It reports whether a wanted point may be left.
func (p *propagator) restart() bool {
	seen := make([]bool, len(p.X))
	slices.Reverse(p.order)
	p.order = slices.DeleteFunc(p.order, func(j int32) (again bool) {
		again, seen[j] = seen[j], true
		return again
	})
	slices.Reverse(p.order)
	p.Spend(int64(10 * len(p.order)))
	p.backtrack(0)
	return p.Leave()
}
