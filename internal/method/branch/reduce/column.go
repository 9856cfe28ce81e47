package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// checkColumn applies the rules that look at one column.
func (p *presolver) checkColumn(j int32) {
	c := &p.columns[j]
	if c.held {
		return
	}
	p.tidy(&c.line)
	if c.lower == c.upper {
		p.fix(j, c.lower)
		return
	}
	if p.dual && p.reduceByLocks(j) {
		return
	}
	p.substituteColumn(j)
}

// reduceByLocks makes the dual reductions, and reports whether the column is gone.
// A row locks a side if a move toward that bound can violate it.
func (p *presolver) reduceByLocks(j int32) (fixed bool) {
	c := &p.columns[j]
	var locks, lock [2]int32
	for k, e := range p.in(&c.line) {
		for way, sign := range signs {
			if !math.IsInf(p.rows[e.row].side(-sign*e.value), 1) {
				locks[way], lock[way] = locks[way]+1, k
			}
		}
	}
	if locks == [2]int32{} && c.cost == 0 {
		p.fixByChoice(j, max(c.lower, min(c.upper, 0)))
		return true
	}
	for way, sign := range signs {
		s := mip.SideOf(j, sign)
		switch bound := c.bound(s); {
		case sign*c.cost < 0:
		case locks[way] == 0 && bound > -mip.Huge && (c.cost != 0 || bound > -accuracy.Far):
			p.fixByChoice(j, sign*bound+0) // dual fixing: nothing speaks against that bound
			return true
		case locks[way] == 1 && !c.integer && c.cost != 0:
			p.makeEquation(p.entries[lock[way]], s)
		}
	}
	return false
}

// fixByChoice fixes a column at a value that some optimum has, though other points do not.
func (p *presolver) fixByChoice(j int32, value float64) {
	p.usedDual = true
	p.fix(j, value)
}

// makeEquation takes the only row that can stop a continuous column on its way to a bound. If that row
// always does so first, it is tight at every optimum.
func (p *presolver) makeEquation(e entry, s mip.Side) {
	r := &p.rows[e.row]
	if r.lower == r.upper || r.length > longRow {
		return
	}
	if shortfall, implied := p.implies(e, s); implied {
		sign := -s.Sign() * math.Copysign(1, e.value)
		side := sign * r.side(sign)
		r.Doubt, p.usedDual = r.Doubt+shortfall, true
		p.setSides(e.row, side, side)
	}
}

// longRow is the length beyond which a row is not added up for the sake of one column.
const longRow = 200

// implies reports whether an entry's row implies a bound of its column, but for a shortfall of the row's activity
// that may be rounding.
func (p *presolver) implies(e entry, s mip.Side) (shortfall float64, implied bool) {
	r, bound := &p.rows[e.row], p.columns[e.column].bound(s)
	if math.IsInf(bound, -1) {
		return 0, true
	}
	sign := -s.Sign() * math.Copysign(1, e.value) // so that the term is −|a| times the side's variable
	if math.IsInf(r.side(sign), 1) {
		return 0, false
	}
	p.work += entryWork * int64(r.length)
	rest, finite := p.reachOf(r, sign).without(p.least(e.column, sign*e.value))
	short := arith.Datum(math.Abs(e.value)).Times(arith.Datum(bound)).Plus(arith.Datum(r.side(sign))).Minus(rest.Ball)
	return max(0, short.Upper()), finite && r.isNegligible(short, rest.size+math.Abs(r.side(sign)))
}
