package main

const (
	tile      = 8
	tileBytes = tile * wordBytes
	parts     = tile / 2 // vectors in a tile's column

	// The layout of dense.segment, and the distance between a strip's columns.
	segmentSource, segmentTarget, segmentLanes, segmentBytes = 0, 4, 8, 12
	stripBytes                                               = 25 * tileBytes
)

func (a *assembler) dense() {
	for _, kernel := range []func(){a.product, a.scatter, a.solveTiles, a.subMulVec, a.transMulVec, a.prefetch} {
		kernel()
		a.line("RET")
	}
}

// product keeps one tile by four columns of C in 16 registers, which is as many sums as four
// pipelines of latency four can have in flight. A step of depth is 16 multiply-adds of two
// lanes, for three loads of two vectors.
func (a *assembler) product() {
	const width = 4
	a.function("productNEON", "c, a, b *float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool", "")
	firstC, firstA, cols := a.parameter("c"), a.parameter("a"), a.parameter("cols")
	aTile, cTile, cColumn, subtracts := a.bytes("aTile"), a.bytes("cTile"), a.bytes("cColumn"), a.newRegister()
	a.line("MOVBU ?, ?", a.slot("subtract"), subtracts)
	a.repeat(a.parameter("tiles"), 1, func() {
		c, done := a.copyOf(firstC), a.newLabel("done")
		for first := 0; first < tile; first += width {
			a.line("CMP $?, ?", number(first), cols)
			a.line("BLE ?", done)
			a.scope(func() {
				sums := a.productSums(a.copyOf(firstA), first, width)
				a.unrolled(cols, first, first+width, func(j int) {
					column, plain := sums[(j-first)*parts:][:parts], a.newLabel("plain")
					a.line("CBZ ?, ?", subtracts, plain)
					for part, old := range a.load(parts, c, 0) {
						a.do(subtract, column[part], old, column[part])
					}
					a.label(plain)
					a.store(column, c, 0)
					a.line("ADD ?, ?", cColumn, c)
				})
			})
		}
		a.label(done)
		a.line("ADD ?, ?", aTile, firstA)
		a.line("ADD ?, ?", cTile, firstC)
	})
}

func (a *assembler) productSums(rows register, first, width int) []vector {
	sums, b, depth := a.zeros(width*parts), a.parameter("b"), a.parameter("depth")
	for _, steps := range []int{4, 1} {
		a.repeat(depth, steps, func() {
			for k := range steps {
				a.scope(func() {
					column, factors := a.load(parts, rows, k*tileBytes), a.load(width/2, b, k*tileBytes+first*wordBytes)
					for n, sum := range sums {
						a.doByLane(mulAdd, sum, column[n%parts], factors, n/parts)
					}
				})
			}
			a.advance(rows, steps*tileBytes)
			a.advance(b, steps*tileBytes)
		})
	}
	return sums
}

// scatter adds a full tile as vectors, and any other row by row.
func (a *assembler) scatter() {
	a.function("scatterNEON",
		"panel, strip *float64, segments *int32, count int, columns *int, cols int, scale float64", "")
	panel, strip, segments := a.parameter("panel"), a.parameter("strip"), a.parameter("segments")
	columns, cols, scale := a.parameter("columns"), a.parameter("cols"), a.scalar("scale")
	a.repeat(a.parameter("count"), 1, func() {
		from, to, lanes, row := a.newRegister(), a.newRegister(), a.newRegister(), a.newRegister()
		a.line("MOVW ?(?), ?", number(segmentSource), segments, from)
		a.line("MOVW ?(?), ?", number(segmentTarget), segments, to)
		a.line("MOVW ?(?), ?", number(segmentLanes), segments, lanes)
		a.line("ADD ?<<3, ?, ?", from, strip, from)
		a.line("ADD ?<<3, ?, ?", to, panel, to)
		eachColumn := func(to register, add func(source, target register)) {
			a.unrolled(cols, 0, tile, func(j int) {
				source, target := a.newRegister(), a.newRegister()
				a.line("ADD $?, ?, ?", number(j*stripBytes), from, source)
				a.line("MOVD ?(?), ?", number(j*wordBytes), columns, target)
				a.line("ADD ?<<3, ?, ?", target, to, target)
				add(source, target)
			})
		}
		partial, end := a.newLabel("partial"), a.newLabel("scattered")
		a.line("CMP $?, ?", number(1<<tile-1), lanes)
		a.line("BNE ?", partial)
		eachColumn(to, func(source, target register) {
			sums := a.load(parts, target, 0)
			for part, v := range a.load(parts, source, 0) {
				a.do(mulAdd, sums[part], v, scale)
			}
			a.store(sums, target, 0)
		})
		a.line("B ?", end)

		a.label(partial)
		a.line("RBIT ?, ?", lanes, row)
		a.line("CLZ ?, ?", row, row)
		a.line("ADD ?<<3, ?, ?", row, to, row)
		eachColumn(row, func(source, target register) {
			sum, v := a.newVector(), a.newVector()
			a.line("FMOVD (?), F?", source, v)
			a.line("FMOVD (?), F?", target, sum)
			a.line("FMADDD F?, F?, F?, F?", scale, sum, v, sum)
			a.line("FMOVD F?, (?)", sum, target)
		})
		a.advance(from, wordBytes)
		a.line("SUB $1, ?, ?", lanes, row)
		a.line("ANDS ?, ?", row, lanes)
		a.line("BNE ?", partial)
		a.label(end)
		a.advance(segments, segmentBytes)
	})
}

