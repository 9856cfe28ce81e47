package dense

import (
	"math"
)

const (
	// Tile is the number of rows in a tile.
	Tile = 8
	// Padding is how many numbers a kernel may read past a panel's end.
	Padding = Tile * Tile
	// stripTiles is the height of the rows that are worked on together. At the
	// greatest width they fill a quarter of a second-level cache.
	stripTiles = 24
)

// Panel is a block of columns of a Cholesky factor. Its first Width rows are
// the diagonal block, of which only the lower triangle counts. Once factored,
// its diagonal holds the reciprocals of L's.
type Panel struct {
	Data  []float64 // whole tiles, and then Padding more numbers
	Width int
}

// Tiles returns the number of tiles that hold the given rows.
func Tiles(rows int) int { return int(uint(rows+Tile-1) / Tile) }

// RowOffset returns where row i starts in a panel of the given width. Its
// column j is Tile·j further on.
func RowOffset(i, width int) int { return (i&^(Tile-1))*width + i&(Tile-1) }

func (p Panel) stride() int { return p.Width * Tile }

// block returns the data from column j of tile t on.
func (p Panel) block(t, j int) []float64 { return p.Data[t*p.stride()+j*Tile:] }

// Pivot is the making of one diagonal entry of L.
type Pivot struct {
	Regularisation float64 // by which it is to be raised
	Found          float64 // its square before that
}

// Invert returns the reciprocal of the entry whose square was found to be d. Only
// rounding makes d negative, and then its size is the best measure of that rounding.
func (p *Pivot) Invert(d float64) float64 {
	p.Found = d
	raised := math.Abs(d) + p.Regularisation
	if raised == 0 {
		return 0 // an empty row drops out
	}
	return 1 / math.Sqrt(raised)
}

// FactorDiagonal factors the tiles that hold the diagonal block.
func (p Panel) FactorDiagonal(pivots []Pivot) {
	tiles := Tiles(p.Width)
	for t := range tiles {
		j := t * Tile
		cols := min(Tile, p.Width-j)
		p.subtractEarlier(t, tiles, j, cols)
		factorTile(p.block(t, j), pivots[j:j+cols])
		if t+1 < tiles {
			solveTiles(p.block(t+1, j), p.block(t, j), tiles-t-1, cols, p.stride())
		}
	}
}

// FactorBelow finishes the tiles [from, to), which lie below the factored
// diagonal block.
func (p Panel) FactorBelow(from, to int) {
	for ; from < to; from += stripTiles {
		end := min(to, from+stripTiles)
		for j := 0; j < p.Width; j += Tile {
			cols := min(Tile, p.Width-j)
			p.subtractEarlier(from, end, j, cols)
			solveTiles(p.block(from, j), p.block(j/Tile, j), end-from, cols, p.stride())
		}
	}
}

// subtractEarlier updates cols columns from j on, in the tiles [from, to), by
// the columns before j.
func (p Panel) subtractEarlier(from, to, j, cols int) {
	if j > 0 {
		product(p.block(from, j), p.block(from, 0), p.block(j/Tile, 0),
			j, to-from, cols, p.stride(), p.stride(), Tile, true)
	}
}

// factorTile factors the first len(pivots) columns of a diagonal tile.
func factorTile(tile []float64, pivots []Pivot) {
	for j := range pivots {
		column := (*[Tile]float64)(tile[j*Tile:])
		inverse := pivots[j].Invert(column[j])
		for i := range j {
			column[i] = 0
		}
		for i := j + 1; i < Tile; i++ {
			column[i] *= inverse
		}
		column[j] = inverse
		for k := j + 1; k < len(pivots); k++ {
			later, factor := (*[Tile]float64)(tile[k*Tile:]), column[k]
			for i := k; i < Tile; i++ {
				later[i] -= factor * column[i]
			}
		}
	}
}
