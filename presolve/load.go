package presolve

import (
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// The store has one spare entry in entriesPerSpare, which is enough for most models' substitutions.
const entriesPerSpare = 2

// load copies the model, and measures its rows.
func (p *presolver) load(m *lp.Model) {
	a := m.A.RawMatrix()
	// Once each nonzero knows its place in its row, the columns are independent.
	var space workspace.Space
	defer space.Close()
	place, rowStart := workspace.Unset[int32](&space, len(a.Ind)), workspace.Make[int](&space, len(p.rows)+1)
	for k, i := range a.Ind {
		if a.Data[k] != 0 {
			place[k] = int32(rowStart[i+1])
			rowStart[i+1]++
		}
	}
	rowStart[0] = len(a.Ind) // the columns come first in the store
	for i := range p.rows {
		rowStart[i+1] += rowStart[i]
	}
	end := rowStart[len(p.rows)]
	p.size.Nonzeros = end - len(a.Ind)
	p.store = workspace.Unset[entry](p.space, end+end/entriesPerSpare)[:end]
	p.share(len(p.cols), func(j int32) {
		from, to := a.Indptr[j], a.Indptr[j+1]
		c := column{
			line: line{start: from, room: int32(to - from)}, interval: interval{m.ColLower[j], m.ColUpper[j]},
			cost: m.Sense.Sign() * m.Cost[j],
		}
		for k := from; k < to; k++ {
			if i, value := a.Ind[k], a.Data[k]; value != 0 {
				p.store[rowStart[i]+int(place[k])] = entry{j, c.length, value}
				p.store[from+c.len()] = entry{int32(i), place[k], value}
				c.length++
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
		length := int32(rowStart[i+1] - rowStart[i])
		r := &p.rows[i]
		*r = row{
			line: line{rowStart[i], length, length}, interval: interval{m.RowLower[i], m.RowUpper[i]},
			changes: length, summed: true,
		}
		for _, e := range p.entries(r.line) { // the model's bounds lie closer together than the columns' do
			r.activity.add(e.value, interval{m.ColLower[e.index], m.ColUpper[e.index]})
		}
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
