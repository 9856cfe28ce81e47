//go:build !purego

package dense

import "github.com/lpabo/lpabo/internal/base/isa"

func product(c, a, b []float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool) {
	switch isa.Active {
	case isa.AVX512:
		productAVX512(&c[0], &a[0], &b[0], depth, tiles, cols, aTile, cTile, cColumn, subtract)
	case isa.AVX2:
		productAVX2(&c[0], &a[0], &b[0], depth, tiles, cols, aTile, cTile, cColumn, subtract)
	default:
		productGo(c, a, b, depth, tiles, cols, aTile, cTile, cColumn, subtract)
	}
}

func scatter(panel, strip []float64, segments []segment, columns []int, scale float64) {
	switch isa.Active {
	case isa.AVX512:
		scatterAVX512(&panel[0], &strip[0], &segments[0].source, len(segments), &columns[0], len(columns), scale)
	case isa.AVX2:
		scatterAVX2(&panel[0], &strip[0], &segments[0].source, len(segments), &columns[0], len(columns), scale)
	default:
		scatterGo(panel, strip, segments, columns, scale)
	}
}

func solveTiles(x, diagonal []float64, tiles, cols, stride int) {
	switch isa.Active {
	case isa.AVX512:
		solveTilesAVX512(&x[0], &diagonal[0], tiles, cols, stride)
	case isa.AVX2:
		solveTilesAVX2(&x[0], &diagonal[0], tiles, cols, stride)
	default:
		solveTilesGo(x, diagonal, tiles, cols, stride)
	}
}

func subMulVec(y, a, x []float64, depth, tiles, stride int) {
	switch isa.Active {
	case isa.AVX512:
		subMulVecAVX512(&y[0], &a[0], &x[0], depth, tiles, stride)
	case isa.AVX2:
		subMulVecAVX2(&y[0], &a[0], &x[0], depth, tiles, stride)
	default:
		subMulVecGo(y, a, x, depth, tiles, stride)
	}
}

func transMulVec(y *[Tile]float64, a, x []float64, tiles, stride int) {
	switch isa.Active {
	case isa.AVX512:
		transMulVecAVX512(y, &a[0], &x[0], tiles, stride)
	case isa.AVX2:
		transMulVecAVX2(y, &a[0], &x[0], tiles, stride)
	default:
		transMulVecGo(y, a, x, tiles, stride)
	}
}
