package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// mergeDuplicateRows keeps one of each set of parallel rows, with the tightest
// of their sides.
func (p *presolver) mergeDuplicateRows() {
	entriesOf := func(i int32) []entry {
		if entries := p.entries(p.rows[i].line); len(entries) > 1 { // a singleton has a rule of its own
			return entries
		}
		return nil
	}
	p.mergeAlike(len(p.rows), p.size.Rows, entriesOf, p.mergeRows)
}

// mergeRows returns the row that stays. That is the larger one, so that an
// error in it is no larger in the other.
func (p *presolver) mergeRows(kept, gone int32) int32 {
	ratio, ok := p.ratio(p.entries(p.rows[kept].line), p.entries(p.rows[gone].line))
	if !ok {
		return kept
	}
	if math.Abs(ratio) < 1 {
		kept, gone, ratio = gone, kept, 1/ratio
	}
	r, sides := &p.rows[kept], p.rows[gone].times(ratio)
	for _, side := range bothSides {
		nearest := sides.at(-side)
		if p.beyondReach(r, side, nearest, math.Abs(nearest)+math.Abs(ratio)*p.rows[gone].bulk) {
			p.infeasible("it contradicts the parallel "+p.original.Describe(lp.Place{Row: true, Index: int(gone)}),
				entry{index: kept, value: float64(side)}, entry{index: gone, value: -float64(side) * ratio})
			return kept
		}
	}
	p.apply(record.DuplicateRow)
	for _, side := range bothSides {
		if value := sides.at(side); arith.Finite(value) && r.excess(side, value) > 0 {
			if add(value, -r.at(-side)) == 0 {
				value = r.at(-side)
			}
			p.moveSide(kept, gone, ratio, side, value)
		}
	}
	p.dropRow(gone)
	return kept
}
