package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Probing sets a binary column to 0 and to 1, and propagates each (Savelsbergh, Preprocessing and probing
// techniques for mixed integer programming problems). If one fails, the other holds. What follows from both
// holds too, and a column that they fix at different values is a function of the probed one.

type prober struct {
	*domain.Domain
	problem      *mip.Problem
	follows      [2][]mip.Literal // from x = 1 and from x = 0
	underOne     []float64        // the bounds that differ from level 0's, or NaN
	implications []mip.Implication
	equations    []mip.Row
	links        int    // the continuous columns that a literal fixes
	tied         []bool // by one of those to another column
}

// probe returns the work that it has done.
func (p *presolver) probe(cutoff float64, budget int64) (work int64) {
	var order []int32
	for j := range p.columns {
		if c := &p.columns[j]; !c.gone && !c.probed && c.isBinary() {
			order = append(order, int32(j))
		}
	}
	if budget <= 0 || order == nil || !p.goesOn() {
		return 0
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(p.columns[b].length, p.columns[a].length) })
	problem, origin, numbers := p.export()
	b := prober{
		Domain: domain.New(problem), problem: problem, tied: make([]bool, len(origin)),
		underOne: slices.Repeat([]float64{math.NaN()}, 2*len(origin)),
	}
	b.SetCutoff(cutoff)
	p.infeasible = !b.Propagate()
	const perEntry, floor = 30, 2e6
	patience := min(budget/4, floor+perEntry*p.size()) // the work without a reduction after which it ends
	for found, lastFind := 0, b.Work; len(order) > 0 && b.Work < min(budget, lastFind+patience) && p.goesOn(); {
		j := numbers[order[0]]
		if !b.IsFixed(j) && !b.tied[j] {
			before := b.Work
			p.infeasible = !b.probe(j)
			p.work += b.Work - before
		}
		p.columns[order[0]].probed, order = true, order[1:]
		if now := b.Changes() + len(b.equations) + b.links; now > found {
			found, lastFind = now, b.Work
		}
	}
	if !p.infeasible {
		p.adopt(&b, origin)
	}
	return b.Work
}

// probe reports whether any point is left.
func (b *prober) probe(j int32) bool {
	for k, s := range [...]mip.Side{mip.LowerOf(j), mip.UpperOf(j)} {
		from := b.Changes() + 1
		feasible := b.Decide(s.Raised())
		b.follows[k] = b.follows[k][:0]
		for at := from; feasible && at < b.Changes(); at++ {
			if l := b.Change(at); l.Value == b.Bound[l.Side] {
				b.follows[k] = append(b.follows[k], l)
			}
		}
		b.Backtrack(0)
		if !feasible {
			return b.Assume(s.Opposite().Raised()) && b.Propagate()
		}
	}
	b.keepImplications(j)
	for _, l := range b.follows[0] {
		b.underOne[l.Side] = l.Value
	}
	feasible := true
	for _, l := range b.follows[1] {
		k, opposite := l.Side.Column(), l.Side.Opposite()
		switch {
		case !math.IsNaN(b.underOne[l.Side]):
			feasible = feasible && b.Assume(mip.Literal{Side: l.Side, Value: min(l.Value, b.underOne[l.Side])})
		case l.Value == -b.Root[opposite] && b.underOne[opposite] == -b.Root[l.Side] &&
			!b.tied[k] && b.hasExactBounds(k):
			// The side's variable is at its upper bound for x = 0, and at its lower one for x = 1.
			width := arith.Datum(l.Value).Minus(arith.Datum(b.Root[l.Side]))
			b.tied[k], b.equations = true, append(b.equations, mip.Row{
				Index: []int32{k, j}, Value: []float64{l.Side.Sign(), width.Value},
				Lower: l.Value, Upper: l.Value, Drift: mip.Drift{Doubt: width.Error},
			})
		}
	}
	for _, l := range b.follows[0] {
		b.underOne[l.Side] = math.NaN()
	}
	return feasible && b.Propagate()
}

// hasExactBounds reports whether the bounds of level 0 are free of the rows' leeway.
func (b *prober) hasExactBounds(j int32) bool {
	return b.problem.Integer[j] || b.Lower(j) == b.problem.Lower[j] && b.Upper(j) == b.problem.Upper[j]
}

// keepImplications keeps a few for the cuts.
func (b *prober) keepImplications(j int32) {
	const mostOfOne, perColumn = 100, 50
	for k, s := range [...]mip.Side{mip.LowerOf(j), mip.UpperOf(j)} {
		if len(b.follows[k]) > mostOfOne || len(b.implications) > perColumn*len(b.tied) {
			continue
		}
		for _, l := range b.follows[k] {
			if math.Abs(l.Value) < accuracy.Far {
				b.implications = append(b.implications, mip.Implication{If: s, Then: l})
			}
			if !b.problem.Integer[l.Side.Column()] && l.Value == -b.Root[l.Side.Opposite()] {
				b.links++
			}
		}
	}
}

func (p *presolver) adopt(b *prober, origin []int32) {
	for s, bound := range b.Root {
		// A continuous column's bound has the leeway in it, unless it is the other bound.
		if b.problem.Integer[s/2] || bound == -p.columns[origin[s/2]].bound(mip.Side(s^1)) {
			p.tighten(mip.Literal{Side: renumbered(mip.Side(s), origin), Value: bound})
		}
	}
	for _, m := range b.implications {
		m.If, m.Then.Side = renumbered(m.If, origin), renumbered(m.Then.Side, origin)
		p.implications = append(p.implications, m)
	}
	for _, r := range b.equations {
		r.Index[0], r.Index[1] = origin[r.Index[0]], origin[r.Index[1]]
		if !p.columns[r.Index[0]].held {
			p.addRow(r, nil)
		}
	}
}
