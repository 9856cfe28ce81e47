package domain

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Each finite side of a row is a constraint Σ w y ≤ side, with w > 0 and each y a side's variable. Its
// room is the side less its least activity, and no y can rise from its bound by more than room / w.

// network is the constraints, which domains share.
type network struct {
	problem     *mip.Problem
	terms, uses *csc.Matrix // by constraint, and by side
	side        []float64
	leeway      []mip.Leeway
}

// objective is the first constraint. Its side is the domain's cutoff.
const objective = 0

func newNetwork(p *mip.Problem) *network {
	n := &network{problem: p, terms: csc.New(nil, 2*len(p.Cost), len(p.Rows), p.Size().Nonzeros)}
	push := func(j int32, a float64) { n.terms.Push(int32(mip.SideOf(j, a)), math.Abs(a)) }
	end := func(side float64, leeway mip.Leeway) {
		n.terms.EndColumn()
		n.side, n.leeway = append(n.side, side), append(n.leeway, leeway)
	}
	for j, cost := range p.Cost {
		if cost != 0 {
			push(int32(j), cost)
		}
	}
	end(0, mip.NewLeeway(mip.Drift{Doubt: p.Doubt}, len(n.terms.Index), false).Strict())
	for _, row := range p.Rows {
		leeway := p.LeewayOf(&row)
		for k, side := range [...]float64{row.Upper, -row.Lower} {
			if arith.Finite(side) {
				for p, j := range row.Index {
					push(j, float64(1-2*k)*row.Value[p])
				}
				end(side, leeway)
			}
		}
	}
	n.uses = n.terms.Transpose(nil)
	return n
}

// activity only tells when a constraint is worth a look. That look adds it up anew, so
// the rounding of the updates can imply nothing.
type activity struct {
	least     float64 // of the finite terms
	threshold float64 // up to which it has room for any one term's whole range
	infinite  int32
	queued    bool
}

func (d *Domain) sideOf(c int32) float64 {
	if c == objective {
		return d.cutoff
	}
	return d.side[c]
}

// leastGain is the share of its range that a bound must gain, unless that range is of a few whole
// numbers. Smaller gains could follow each other without end.
const leastGain, fewValues = 0.2, 1000

func (d *Domain) measureCapacity(c int32) {
	sides, weights := d.terms.Column(int(c))
	capacity := 0.0
	for k, s := range sides {
		width := -d.Root[s^1] - d.Root[s]
		if !d.problem.Integer[s>>1] {
			width *= 1 - leastGain
		}
		capacity = max(capacity, weights[k]*width)
	}
	d.states[c].threshold = d.sideOf(c) - capacity // NaN, without a cutoff, is never passed
}

func (d *Domain) enqueue(c int32) {
	if state := &d.states[c]; !state.queued {
		state.queued, d.queue = true, append(d.queue, c)
	}
}

// Propagate draws all conclusions. It reports whether any point may be left.
func (d *Domain) Propagate() bool {
	feasible := d.attachPending() && d.propagateClauses()
	for next := 0; next < len(d.queue); next++ {
		c := d.queue[next]
		d.states[c].queued = false
		feasible = feasible && (d.Passive || d.propagateConstraint(c)) && d.propagateClauses()
	}
	d.queue = d.queue[:0]
	return feasible
}

func (d *Domain) propagateConstraint(c int32) bool {
	sides, weights := d.terms.Column(int(c))
	var least arith.Sum
	infinite, unbounded := int32(0), 0
	for k, s := range sides {
		if bound := d.Bound[s]; bound > -mip.Huge {
			least.Add(weights[k] * bound)
		} else {
			infinite, unbounded = infinite+1, k
		}
	}
	d.Work += int64(20 + 3*len(sides))
	d.states[c].least, d.states[c].infinite = least.Value, infinite
	room := d.room(c, least)
	switch {
	case infinite > 1 || math.IsInf(room, 1):
	case infinite == 1:
		d.limit(mip.Side(sides[unbounded]), room/weights[unbounded], c)
	case room < 0:
		d.conflict = cause{constraint: c}
		return false
	default:
		if spare := d.sideOf(c) - least.Value; spare <= accuracy.Rounding*least.Size && c != objective {
			d.fixContinuous(c, spare, least.Size)
		}
		for k, s := range sides {
			if weights[k]*(-d.Bound[s^1]-d.Bound[s]) > room {
				d.limit(mip.Side(s), d.Bound[s]+room/weights[k], c)
			}
		}
	}
	return true
}

// fixContinuous takes a constraint that has no room but its rounding. It fixes the continuous columns for which that
// room is no distance. A bound that propagation has found has a leeway in it, and so is no place to fix a column.
func (d *Domain) fixContinuous(c int32, spare, size float64) {
	if d.leeway[c].IsWhole() {
		return
	}
	sides, weights := d.terms.Column(int(c))
	exact := arith.IsWhole(d.side[c]) && size < arith.MostWhole
	for k := 0; exact && k < len(sides); k++ {
		exact = arith.IsWhole(weights[k]) && arith.IsWhole(d.Bound[sides[k]])
	}
	rounding := spare + d.leeway[c].Rounding(size)
	if exact {
		rounding = spare + d.leeway[c].Doubt
	}
	for k, s := range sides {
		own := [...]float64{d.problem.Lower[s>>1], -d.problem.Upper[s>>1]}[s&1]
		if !d.problem.Integer[s>>1] && d.Bound[s] == own && rounding <= accuracy.Same*weights[k] {
			d.limit(mip.Side(s), d.Bound[s], c)
		}
	}
}

func (d *Domain) room(c int32, least arith.Sum) float64 {
	side := d.sideOf(c)
	return side - least.Value + d.leeway[c].At(least.Size+math.Abs(side))
}

// limit gives a side's variable an upper bound, if that gains enough.
func (d *Domain) limit(s mip.Side, most float64, c int32) {
	const leastAmount = 1e-3 // of a natural unit
	lower, upper, integer := d.Bound[s], -d.Bound[s.Opposite()], d.problem.Integer[s.Column()]
	if integer {
		most = math.Floor(most)
	}
	gain, width := upper-most, min(upper-lower, fewValues+math.Abs(upper))
	switch {
	case !(gain > 0) || math.Abs(most) >= mip.Huge:
	case integer && upper-lower <= fewValues, gain >= leastGain*width && gain > leastAmount:
		d.raise(mip.Literal{Side: s.Opposite(), Value: -most}, cause{constraint: c})
	}
}
