package presolve

import (
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// load copies the model, and measures its rows.
func (p *presolver) load(m *lp.Model) {
	a := m.A.RawMatrix()
	// Once each nonzero knows its place in its row, the columns are independent.
	place, rowStart := make([]int32, len(a.Ind)), make([]int, len(p.rows)+1)
	for k, i := range a.Ind {
		if a.Data[k] != 0 {
			place[k] = int32(rowStart[i+1])
			rowStart[i+1]++
		}
	}
	for i := range p.rows {
		rowStart[i+1] += rowStart[i]
	}
	p.size.Nonzeros = rowStart[len(p.rows)]
	byRow, byColumn := make([]entry, p.size.Nonzeros), make([]entry, len(a.Ind))
	p.share(len(p.cols), func(j int32) {
		from, to := a.Indptr[j], a.Indptr[j+1]
		c := column{
			entries: byColumn[from:from:to], interval: interval{m.ColLower[j], m.ColUpper[j]},
			cost: m.Sense.Sign() * m.Cost[j],
		}
		for k := from; k < to; k++ {
			if i, value := a.Ind[k], a.Data[k]; value != 0 {
				byRow[rowStart[i]+int(place[k])] = entry{j, int32(len(c.entries)), value}
				c.entries = append(c.entries, entry{int32(i), place[k], value})
				c.lock(interval{m.RowLower[i], m.RowUpper[i]}, value, 1)
			}
		}
		if m.Q != nil {
			_, products := csc.Entries(m.Q, int(j))
			c.quadratic = len(products) > 0
		}
		p.cols[j] = c
	})
	p.share(len(p.rows), func(i int32) {
		r, from, to := &p.rows[i], rowStart[i], rowStart[i+1]
		r.entries, r.interval, r.changes = byRow[from:to:to], interval{m.RowLower[i], m.RowUpper[i]}, int32(to-from)
		for _, e := range r.entries { // the model's bounds lie closer together than the columns' do
			r.activity.add(e.value, interval{m.ColLower[e.index], m.ColUpper[e.index]})
		}
		r.summed = true
	})
}

// share calls body for each of the rows or each of the columns, on all cores. A rule's search
// can run so, but not its changes, which the history must have in one order.
func (p *presolver) share(count int, body func(k int32)) {
	team.Spans(p.workers, count, p.size.Nonzeros, func(from, to, _ int) {
		for k := from; k < to; k++ {
			body(int32(k))
		}
	})
}
