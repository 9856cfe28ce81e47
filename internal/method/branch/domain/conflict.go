package domain

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A conflict is a set of changes that leave no point. Its latest change gives way to those that have
// implied it, until only one is left of the last level. The negations of the rest are a clause, which
// holds in the whole tree (Achterberg, Conflict analysis in mixed integer programming).

type analysis struct {
	// Conflicts scores each side by the recent conflicts in which it was raised.
	Conflicts []float64
	// ConflictTotal is their sum.
	ConflictTotal float64
	// Involved has the columns that the last analysis has met.
	Involved []int32

	bump     float64
	marked   []uint64 // a bit for each change in the conflict
	optional []part
	literals []mip.Literal
}

// safety is the share of a proof's margin that may be given up. Its weights are not exact, and a row's leeway grows
// as bounds are relaxed.
const safety = 0.999

// part is what a change adds to a constraint's least activity.
type part struct {
	at     int32
	amount float64
}

// Learn returns the clause that follows from the last failed propagation, or nil if it is not
// worth keeping. The clause holds until the next call.
func (d *Domain) Learn() []mip.Literal {
	if d.conflict == decided || !d.beginConflict() {
		return nil
	}
	d.explain(d.conflict, int32(len(d.trail)))
	return d.resolve()
}

// LearnFromProof is Learn for an LP whose bound passes the cutoff by some excess. It has had the
// present bounds of the given columns, and no tighter ones than level 0's of the others.
func (d *Domain) LearnFromProof(price []float64, excess float64, columns []int32) []mip.Literal {
	if !arith.Finite(excess) || excess <= 0 || !d.beginConflict() {
		return nil
	}
	for _, j := range columns {
		if s := mip.SideOf(j, price[j]); price[j] != 0 && d.latest[s] >= d.levels[0] {
			d.consider(d.latest[s], math.Abs(price[j]))
		}
	}
	d.Work += int64(2 * len(columns))
	d.keepNeeded(safety * excess)
	return d.resolve()
}

func (d *Domain) beginConflict() bool {
	d.marked, d.Involved = arith.Zeroed(d.marked, len(d.trail)/64+1), d.Involved[:0]
	return len(d.levels) > 0
}

func (d *Domain) mark(at int32) {
	if at >= d.levels[0] {
		d.marked[at/64] |= 1 << (at % 64)
	}
}

// markedBefore returns the latest change in the conflict before a place in the trail, or none.
func (d *Domain) markedBefore(at int32) int32 {
	k := at / 64
	word := d.marked[k] & (1<<(at%64) - 1)
	for word == 0 && k > 0 {
		k--
		word = d.marked[k]
	}
	return 64*k + int32(bits.Len64(word)) - 1
}

func (d *Domain) consider(at int32, weight float64) {
	if c := &d.trail[at]; d.marked[at/64]>>(at%64)&1 == 0 {
		d.optional = append(d.optional, part{at, weight * (c.Value - d.Root[c.Side])})
	}
}

// keepNeeded marks the parts, but for the smallest ones that together are under some spare amount.
func (d *Domain) keepNeeded(spare float64) {
	small := d.optional[:0]
	for _, p := range d.optional {
		if p.amount < spare {
			small = append(small, p)
		} else {
			d.mark(p.at)
		}
	}
	slices.SortFunc(small, func(a, b part) int { return cmp.Or(cmp.Compare(a.amount, b.amount), int(b.at-a.at)) })
	for _, p := range small {
		if spare -= p.amount; spare <= 0 {
			d.mark(p.at)
		}
	}
	d.Work += int64(5*len(d.optional) + 40*len(small))
	d.optional = d.optional[:0]
}

// explain marks the changes from which a cause has implied the one at a place in the trail, or a failure at its end.
func (d *Domain) explain(why cause, at int32) {
	implied := mip.Literal{Side: none}
	if int(at) < len(d.trail) {
		implied = d.trail[at].Literal
	}
	if why.clause != nil {
		for _, l := range why.clause.literals {
			if l.Side != implied.Side {
				d.mark(d.failure(l))
			}
		}
		return
	}
	sides, weights := d.terms.Column(int(why.constraint))
	var least arith.Sum
	for k, s := range sides {
		if mip.Side(s) == implied.Side.Opposite() {
			least.Add(weights[k] * implied.Negated().Value)
			continue
		}
		bound, before := d.Bound[s], d.latest[s]
		for before >= at {
			bound, before = d.trail[before].old, d.trail[before].previous
		}
		least.Add(weights[k] * bound)
		if before >= d.levels[0] {
			d.consider(before, weights[k])
		}
	}
	d.Work += int64(4 * len(sides))
	if implied.Side != none && !d.problem.Integer[implied.Side.Column()] {
		d.keepNeeded(0)
		return
	}
	d.keepNeeded(-safety * d.room(why.constraint, least))
}

func (d *Domain) resolve() []mip.Literal {
	const leastLength, columnsPerLiteral, mostSteps = 10, 30, 300
	longest := leastLength + len(d.problem.Cost)/columnsPerLiteral
	d.literals = d.literals[:0]
	lastLevel := int32(math.MaxInt32) // where it begins
	for steps, at := 0, d.markedBefore(int32(len(d.trail))); at != none; at = d.markedBefore(at) {
		c := &d.trail[at]
		d.Involved, d.Work = append(d.Involved, c.Side.Column()), d.Work+int64(20+len(d.literals))
		if lastLevel == math.MaxInt32 {
			level, _ := slices.BinarySearch(d.levels, at+1)
			lastLevel = d.levels[level-1]
		}
		integer := d.problem.Integer[c.Side.Column()]
		switch {
		case c.cause != decided && (!integer || d.markedBefore(at) >= lastLevel):
			steps++
			if steps > mostSteps {
				return nil
			}
			d.explain(c.cause, at)
		case !integer || len(d.literals) >= longest:
			return nil
		case !slices.ContainsFunc(d.literals, func(l mip.Literal) bool { return l.Side == c.Side.Opposite() }):
			d.literals = append(d.literals, c.Negated()) // unless a later change of that side covers it
		}
	}
	d.score()
	return d.literals
}

func (d *Domain) score() {
	const growth, rescaleFrom = 1.02, 1e100
	if d.bump = max(1, growth*d.bump); d.bump > rescaleFrom {
		for s := range d.Conflicts {
			d.Conflicts[s] /= rescaleFrom
		}
		d.ConflictTotal, d.bump = d.ConflictTotal/rescaleFrom, d.bump/rescaleFrom
	}
	for _, l := range d.literals {
		d.Conflicts[l.Side.Opposite()] += d.bump
		d.ConflictTotal += d.bump
	}
}
