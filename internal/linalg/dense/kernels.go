package dense

import "math/bits"

// The Go twins of the assembly kernels. Each states the contract of its kind.
// A stride is the distance from one tile to the next.

// productGo sets C to ABᵀ, or subtracts that from it. A has the given number of
// tiles, B has cols rows within one tile, and both have depth columns.
func productGo(c, a, b []float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool) {
	for t := range tiles {
		rows := a[t*aTile:][:depth*Tile]
		for j := range cols {
			sums := combine(rows, b[j:], Tile)
			out := (*[Tile]float64)(c[t*cTile+j*cColumn:])
			if !subtract {
				*out = sums
				continue
			}
			for i, sum := range &sums {
				out[i] -= sum
			}
		}
	}
}

// combine sums the columns of one tile, each times a factor. The factors lie
// step apart. Eight named sums stay in registers, where an array would not.
func combine(tile, factors []float64, step int) [Tile]float64 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for k := 0; len(tile) >= Tile; tile, k = tile[Tile:], k+step {
		f := factors[k]
		s0 += tile[0] * f
		s1 += tile[1] * f
		s2 += tile[2] * f
		s3 += tile[3] * f
		s4 += tile[4] * f
		s5 += tile[5] * f
		s6 += tile[6] * f
		s7 += tile[7] * f
	}
	return [Tile]float64{s0, s1, s2, s3, s4, s5, s6, s7}
}

// scatterGo adds scale times column j of the strip to the panel's column that
// starts at columns[j], in the rows that the segments give.
func scatterGo(panel, strip []float64, segments []segment, columns []int, scale float64) {
	for _, s := range segments {
		from := int(s.source)
		for lanes := uint32(s.lanes); lanes != 0; lanes &= lanes - 1 {
			to := int(s.target) + bits.TrailingZeros32(lanes)
			for j, column := range columns {
				panel[to+column] += scale * strip[from+j*stripStride]
			}
			from++
		}
	}
}

// solveTilesGo sets X to X L⁻ᵀ, for the first cols columns of each tile. The
// diagonal tile holds L, with the reciprocals of its diagonal.
func solveTilesGo(x, diagonal []float64, tiles, cols, stride int) {
	for t := range tiles {
		tile := x[t*stride:]
		for j := range cols {
			sums := combine(tile[:j*Tile], diagonal[j:], Tile)
			out := (*[Tile]float64)(tile[j*Tile:])
			for i, sum := range &sums {
				out[i] = (out[i] - sum) * diagonal[j*Tile+j]
			}
		}
	}
}

// subMulVecGo subtracts Ax from y, for the first depth columns of A.
func subMulVecGo(y, a, x []float64, depth, tiles, stride int) {
	for t := range tiles {
		sums := combine(a[t*stride:][:depth*Tile], x, 1)
		out := (*[Tile]float64)(y[t*Tile:])
		for i, sum := range &sums {
			out[i] -= sum
		}
	}
}

// transMulVecGo sets y to Aᵀx, for eight columns of A.
func transMulVecGo(y *[Tile]float64, a, x []float64, tiles, stride int) {
	*y = [Tile]float64{}
	for t := range tiles {
		v := (*[Tile]float64)(x[t*Tile:])
		for j := range y {
			c := (*[Tile]float64)(a[t*stride+j*Tile:])
			y[j] += (c[0]*v[0] + c[1]*v[1] + c[2]*v[2] + c[3]*v[3]) + (c[4]*v[4] + c[5]*v[5] + c[6]*v[6] + c[7]*v[7])
		}
	}
}
