package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// mergeDuplicateColumns merges parallel columns whose costs are in the same
// ratio. If their costs are not, and one can take over from the other without
// limit, it fixes the other.
func (p *presolver) mergeDuplicateColumns() {
	linearEntries := func(j int32) []entry {
		if p.cols[j].quadratic {
			return nil
		}
		return p.entries(p.cols[j].line)
	}
	p.mergeAlike(len(p.cols), p.size.Columns, linearEntries, p.mergeOrDominate)
}

// mergeOrDominate returns a column that stays.
func (p *presolver) mergeOrDominate(j, other int32) int32 {
	ratio, ok := p.ratio(p.entries(p.cols[other].line), p.entries(p.cols[j].line))
	if !ok {
		return j
	}
	if math.Abs(ratio) < 1 { // the other's value comes from a division by the ratio
		j, other, ratio = other, j, 1/ratio
	}
	switch {
	case same(p.cols[other].cost, ratio*p.cols[j].cost):
		p.apply(record.DuplicateColumn)
		p.mergeColumns(j, other, ratio)
	case p.dominates(j, other, ratio):
	case p.dominates(other, j, 1/ratio):
		return other
	}
	return j
}

// dominates fixes the column other, which is ratio times column j, if trading
// it for j pays and no bound of j ever stops that.
func (p *presolver) dominates(j, other int32, ratio float64) bool {
	c, o := &p.cols[j], &p.cols[other]
	side := record.Lower.Times(o.cost - ratio*c.cost)
	if arith.Finite(c.at(-side.Times(ratio))) {
		return false
	}
	if arith.Finite(o.at(side)) {
		p.apply(record.DuplicateColumn)
		p.fixColumn(other, o.at(side))
	} else {
		p.unbounded(entry{index: other, value: -float64(side)}, entry{index: j, value: float64(side) * ratio})
	}
	return true
}
