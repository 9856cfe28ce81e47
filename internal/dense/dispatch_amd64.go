//go:build !purego

package dense

import "golang.org/x/sys/cpu"

// available lists the paths that this processor runs, fastest first.
func available() []path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []path{pathGo}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return []path{pathAVX512, pathAVX2, pathGo}
	}
	return []path{pathAVX2, pathGo}
}

func product(c, a, b []float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool) {
	switch active {
	case pathAVX512:
		productAVX512(&c[0], &a[0], &b[0], depth, tiles, cols, aTile, cTile, cColumn, subtract)
	case pathAVX2:
		productAVX2(&c[0], &a[0], &b[0], depth, tiles, cols, aTile, cTile, cColumn, subtract)
	default:
		productGo(c, a, b, depth, tiles, cols, aTile, cTile, cColumn, subtract)
	}
}

func scatter(panel, strip []float64, segments []segment, columns []int, scale float64) {
	switch active {
	case pathAVX512:
		scatterAVX512(&panel[0], &strip[0], &segments[0].source, len(segments), &columns[0], len(columns), scale)
	case pathAVX2:
		scatterAVX2(&panel[0], &strip[0], &segments[0].source, len(segments), &columns[0], len(columns), scale)
	default:
		scatterGo(panel, strip, segments, columns, scale)
	}
}

func solveTiles(x, diagonal []float64, tiles, cols, stride int) {
	switch active {
	case pathAVX512:
		solveTilesAVX512(&x[0], &diagonal[0], tiles, cols, stride)
	case pathAVX2:
		solveTilesAVX2(&x[0], &diagonal[0], tiles, cols, stride)
	default:
		solveTilesGo(x, diagonal, tiles, cols, stride)
	}
}

func subMulVec(y, a, x []float64, depth, tiles, stride int) {
	switch active {
	case pathAVX512:
		subMulVecAVX512(&y[0], &a[0], &x[0], depth, tiles, stride)
	case pathAVX2:
		subMulVecAVX2(&y[0], &a[0], &x[0], depth, tiles, stride)
	default:
		subMulVecGo(y, a, x, depth, tiles, stride)
	}
}

func transMulVec(y *[Tile]float64, a, x []float64, tiles, stride int) {
	switch active {
	case pathAVX512:
		transMulVecAVX512(y, &a[0], &x[0], tiles, stride)
	case pathAVX2:
		transMulVecAVX2(y, &a[0], &x[0], tiles, stride)
	default:
		transMulVecGo(y, a, x, tiles, stride)
	}
}
