package dense

// In these substitutions, x has an entry for each row of the panel's tiles.

// ForwardDiagonal solves with the diagonal block for the first Width entries
// of x, and updates the other entries that share its tiles.
func (p Panel) ForwardDiagonal(x []float64) {
	for first := 0; first < p.Width; first += Tile {
		t := first / Tile
		if t > 0 {
			subMulVec(x[first:], p.block(t, 0), x, first, 1, p.stride())
		}
		v, tile := (*[Tile]float64)(x[first:]), p.block(t, first)
		for j := range min(Tile, p.Width-first) {
			column := (*[Tile]float64)(tile[j*Tile:])
			solved := v[j] * column[j]
			// The entries above the diagonal are zero, so the whole column can be used.
			v[0] -= column[0] * solved
			v[1] -= column[1] * solved
			v[2] -= column[2] * solved
			v[3] -= column[3] * solved
			v[4] -= column[4] * solved
			v[5] -= column[5] * solved
			v[6] -= column[6] * solved
			v[7] -= column[7] * solved
			v[j] = solved
		}
	}
}

// ForwardBelow subtracts from x, in the tiles [from, to), their product with
// the solved entries.
func (p Panel) ForwardBelow(x []float64, from, to int) {
	if from < to {
		subMulVec(x[from*Tile:], p.block(from, 0), x, p.Width, to-from, p.stride())
	}
}

// BackwardBelow subtracts from y, which has Width entries, the transposed
// product of the tiles [from, to) with x.
func (p Panel) BackwardBelow(y, x []float64, from, to int) {
	var sums [Tile]float64
	for ; from < to; from += streams {
		for j := 0; j < p.Width; j += Tile {
			transMulVec(&sums, p.block(from, j), x[from*Tile:], min(streams, to-from), p.stride())
			for k := range min(Tile, p.Width-j) {
				y[j+k] -= sums[k]
			}
		}
	}
}

// BackwardDiagonal solves with the transposed diagonal block for the first
// Width entries of x, given the other entries that share its tiles.
func (p Panel) BackwardDiagonal(x []float64) {
	tiles := Tiles(p.Width)
	for t := tiles - 1; t >= 0; t-- {
		first := t * Tile
		var sums [Tile]float64
		if t+1 < tiles {
			transMulVec(&sums, p.block(t+1, first), x[first+Tile:], tiles-t-1, p.stride())
		}
		v, tile := (*[Tile]float64)(x[first:]), p.block(t, first)
		for j := min(Tile, p.Width-first) - 1; j >= 0; j-- {
			column := (*[Tile]float64)(tile[j*Tile:])
			rest := v[j] - sums[j]
			for i := Tile - 1; i > j; i-- {
				rest -= column[i] * v[i]
			}
			v[j] = rest * column[j]
		}
	}
}
