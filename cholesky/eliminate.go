package cholesky

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// eliminate turns the rows [from, to) of the assembled panel k into those of L.
// from is 0 or a tile boundary below the diagonal block.
func (f *Factor) eliminate(k int32, w *scratch, from, to int) {
	p := &f.panels[k]
	if p.thin {
		f.eliminateThin(k, w)
		return
	}
	own := destination{f.data[p.data:], f.pivots[p.first:], from, to}
	f.applyUpdates(p, w, own, f.addPartials(k, own))
	block, below := f.dense(p), from/dense.Tile
	if from == 0 {
		block.FactorDiagonal(f.pivots[p.first:])
		below = dense.Tiles(block.Width)
	} else {
		f.await(k, 1) // the others of its tasks end only after the diagonal one
	}
	block.FactorBelow(below, dense.Tiles(to))
}

func (f *Factor) eliminateThin(k int32, w *scratch) {
	p := &f.panels[k]
	column := f.storage(p)
	if len(f.updatesOf(k)) > 0 { // the kernels write whole tiles, so not in place
		copy(w.column, column)
		own := destination{w.column, f.pivots[p.first:], 0, len(column)}
		f.applyUpdates(p, w, own, f.addPartials(k, own))
		copy(column, w.column)
	}
	inverse := f.pivots[p.first].Invert(column[0])
	for i := range column {
		column[i] *= inverse
	}
	column[0] = inverse
}

// await waits until the given number of panel k's tasks are done.
func (f *Factor) await(k, tasks int32) {
	first := int(f.plan.firstTask[k])
	team.Needs(first, first+int(tasks))
	for spins := 0; f.progress[k].Load() < tasks; spins++ {
		team.Pause(spins)
	}
}

// destination is where the rows [from, to) of a panel are being added up.
type destination struct {
	data     []float64
	pivots   []dense.Pivot
	from, to int
}

// applyUpdates subtracts from some rows of p what earlier panels contribute.
func (f *Factor) applyUpdates(p *panel, w *scratch, d destination, updates []update) {
	rows, from, to := f.rowsOf(p), d.from, d.to
	for _, link := range updates {
		source := &f.panels[link.source]
		u := dense.Update{
			Rows: f.rowsOf(source), First: int(link.first), Last: int(link.last), Scale: float64(-source.sign * p.sign),
		}
		u.From, u.To = u.First, len(u.Rows)
		if from > 0 {
			u.From, _ = slices.BinarySearch(u.Rows, rows[from])
		}
		if to < len(rows) {
			u.To, _ = slices.BinarySearch(u.Rows, rows[to])
		}
		if u.From == u.To {
			continue
		}
		if source.top {
			f.await(link.source, f.plan.pieces[link.source])
		}
		if from == 0 && source.sign != p.sign {
			f.raiseLifts(d.pivots, p.first, source, &u)
		}
		if source.thin {
			addThin(d.data, p.first, w.offsets, f.storage(source), &u)
		} else {
			u.Source = f.dense(source)
			w.updater.Add(d.data, p.first, w.offsets, &u)
		}
	}
}

// addThin is [dense.Updater.Add] for a source that is a single short column.
func addThin(target []float64, origin int32, offsets []int32, source []float64, u *dense.Update) {
	for j := u.First; j < u.Last; j++ {
		column, scale := target[(u.Rows[j]-origin)*dense.Tile:], u.Scale*source[j]
		for i := max(j, u.From); i < u.To; i++ {
			column[offsets[u.Rows[i]]] += scale * source[i]
		}
	}
}

// raiseLifts allows for an update from a panel of the other sign, which adds
// to the pivots and so to their rounding.
func (f *Factor) raiseLifts(pivots []dense.Pivot, origin int32, source *panel, u *dense.Update) {
	data, width := f.storage(source), int(source.width)
	for i := u.First; i < u.Last; i++ {
		row, sum := data[dense.RowOffset(i, width):], 0.0
		for j := range width {
			sum += row[j*dense.Tile] * row[j*dense.Tile]
		}
		pivots[u.Rows[i]-origin].Regularisation += f.pivotShare * sum
	}
}
