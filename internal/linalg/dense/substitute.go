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
		forwardTile((*[Tile]float64)(x[first:]), (*[Tile * Tile]float64)(p.block(t, first)), p.Width-first)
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
func (p Panel) BackwardDiagonal(x []float64) { p.backward(x, Tiles(p.Width)) }

// Backward is [Panel.BackwardBelow] and [Panel.BackwardDiagonal] for a panel of the
// given tiles. It takes a short one in a single pass.
func (p Panel) Backward(x []float64, tiles int) {
	if tiles > streams {
		p.BackwardBelow(x, x, Tiles(p.Width), tiles)
		tiles = Tiles(p.Width)
	}
	p.backward(x, tiles)
}

func (p Panel) backward(x []float64, tiles int) {
	for t := Tiles(p.Width) - 1; t >= 0; t-- {
		first := t * Tile
		var sums [Tile]float64
		if t+1 < tiles {
			transMulVec(&sums, p.block(t+1, first), x[first+Tile:], tiles-t-1, p.stride())
		}
		backwardTile((*[Tile]float64)(x[first:]), &sums, (*[Tile * Tile]float64)(p.block(t, first)), p.Width-first)
	}
}
