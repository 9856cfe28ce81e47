package cuts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Pool holds the cuts that are not in the LP. It chooses among them by efficacy and parallelism
// (Wesselmann and Suhl, Implementing cutting plane management and selection techniques).
type Pool struct {
	// Work is in the simplex method's units.
	Work int64

	cuts  []pooled
	dense []float64
	uses  [][]use // of each column, in the cuts that have been chosen
}

type pooled struct {
	mip.Row
	norm, score float64
	age         int
}

type use struct {
	cut   int32
	value float64
}

// Add takes cuts with only an upper side.
func (p *Pool) Add(cuts ...mip.Row) {
	for _, cut := range cuts {
		p.cuts = append(p.cuts, pooled{Row: cut, norm: floats.Norm(cut.Value, 2)})
	}
}

// Choose takes out the best cuts for a point, up to a count and a total of entries. It forgets those that
// have long been of no use.
func (p *Pool) Choose(problem *mip.Problem, x []float64, most, entries int) (chosen []mip.Row) {
	const oldest, mostParallel = 5, 0.7
	for k := range p.cuts {
		p.cuts[k].rate(problem, x)
		p.Work += int64(100 + 4*len(p.cuts[k].Index))
	}
	slices.SortStableFunc(p.cuts, func(a, b pooled) int { return cmp.Compare(b.score, a.score) })
	if p.uses == nil {
		p.uses = make([][]use, len(x))
	}
	for k := 0; k < len(p.cuts) && p.cuts[k].score > 0 && len(chosen) < most && entries > 0; k++ {
		cut := &p.cuts[k]
		switch cosine := p.parallelism(cut, len(chosen)); {
		case cosine > 1-tight:
			cut.age = oldest
		case cosine <= mostParallel:
			for n, j := range cut.Index {
				p.uses[j] = append(p.uses[j], use{int32(len(chosen)), cut.Value[n] / cut.norm})
			}
			chosen, entries, cut.age = append(chosen, cut.Row), entries-len(cut.Index), oldest
		}
	}
	for _, cut := range chosen {
		for _, j := range cut.Index {
			p.uses[j] = p.uses[j][:0]
		}
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(cut pooled) bool { return cut.age >= oldest })
	return chosen
}

// rate measures a violation in the columns that could move to mend it, and prefers few of those.
func (c *pooled) rate(problem *mip.Problem, x []float64) {
	c.age, c.score = c.age+1, 0
	violation := c.Activity(x) - c.Upper
	if violation <= leastEfficacy*c.norm {
		return
	}
	norm, count := 0.0, 0.0
	for k, j := range c.Index {
		if a := c.Value[k]; a > 0 && x[j] > problem.Lower[j]+tight || a < 0 && x[j] < problem.Upper[j]-tight {
			norm, count = norm+a*a, count+1
		}
	}
	c.score = violation / (math.Sqrt(norm)*count + tight*c.norm)
}

// parallelism returns the largest cosine with a chosen cut.
func (p *Pool) parallelism(cut *pooled, chosen int) float64 {
	p.dense = arith.Zeroed(p.dense, chosen+1)
	for k, j := range cut.Index {
		for _, u := range p.uses[j] {
			p.dense[u.cut] += u.value * cut.Value[k]
		}
		p.Work += int64(3 + len(p.uses[j]))
	}
	return floats.Max(p.dense) / cut.norm
}
