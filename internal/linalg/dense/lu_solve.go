package dense

// In these substitutions x has Width entries, of which those past the matrix are 0.
// inverse has the reciprocals of the pivots, and a 0 there makes the result 0.

// streams is the tiles that are read side by side: as many as a prefetcher follows.
const streams = 16

// Lower replaces x by L⁻¹x.
func (f *LU) Lower(x []float64) { f.lower(x, firstNonzero(x)&^(Tile-1), len(f.Pivots)) }

func firstNonzero(x []float64) (k int) {
	for k < len(x) && x[k] == 0 {
		k++
	}
	return k
}

// lower applies the columns [from, to) of L. from is the start of a tile.
func (f *LU) lower(x []float64, from, to int) {
	top := from
	for ; top < to; top += Tile {
		if top > from {
			subMulVec(x[top:], f.block(top/Tile, from), x[from:], top-from, 1, f.stride())
		}
		lowerTile((*[Tile]float64)(x[top:]), f.block(top/Tile, top), min(Tile, to-top))
	}
	if top < f.Width && from < to {
		subMulVec(x[top:], f.block(top/Tile, from), x[from:], to-from, (f.Width-top)/Tile, f.stride())
	}
}

// lowerTile applies the first cols columns of a diagonal tile of L.
func lowerTile(v *[Tile]float64, tile []float64, cols int) {
	for j := range cols {
		column, solved := (*[Tile]float64)(tile[j*Tile:]), v[j]
		for i := j + 1; i < Tile; i++ {
			v[i] -= column[i] * solved
		}
	}
}

// Upper replaces x by U⁻¹x.
func (f *LU) Upper(x, inverse []float64) {
	n := len(f.Pivots)
	for n > 0 && x[n-1] == 0 {
		n--
	}
	for top := (Tiles(n) - 1) * Tile; top >= 0; top -= Tile {
		if next := top + Tile; next < n {
			subMulVec(x[top:], f.block(top/Tile, next), x[next:], n-next, 1, f.stride())
		}
		v, tile := (*[Tile]float64)(x[top:]), f.block(top/Tile, top)
		for j := min(Tile, n-top) - 1; j >= 0; j-- {
			column, solved := (*[Tile]float64)(tile[j*Tile:]), v[j]*inverse[top+j]
			v[j] = solved
			for i := range j {
				v[i] -= column[i] * solved
			}
		}
	}
}

// subtractTransposed subtracts from the eight entries of x from j on the products of
// those columns with x, over the tiles [from, to).
func (f *LU) subtractTransposed(x []float64, j, from, to int) {
	if from >= to {
		return
	}
	var sums [Tile]float64
	transMulVec(&sums, f.block(from, j), x[from*Tile:], to-from, f.stride())
	v := (*[Tile]float64)(x[j:])
	for k, sum := range &sums {
		v[k] -= sum
	}
}

// UpperTransposed replaces x by U⁻ᵀx.
func (f *LU) UpperTransposed(x, inverse []float64) {
	n, tiles := len(f.Pivots), f.Width/Tile
	for from := firstNonzero(x) / Tile; from < tiles; from += streams {
		to := min(from+streams, tiles)
		for t := from; t < tiles; t++ {
			top := t * Tile
			f.subtractTransposed(x, top, from, min(t, to))
			if t >= to {
				continue
			}
			v, tile := (*[Tile]float64)(x[top:]), f.block(t, top)
			for j := range min(Tile, n-top) {
				column, rest := (*[Tile]float64)(tile[j*Tile:]), v[j]
				for i := range j {
					rest -= column[i] * v[i]
				}
				v[j] = rest * inverse[top+j]
			}
		}
	}
}

// LowerTransposed replaces x by L⁻ᵀx.
func (f *LU) LowerTransposed(x []float64) {
	for to := f.Width / Tile; to > 0; to -= streams {
		from := max(0, to-streams)
		for t := to - 1; t >= 0; t-- {
			top := t * Tile
			f.subtractTransposed(x, top, max(t+1, from), to)
			if t < from {
				continue
			}
			v, tile := (*[Tile]float64)(x[top:]), f.block(t, top)
			for j := Tile - 2; j >= 0; j-- {
				column, rest := (*[Tile]float64)(tile[j*Tile:]), v[j]
				for i := Tile - 1; i > j; i-- {
					rest -= column[i] * v[i]
				}
				v[j] = rest
			}
		}
	}
}
