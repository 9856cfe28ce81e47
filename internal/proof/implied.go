package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// Along a chain of rows that each hold the next column at 0, the duals grow geometrically, and
// their rounding swamps those columns' costs. But a wrong price gains nothing on a column that
// cannot move. The judge finds such columns itself, and takes no word of presolve for it.

// box is a lower and an upper bound for each column.
type box struct{ lower, upper []float64 }

// impliedBox propagates the bounds through the rows. Every feasible point lies within the result.
func impliedBox(m *lp.Model) box {
	const passes = 20 // over the entries; a chain takes two, but bounds may shrink for ever
	b, byColumn := box{slices.Clone(m.ColLower), slices.Clone(m.ColUpper)}, csc.From(nil, m.A)
	byRow := byColumn.Transpose(nil)
	queue, queued := make([]int32, len(m.RowLower)), slices.Repeat([]bool{true}, len(m.RowLower))
	for i := range queue {
		queue[i] = int32(i)
	}
	for work := passes * len(byRow.Index); len(queue) > 0 && work > 0; queue = queue[1:] {
		i := queue[0]
		columns, entries := byRow.Column(int(i))
		queued[i], work = false, work-len(columns)
		changed := b.tighten(columns, entries, 1, m.RowUpper[i])
		for _, k := range append(changed, b.tighten(columns, entries, -1, -m.RowLower[i])...) {
			rows, _ := byColumn.Column(int(k))
			work -= len(rows)
			for _, other := range rows {
				if !queued[other] {
					queued[other], queue = true, append(queue, other)
				}
			}
		}
	}
	return b
}

// tighten applies sign · aᵀx ≤ side, and returns the columns whose intervals it has at least halved
// or given an end.
func (b box) tighten(columns []int32, entries []float64, sign, side float64) (changed []int32) {
	least := func(p int) float64 {
		return sign * entries[p] * check.PointedAt(sign*entries[p], b.lower[columns[p]], b.upper[columns[p]])
	}
	room, unbounded := arith.Term(side), 0
	for p := range columns {
		if term := least(p); arith.Finite(term) {
			room.Add(-term)
		} else {
			unbounded++
		}
	}
	for p, k := range columns {
		own, a := least(p), sign*entries[p]
		if !arith.Finite(own) && unbounded == 1 {
			own = 0
		} else if unbounded > 0 {
			continue
		}
		limit, end := (room.Value+own+accuracy.Zero*room.Size)/a, &b.upper[k]
		if a < 0 {
			end = &b.lower[k]
		}
		inside := limit >= b.lower[k] && limit <= b.upper[k] && arith.Finite(limit)
		if inside && math.Abs(*end-limit) >= (b.upper[k]-b.lower[k])/2 && limit != *end {
			*end, changed = limit, append(changed, k)
		}
	}
	return changed
}
