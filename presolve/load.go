package presolve

import (
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// load copies the model, and measures its rows.
func (p *presolver) load(m *lp.Model) {
	a := m.A.RawMatrix()
	var space workspace.Space
	defer space.Close()
	// Once each nonzero knows its place in its row, the columns are independent.
	place, lengths := workspace.Unset[int32](&space, len(a.Ind)), workspace.Make[int32](&space, len(p.rows))
	for k, i := range a.Ind {
		if place[k] = lengths[i]; a.Data[k] != 0 {
			lengths[i]++
		}
	}
	heads, end := workspace.Unset[rowHead](&space, len(p.rows)), len(a.Ind) // the columns come first in the store
	for i, length := range lengths {
		heads[i] = rowHead{int32(end), interval{m.RowLower[i], m.RowUpper[i]}.finiteSides()}
		end += int(length)
	}
	p.size.Nonzeros = end - len(a.Ind)
	p.store = workspace.Unset[entry](p.space, end+end/entriesPerSpare)[:end]
	p.share(len(p.cols), func(j int32) { p.loadColumn(j, place, heads) })
	p.share(len(p.rows), func(i int32) {
		r := &p.rows[i]
		*r = row{
			line: line{int(heads[i].start), lengths[i], lengths[i]}, interval: interval{m.RowLower[i], m.RowUpper[i]},
			finite: heads[i].finite, changes: lengths[i], summed: true,
		}
		for _, e := range p.entries(r.line) { // the model's bounds lie closer together than the columns' do
			r.activity.add(e.value, interval{m.ColLower[e.index], m.ColUpper[e.index]})
			if r.activity.isWiderThan(1) {
				break
			}
		}
	})
}

// rowHead is what loading a column needs of a row.
type rowHead struct {
	start  int32
	finite finiteSides
}

func (p *presolver) loadColumn(j int32, place []int32, heads []rowHead) {
	m, store := p.original, p.store
	rows, values := csc.Entries(m.A, int(j))
	from := m.A.RawMatrix().Indptr[j]
	c := &p.cols[j]
	*c = column{
		line: line{start: from, room: int32(len(rows))}, interval: interval{m.ColLower[j], m.ColUpper[j]},
		cost: m.Sense.Sign() * m.Cost[j],
	}
	place, length := place[from:][:len(rows)], 0
	for k, value := range values[:len(rows)] {
		if head := heads[rows[k]]; value != 0 {
			store[head.start+place[k]] = entry{j, int32(length), value}
			store[from+length] = entry{int32(rows[k]), place[k], value}
			length++
			c.lock(head.finite, value, 1)
		}
	}
	c.length = int32(length)
	if m.Q != nil {
		_, products := csc.Entries(m.Q, int(j))
		c.quadratic = len(products) > 0
	}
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
