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
	f.applyUpdates(k, w, f.data[p.data:], from, to)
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
		f.applyUpdates(k, w, w.column, 0, len(column))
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
	team.Needs(f.workers, first, first+int(tasks))
	for spins := 0; f.progress[k].Load() < tasks; spins++ {
		team.Pause(spins)
	}
}

// applyUpdates subtracts from the rows [from, to) of panel k, which is stored
// in target, what earlier panels contribute.
func (f *Factor) applyUpdates(k int32, w *scratch, target []float64, from, to int) {
	p := &f.panels[k]
	rows := f.rowsOf(p)
	for _, link := range f.updatesOf(k) {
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
			f.raiseLifts(source, &u)
		}
		if source.thin {
			addThin(target, p.first, w.offsets, f.storage(source), &u)
		} else {
			u.Source = f.dense(source)
			w.updater.Add(target, p.first, w.offsets, &u)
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
func (f *Factor) raiseLifts(source *panel, u *dense.Update) {
	data, width := f.storage(source), int(source.width)
	for i := u.First; i < u.Last; i++ {
		row, sum := data[dense.RowOffset(i, width):], 0.0
		for j := range width {
			sum += row[j*dense.Tile] * row[j*dense.Tile]
		}
		f.pivots[u.Rows[i]].Lift += f.lift * sum
	}
}
