package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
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
	// A row locks a side if a move toward that bound can violate it.
	var locks, lock [2]int32
	for k, e := range p.in(&c.line) {
		for way, sign := range signs {
			if !math.IsInf(p.rows[e.row].side(-sign*e.value), 1) {
				locks[way], lock[way] = locks[way]+1, k
			}
		}
	}
	if locks == [2]int32{} && c.cost == 0 {
		p.fix(j, max(c.lower, min(c.upper, 0)))
		return
	}
	for way, sign := range signs {
		s := mip.SideOf(j, sign)
		switch bound := c.bound(s); {
		case sign*c.cost < 0:
		case locks[way] == 0 && bound > -mip.Huge && (c.cost != 0 || bound > -accuracy.Far):
			p.fix(j, sign*bound+0) // dual fixing: nothing speaks against that bound
			return
		case locks[way] == 1 && !c.integer && c.cost != 0:
			p.makeEquation(p.entries[lock[way]], s)
		}
	}
	p.substituteColumn(j)
}

// makeEquation takes the only row that can stop a continuous column on its way to a bound. If that row
// always does so first, it is tight at every optimum.
func (p *presolver) makeEquation(e entry, s mip.Side) {
	r := &p.rows[e.row]
	if sign := -s.Sign() * math.Copysign(1, e.value); r.lower != r.upper && r.length <= longRow && p.implies(e, s) {
		side := sign * r.side(sign)
		p.setSides(e.row, side, side)
	}
}

// longRow is the length beyond which a row is not added up for the sake of one column.
const longRow = 200

// implies reports whether an entry's row implies a bound of its column.
func (p *presolver) implies(e entry, s mip.Side) bool {
	r, bound := &p.rows[e.row], p.columns[e.column].bound(s)
	if math.IsInf(bound, -1) {
		return true
	}
	sign := -s.Sign() * math.Copysign(1, e.value) // so that the term is −|a| times the side's variable
	if math.IsInf(r.side(sign), 1) {
		return false
	}
	p.work += entryWork * int64(r.length)
	rest, finite := p.reachOf(r, sign).without(p.least(e.column, sign*e.value))
	size := rest.Size + r.bulk + math.Abs(r.side(sign))
	return finite && rest.Value-r.side(sign) >= math.Abs(e.value)*bound-accuracy.Rounding*size
}
