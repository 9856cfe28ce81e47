package domain

import (
	"cmp"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A clause is literals of which one must hold. Only its first two are watched (Moskewicz, Madigan,
// Zhao, Zhang and Malik): while neither fails, it implies nothing.

type clause struct {
	literals []mip.Literal
	used     int // the count of clauses when it last implied something
	dropped  bool
}

type watch struct {
	blocker mip.Literal // another of its literals, which spares the look at it if it holds
	*clause
}

type clauses struct {
	// MostLearnt is how many clauses are kept. Beyond that, the half that has been of least use goes.
	MostLearnt int

	watches         [][]watch // by the side whose rise can make the literal fail
	pending, learnt []*clause
	added           int
}

// Add takes a clause of two literals or more, which holds at level 0. The next propagation uses it.
func (d *Domain) Add(literals []mip.Literal) {
	d.added++
	c := &clause{literals: slices.Clone(literals), used: d.added}
	d.pending = append(d.pending, c)
	if d.added <= 2*len(d.problem.Indicators) {
		return
	}
	if d.learnt = append(d.learnt, c); len(d.learnt) > d.MostLearnt {
		slices.SortStableFunc(d.learnt, func(a, b *clause) int { return cmp.Compare(b.used, a.used) })
		for _, c := range d.learnt[d.MostLearnt/2:] {
			c.dropped = true
		}
		d.learnt = d.learnt[:d.MostLearnt/2]
	}
}

func (d *Domain) watch(c *clause, k int) {
	s := c.literals[k].Side.Opposite()
	d.watches[s] = append(d.watches[s], watch{c.literals[1-k], c})
}

// attachPending watches in each new clause the two literals that have failed last, or not at all.
func (d *Domain) attachPending() (feasible bool) {
	feasible = true
	for _, c := range d.pending {
		for first := range 2 {
			latest := int32(none - 1)
			for k := first; k < len(c.literals); k++ {
				at := int32(len(d.trail))
				if d.Fails(c.literals[k]) {
					at = d.failure(c.literals[k])
				}
				if at > latest {
					latest, c.literals[first], c.literals[k] = at, c.literals[k], c.literals[first]
				}
			}
		}
		d.watch(c, 0)
		d.watch(c, 1)
		if feasible && d.Fails(c.literals[1]) {
			feasible = d.implyFirst(c)
		}
	}
	d.pending = d.pending[:0]
	return feasible
}

// failure returns the change that has made a literal fail, or none if it has failed from the start.
func (d *Domain) failure(l mip.Literal) int32 {
	at := d.latest[l.Side.Opposite()]
	for at != none && -d.trail[at].old < l.Value {
		at = d.trail[at].previous
	}
	return at
}

// AssertingLevel takes a clause whose literals all fail, the first one last. It returns the lowest level at which the
// others do.
func (d *Domain) AssertingLevel(clause []mip.Literal) int {
	latest := int32(none)
	for _, l := range clause[1:] {
		latest = max(latest, d.failure(l))
	}
	level, _ := slices.BinarySearch(d.levels, latest+1)
	return level
}

// implyFirst takes a clause whose other literals fail.
func (d *Domain) implyFirst(c *clause) bool {
	why := cause{none, c}
	c.used = d.added
	if d.Fails(c.literals[0]) {
		d.conflict = why
		return false
	}
	if !d.Holds(c.literals[0]) {
		d.raise(c.literals[0], why)
	}
	return true
}

func (d *Domain) propagateClauses() bool {
	for ; d.watched < len(d.trail); d.watched++ {
		s := d.trail[d.watched].Side
		list, kept := d.watches[s], 0
		if len(list) == 0 {
			continue
		}
		feasible := true
		for _, w := range list {
			if feasible && !d.Holds(w.blocker) {
				if w.dropped || d.moveWatch(w.clause, s) {
					continue
				}
				w.blocker = w.literals[0]
				feasible = !d.Fails(w.literals[1]) || d.Holds(w.blocker) || d.implyFirst(w.clause)
			}
			list[kept] = w
			kept++
		}
		d.watches[s] = list[:kept]
		if d.Work += int64(10 * len(list)); !feasible {
			return false
		}
	}
	return true
}

// moveWatch puts second the literal that a side's rise concerns. If that fails, it looks for
// another to watch, and reports whether there is one.
func (d *Domain) moveWatch(c *clause, risen mip.Side) bool {
	l := c.literals
	if l[0].Side == risen.Opposite() {
		l[0], l[1] = l[1], l[0]
	}
	if !d.Fails(l[1]) || d.Holds(l[0]) {
		return false
	}
	d.Work += int64(len(l))
	for k := 2; k < len(l); k++ {
		if !d.Fails(l[k]) {
			l[1], l[k] = l[k], l[1]
			d.watch(c, 1)
			return true
		}
	}
	return false
}
