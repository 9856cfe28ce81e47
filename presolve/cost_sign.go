package presolve

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

func (c *column) locks(side record.Side) int32 {
	if side == record.Lower {
		return c.downLocks
	}
	return c.upLocks
}

// fixByCostSign settles a column that neither its cost nor any row keeps from
// one of its bounds. The signs of the duals then fix the sign of its reduced
// cost. An empty column is the simplest case.
func (p *presolver) fixByCostSign(j int32) bool {
	c := &p.cols[j]
	rule := record.CostSign
	if c.len() == 0 {
		rule = record.EmptyColumn
	}
	for _, side := range bothSides {
		switch gain := float64(side) * c.cost; {
		case gain < 0 || c.locks(side) > 0 || !p.uses(rule):
			continue
		case gain == 0 && c.locks(-side) == 0:
			p.apply(rule)
			p.fixColumn(j, min(max(0, c.lower), c.upper))
		case gain == 0 && !arith.Finite(c.at(side)) && c.domain == integer:
			continue
		case gain == 0 && !arith.Finite(c.at(side)):
			p.apply(rule)
			for c.len() > 0 {
				p.coverRow(j, p.entries(c.line)[c.len()-1])
			}
			p.fixColumn(j, min(max(0, c.lower), c.upper))
		case arith.Finite(c.at(side)):
			p.apply(rule)
			p.fixColumn(j, c.at(side))
		default:
			p.unbounded(entry{index: j, value: -float64(side)})
		}
		return true
	}
	return false
}
