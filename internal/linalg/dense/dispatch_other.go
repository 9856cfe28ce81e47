//go:build !(amd64 || arm64) || purego

package dense

func product(c, a, b []float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool) {
	productGo(c, a, b, depth, tiles, cols, aTile, cTile, cColumn, subtract)
}

func scatter(panel, strip []float64, segments []segment, columns []int, scale float64) {
	scatterGo(panel, strip, segments, columns, scale)
}

func solveTiles(x, diagonal []float64, tiles, cols, stride int) {
	solveTilesGo(x, diagonal, tiles, cols, stride)
}

func subMulVec(y, a, x []float64, depth, tiles, stride int) {
	subMulVecGo(y, a, x, depth, tiles, stride)
}

func transMulVec(y *[Tile]float64, a, x []float64, tiles, stride int) {
	transMulVecGo(y, a, x, tiles, stride)
}

// Prefetch has no twin in Go.
func Prefetch([]float64) {}