// solveTiles takes half a tile at a time, so that its solved columns stay in registers.
func (a *assembler) solveTiles() {
	const half = parts / 2
	a.function("solveTilesNEON", "x, diagonal *float64, tiles, cols, stride int", "")
	x, diagonal, cols, stride := a.parameter("x"), a.parameter("diagonal"), a.parameter("cols"), a.bytes("stride")
	a.repeat(a.parameter("tiles"), 1, func() {
		solved, entry := a.newVectors(tile*half), a.newVectors(1)
		for offset := 0; offset < tileBytes; offset += half * vectorBytes {
			a.unrolled(cols, 0, tile, func(j int) {
				column := a.load(half, x, j*tileBytes+offset)
				for k := range j + 1 {
					a.line("FMOVD ?(?), F?", number(k*tileBytes+j*wordBytes), diagonal, entry[0])
					for part, v := range column {
						if k < j {
							a.doByLane(mulSubtract, v, solved[k*half+part], entry, 0)
						} else {
							a.doByLane(multiply, solved[j*half+part], v, entry, 0)
						}
					}
				}
				a.store(solved[j*half:][:half], x, j*tileBytes+offset)
			})
		}
		a.line("ADD ?, ?", stride, x)
	})
}

// subMulVec has two sums for each vector in flight, which is all that its loads can feed.
func (a *assembler) subMulVec() {
	const chains = 2
	a.function("subMulVecNEON", "y, a, x *float64, depth, tiles, stride int", "")
	y, first, stride := a.parameter("y"), a.parameter("a"), a.bytes("stride")
	a.repeat(a.parameter("tiles"), 1, func() {
		rows, x, depth, sums := a.copyOf(first), a.parameter("x"), a.parameter("depth"), a.zeros(chains*parts)
		for _, steps := range []int{chains, 1} {
			a.repeat(depth, steps, func() {
				factors, move := a.newVectors(1), map[int]string{1: "FMOVD", chains: "FMOVQ"}[steps]
				a.line(move+".P ?(?), F?", number(steps*wordBytes), x, factors[0])
				for n, v := range a.load(steps*parts, rows, 0) {
					a.doByLane(mulAdd, sums[n], v, factors, n/parts)
				}
				a.advance(rows, steps*tileBytes)
			})
		}
		old := a.load(parts, y, 0)
		for part, v := range old {
			a.do(add, sums[part], sums[part], sums[parts+part])
			a.do(subtract, v, v, sums[part])
		}
		a.store(old, y, 0)
		a.line("ADD ?, ?", stride, first)
		a.advance(y, tileBytes)
	})
}

func (a *assembler) transMulVec() {
	a.function("transMulVecNEON", "y *[8]float64, a, x *float64, tiles, stride int", "")
	rows, x, stride, sums := a.parameter("a"), a.parameter("x"), a.bytes("stride"), a.zeros(tile)
	a.repeat(a.parameter("tiles"), 1, func() {
		factors := a.load(parts, x, 0)
		for j, sum := range sums {
			a.scope(func() {
				for part, v := range a.load(parts, rows, j*tileBytes) {
					a.do(mulAdd, sum, v, factors[part])
				}
			})
		}
		a.line("ADD ?, ?", stride, rows)
		a.advance(x, tileBytes)
	})
	for part := range parts {
		a.do(addPairs, sums[part], sums[2*part], sums[2*part+1])
	}
	a.store(sums[:parts], a.parameter("y"), 0)
}

func (a *assembler) prefetch() {
	a.function("prefetchLines", "first *float64, lines int", "")
	line := a.parameter("first")
	a.repeat(a.parameter("lines"), 1, func() {
		a.line("PRFM (?), PLDL2KEEP", line)
		a.advance(line, tileBytes)
	})
}
