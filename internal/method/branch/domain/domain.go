// Package domain holds the bounds of a node. It propagates them through the rows, takes them back,
// and learns clauses from the conflicts that it meets (Achterberg, Constraint Integer Programming,
// chapters 7 and 11).
package domain

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Domain is a stack of levels, each a decision with what follows from it. Level 0 holds for all
// points that are better than the cutoff.
type Domain struct {
	// Bound and Root have the bound of each side: now, and at level 0.
	Bound, Root []float64
	// Work is in the simplex method's units.
	Work int64
	// Passive draws no bound from a row.
	Passive bool

	*network
	states []activity
	queue  []int32
	cutoff float64 // the objective's side

	trail   []change
	latest  []int32 // the change of each side, or none
	levels  []int32 // where each level from 1 on begins in the trail
	watched int     // the clauses have seen the changes before this one

	touched   []int32 // the columns whose bounds have changed since they were last taken
	isTouched []bool

	conflict cause // of the last failure
	clauses
	analysis
}

const none = -1

// UsualLearnt is the number of clauses beyond which they cost more time than they save nodes.
const UsualLearnt = 2000

// change is a bound on the trail.
type change struct {
	mip.Literal
	old      float64
	previous int32 // the side's change before it
	cause
}

// cause is the constraint or the clause that has implied a bound, if any has.
type cause struct {
	constraint int32
	clause     *clause
}

var decided = cause{constraint: none}

// New returns the domain of a problem's bounds. Its rows have yet to be propagated.
func New(p *mip.Problem) *Domain {
	bounds := make([]float64, 2*len(p.Cost))
	for j := range p.Cost {
		bounds[2*j], bounds[2*j+1] = p.Lower[j], -p.Upper[j]
	}
	return newDomain(newNetwork(p), bounds, math.Inf(1))
}

// Copy returns another domain at level 0, without the learnt clauses.
func (d *Domain) Copy() *Domain {
	twin := newDomain(d.network, slices.Clone(d.Root), d.cutoff)
	twin.Passive = d.Passive
	return twin
}

func newDomain(n *network, bounds []float64, cutoff float64) *Domain {
	d := &Domain{
		Bound: bounds, Root: slices.Clone(bounds), network: n, cutoff: cutoff, states: make([]activity, len(n.side)),
		latest: slices.Repeat([]int32{none}, len(bounds)), isTouched: make([]bool, len(bounds)/2),
	}
	d.MostLearnt = UsualLearnt
	d.watches, d.Conflicts = make([][]watch, len(bounds)), make([]float64, len(bounds))
	for c := range int32(len(d.states)) {
		d.measureCapacity(c)
		d.enqueue(c)
	}
	for _, s := range n.problem.Indicators {
		on := s.Off.Raised().Negated()
		d.Add([]mip.Literal{on, mip.AtMost(s.Column, 0)})
		d.Add([]mip.Literal{on, mip.AtLeast(s.Column, 0)})
	}
	return d
}

// Lower returns a column's bound.
func (d *Domain) Lower(j int32) float64 { return d.Bound[2*j] }

// Upper returns a column's bound.
func (d *Domain) Upper(j int32) float64 { return 0 - d.Bound[2*j+1] }

// IsFixed reports whether a column's bounds meet.
func (d *Domain) IsFixed(j int32) bool { return d.Bound[2*j] >= -d.Bound[2*j+1] }

// Holds reports whether the bounds imply a literal.
func (d *Domain) Holds(l mip.Literal) bool { return d.Bound[l.Side] >= l.Value }

// Fails reports whether the bounds exclude a literal.
func (d *Domain) Fails(l mip.Literal) bool { return -d.Bound[l.Side.Opposite()] < l.Value }

// Level returns the number of decisions.
func (d *Domain) Level() int { return len(d.levels) }

// Changes returns the length of the trail.
func (d *Domain) Changes() int { return len(d.trail) }

// Start returns where a level begins in the trail, or the trail's end if the level is not open.
func (d *Domain) Start(level int) int {
	if level > len(d.levels) {
		return len(d.trail)
	}
	return int(d.levels[level-1])
}

