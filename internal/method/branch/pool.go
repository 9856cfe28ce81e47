package branch

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// pool holds the cuts that a worker may put into its LP: its own, and each that another worker has used. It chooses
// by efficacy and parallelism (Wesselmann and Suhl, Implementing cutting plane management and selection techniques).
type pool struct {
	cuts  []pooled
	dense []float64
	uses  [][]use // of each column, in the cuts that have been chosen
}

type pooled struct {
	*plugin.Cut
	score float64
	age   int
	fresh bool // no LP has had it
}

type use struct {
	cut   int32
	value float64
}

// mostPooled keeps the pool of a worker that does not cut from growing without end.
const mostPooled = 20_000

// add takes cuts that have been in an LP.
func (p *pool) add(cuts []*plugin.Cut) {
	if len(p.cuts) > mostPooled {
		p.cuts = slices.Delete(p.cuts, 0, mostPooled/2)
	}
	for _, c := range cuts {
		p.cuts = append(p.cuts, pooled{Cut: c})
	}
}

func (p *pool) addFresh(cuts []*plugin.Cut) {
	for _, c := range cuts {
		p.cuts = append(p.cuts, pooled{Cut: c, fresh: true})
	}
}

// choose takes out the best cuts for an optimum, up to a count and a total of entries. It also returns those among
// them that no LP has had. It forgets the cuts that have long been of no use.
func (p *pool) choose(r *plugin.Relaxation, most, entries int) (chosen, fresh []*plugin.Cut) {
	const oldest, mostParallel = 5, 0.5
	for k := range p.cuts {
		p.cuts[k].rate(r)
		r.Spend(int64(100 + 4*len(p.cuts[k].Index)))
	}
	slices.SortStableFunc(p.cuts, func(a, b pooled) int { return cmp.Compare(b.score, a.score) })
	if p.uses == nil {
		p.uses = make([][]use, len(r.X))
	}
	for k := 0; k < len(p.cuts) && p.cuts[k].score > 0 && len(chosen) < most && entries > 0; k++ {
		c := &p.cuts[k]
		switch cosine := p.parallelism(r, c.Cut, len(chosen)); {
		case cosine > 1-mip.Integrality, r.Has(c.Cut):
			c.age = oldest
		case cosine <= mostParallel:
			for n, j := range c.Index {
				p.uses[j] = append(p.uses[j], use{int32(len(chosen)), c.Value[n] / c.Norm})
			}
			if chosen, entries, c.age = append(chosen, c.Cut), entries-len(c.Index), oldest; c.fresh {
				fresh = append(fresh, c.Cut)
			}
		}
	}
	for _, c := range chosen {
		for _, j := range c.Index {
			p.uses[j] = p.uses[j][:0]
		}
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(c pooled) bool { return c.age >= oldest })
	return chosen, fresh
}

// rate measures a violation in the columns that could move to mend it, and prefers few of those.
func (c *pooled) rate(r *plugin.Relaxation) {
	const tight = mip.Integrality
	c.age, c.score = c.age+1, 0
	violation := c.Activity(r.X) - c.Upper
	if violation <= plugin.LeastEfficacy*c.Norm {
		return
	}
	norm, count, m := 0.0, 0.0, r.Linear()
	for k, j := range c.Index {
		if a := c.Value[k]; a > 0 && r.X[j] > m.ColLower[j]+tight || a < 0 && r.X[j] < m.ColUpper[j]-tight {
			norm, count = norm+a*a, count+1
		}
	}
	c.score = violation / (math.Sqrt(norm)*count + tight*c.Norm)
}

// parallelism returns the largest cosine with a chosen cut.
func (p *pool) parallelism(r *plugin.Relaxation, c *plugin.Cut, chosen int) float64 {
	p.dense = arith.Zeroed(p.dense, chosen+1)
	for k, j := range c.Index {
		for _, u := range p.uses[j] {
			p.dense[u.cut] += u.value * c.Value[k]
		}
		r.Spend(int64(3 + len(p.uses[j])))
	}
	return floats.Max(p.dense) / c.Norm
}
