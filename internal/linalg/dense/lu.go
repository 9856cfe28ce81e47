package dense

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

const (
	// batch is how many columns are eliminated in one pass over L. Four tiles' worth
	// keeps the product from waiting for memory.
	batch = 4 * Tile
	// batchStrip is the tiles of L that a batch's products share while they are cached.
	batchStrip = 6
)

// LU is the factors of a square matrix with partial pivoting, in one panel. L has a
// unit diagonal, and the diagonal of U is kept apart.
type LU struct {
	Space *workspace.Space // which may be nil
	Panel
	// Rows has the given number of the row at each place.
	Rows    []int32
	placeOf []int32
	Pivots  []float64

	work, packed []float64
	taken        []int32
}

// Columns supplies the candidates of [LU.Factor]. It sets column[placeOf[i]] for each
// nonzero of a candidate in a row i.
type Columns func(candidate int, column []float64, placeOf []int32)

// Factor takes the candidates in order, and skips each whose part outside the span of
// the earlier ones is negligible. It returns those that it took, or nil if stop
// returned true. Columns of −I make up for a rank below n.
func (f *LU) Factor(n, candidates int, load Columns, negligible float64, stop func() bool) []int32 {
	f.reset(n)
	f.taken = workspace.Resized(f.Space, f.taken, n)
	taken := f.taken[:0]
	for first := 0; first < candidates && len(taken) < n; first += batch {
		if stop() {
			return nil
		}
		count, done := min(batch, candidates-first), len(taken)&^(Tile-1)
		columns := f.work[:count*f.Width]
		clear(columns)
		for k := range count {
			load(first+k, columns[k*f.Width:][:f.Width], f.placeOf)
		}
		f.eliminateBatch(columns, done)
		for k := 0; k < count && len(taken) < n; k++ {
			if f.pivotOn(columns[k*f.Width:], done, negligible) {
				taken = append(taken, int32(first+k))
			}
		}
	}
	for len(f.Pivots) < n {
		f.Pivots = append(f.Pivots, -1)
	}
	return taken
}

func (f *LU) reset(n int) {
	f.Width = Tiles(n) * Tile
	f.Data = workspace.Resized(f.Space, f.Data, f.Width*f.Width+Padding)
	clear(f.Data)
	f.work = workspace.Resized(f.Space, f.work, batch*f.Width+Padding)
	f.packed = workspace.Resized(f.Space, f.packed, batch*f.Width+Padding)
	f.Rows = workspace.Resized(f.Space, f.Rows, n)
	f.placeOf = workspace.Resized(f.Space, f.placeOf, n)
	f.Pivots = f.Pivots[:0]
	for i := range int32(n) {
		f.Rows[i], f.placeOf[i] = i, i
	}
}

// eliminateBatch applies the first done columns of L, which are whole tiles. The
// finished rows of each eight columns are packed side by side, as the product reads them.
func (f *LU) eliminateBatch(columns []float64, done int) {
	if done == 0 {
		return
	}
	width, count := f.Width, len(columns)/f.Width
	subtract := func(t, tiles, depth int) {
		for k := 0; k < count && depth > 0; k += Tile {
			product(columns[k*width+t*Tile:], f.block(t, 0), f.packed[k*width:],
				depth, tiles, min(Tile, count-k), f.stride(), Tile, width, true)
		}
	}
	for top := 0; top < done; top += Tile {
		subtract(top/Tile, 1, top)
		for k := range count {
			v := (*[Tile]float64)(columns[k*width+top:])
			lowerTile(v, f.block(top/Tile, top), Tile)
			for i, x := range v {
				f.packed[k&^(Tile-1)*width+(top+i)*Tile+k%Tile] = x
			}
		}
	}
	for t := done / Tile; t < width/Tile; t += batchStrip {
		subtract(t, min(batchStrip, width/Tile-t), done)
	}
}

// pivotOn finishes the first of some columns, to which the first done columns of L
// have been applied, and reports whether it has become the next column of the factors.
func (f *LU) pivotOn(columns []float64, done int, negligible float64) bool {
	x, k := columns[:f.Width], len(f.Pivots)
	f.lower(x, done, k)
	best, largest := k, 0.0
	for i, v := range x[k:] {
		if math.Abs(v) > largest {
			best, largest = k+i, math.Abs(v)
		}
	}
	if !(largest >= negligible && largest > 0) {
		return false
	}
	f.swapRows(k, best, columns)
	f.Pivots = append(f.Pivots, x[k])
	inverse := 1 / x[k]
	for i := k + 1; i < len(x); i++ {
		x[i] *= inverse
	}
	for t := range f.Width / Tile {
		*(*[Tile]float64)(f.block(t, k)) = [Tile]float64(x[t*Tile:])
	}
	return true
}

// swapRows swaps row k, which is the next to be pivoted, with a later one.
func (f *LU) swapRows(k, other int, columns []float64) {
	if k == other {
		return
	}
	a, b := f.Data[RowOffset(k, f.Width):], f.Data[RowOffset(other, f.Width):]
	for j := 0; j < k*Tile; j += Tile {
		a[j], b[j] = b[j], a[j]
	}
	for j := 0; j < len(columns); j += f.Width {
		columns[j+k], columns[j+other] = columns[j+other], columns[j+k]
	}
	f.Rows[k], f.Rows[other] = f.Rows[other], f.Rows[k]
	f.placeOf[f.Rows[k]], f.placeOf[f.Rows[other]] = int32(k), int32(other)
}