// Change returns a bound from the trail.
func (d *Domain) Change(k int) mip.Literal { return d.trail[k].Literal }

// Decide opens a level with a literal, and propagates. It reports whether any point may be left.
func (d *Domain) Decide(l mip.Literal) bool {
	d.levels = append(d.levels, int32(len(d.trail)))
	return d.Assume(l) && d.Propagate()
}

// Assume adds a literal to the level. It reports whether the bounds allow it.
func (d *Domain) Assume(l mip.Literal) bool {
	if d.Fails(l) {
		d.conflict = decided
		return false
	}
	if !d.Holds(l) {
		d.raise(l, decided)
	}
	return true
}

func (d *Domain) raise(l mip.Literal, why cause) {
	old := d.Bound[l.Side]
	d.trail = append(d.trail, change{l, old, d.latest[l.Side], why})
	d.Bound[l.Side], d.latest[l.Side] = l.Value, int32(len(d.trail)-1)
	d.touch(l.Side.Column())
	if len(d.levels) == 0 {
		d.Root[l.Side] = l.Value
	}
	by, infinite := difference(l.Value, old)
	constraints, weights := d.uses.Column(int(l.Side))
	for k, c := range constraints {
		state := &d.states[c]
		state.least += by * weights[k]
		state.infinite += infinite
		if state.least > state.threshold && state.infinite <= 1 {
			d.enqueue(c)
		}
	}
	d.Work += int64(15 + 4*len(constraints))
}

func (d *Domain) touch(j int32) {
	if !d.isTouched[j] {
		d.isTouched[j], d.touched = true, append(d.touched, j)
	}
}

// TakeTouched returns the columns whose bounds may have changed since the last call. The list holds
// until the next change.
func (d *Domain) TakeTouched() (columns []int32) {
	for _, j := range d.touched {
		d.isTouched[j] = false
	}
	columns, d.touched = d.touched, d.touched[:0]
	return columns
}

// difference returns what a change of a bound does to the finite part of a sum, and to the
// count of its infinite terms.
func difference(to, from float64) (by float64, infinite int32) {
	if to > -mip.Huge {
		by = to
	} else {
		infinite++
	}
	if from > -mip.Huge {
		return by - from, infinite
	}
	return by, infinite - 1
}

// Backtrack takes back the levels above a given one.
func (d *Domain) Backtrack(level int) {
	if level >= len(d.levels) {
		return
	}
	start := int(d.levels[level])
	for k := len(d.trail) - 1; k >= start; k-- {
		c := &d.trail[k]
		d.Bound[c.Side], d.latest[c.Side] = c.old, c.previous
		d.touch(c.Side.Column())
		by, infinite := difference(c.old, c.Value)
		constraints, weights := d.uses.Column(int(c.Side))
		for k, c := range constraints {
			d.states[c].least += by * weights[k]
			d.states[c].infinite += infinite
		}
	}
	d.trail, d.levels, d.watched = d.trail[:start], d.levels[:level], min(d.watched, start)
}

// SetCutoff excludes the points whose objective is above a value.
func (d *Domain) SetCutoff(cutoff float64) {
	cutoff = arith.Ball{Value: cutoff}.Minus(arith.Ball{Value: d.problem.Offset}).Upper()
	if cutoff < d.cutoff {
		d.cutoff = cutoff
		d.measureCapacity(objective)
		d.enqueue(objective)
	}
}

// Problem returns the problem with the present bounds of its integer columns.
func (d *Domain) Problem() *mip.Problem { return d.problemWithin(d.Bound) }

// RootProblem returns the problem with the bounds that its integer columns have at level 0.
func (d *Domain) RootProblem() *mip.Problem { return d.problemWithin(d.Root) }

func (d *Domain) problemWithin(bounds []float64) *mip.Problem {
	p := d.problem.Copy()
	for j, integer := range p.Integer {
		if integer {
			p.Lower[j], p.Upper[j] = bounds[2*j], 0-bounds[2*j+1]
		}
	}
	return p
}
