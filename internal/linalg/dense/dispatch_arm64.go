//go:build !purego

package dense

import "github.com/lpabo/lpabo/internal/base/isa"

func product(c, a, b []float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool) {
	if isa.Active == isa.NEON {
		productNEON(&c[0], &a[0], &b[0], depth, tiles, cols, aTile, cTile, cColumn, subtract)
	} else {
		productGo(c, a, b, depth, tiles, cols, aTile, cTile, cColumn, subtract)
	}
}

func scatter(panel, strip []float64, segments []segment, columns []int, scale float64) {
	if isa.Active == isa.NEON {
		scatterNEON(&panel[0], &strip[0], &segments[0].source, len(segments), &columns[0], len(columns), scale)
	} else {
		scatterGo(panel, strip, segments, columns, scale)
	}
}

func solveTiles(x, diagonal []float64, tiles, cols, stride int) {
	if isa.Active == isa.NEON {
		solveTilesNEON(&x[0], &diagonal[0], tiles, cols, stride)
	} else {
		solveTilesGo(x, diagonal, tiles, cols, stride)
	}
}

func subMulVec(y, a, x []float64, depth, tiles, stride int) {
	if isa.Active == isa.NEON {
		subMulVecNEON(&y[0], &a[0], &x[0], depth, tiles, stride)
	} else {
		subMulVecGo(y, a, x, depth, tiles, stride)
	}
}

func transMulVec(y *[Tile]float64, a, x []float64, tiles, stride int) {
	if isa.Active == isa.NEON {
		transMulVecNEON(y, &a[0], &x[0], tiles, stride)
	} else {
		transMulVecGo(y, a, x, tiles, stride)
	}
}
