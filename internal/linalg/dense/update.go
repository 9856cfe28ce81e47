package dense

// stripStride is the distance between a strip's columns. The spare tile lets a
// kernel read a whole vector at any row, and keeps the columns in different
// cache sets. The generator in _asm has the same number.
const stripStride = (stripTiles + 1) * Tile

// segment maps consecutive rows of a strip into one tile of a panel.
type segment struct {
	source int32 // the first row, in the strip
	target int32 // where the tile starts, in the panel
	lanes  int32 // a bit for each row of the tile that receives one
}

// Updater is the workspace of [Updater.Add].
type Updater struct {
	strip    [Tile * stripStride]float64
	segments [stripTiles*Tile + 1]segment
	columns  [Tile]int
}

// Update describes what a factored panel contributes to a later one: the
// product of its rows [From, To) with the transpose of its rows [First, Last).
type Update struct {
	Source      Panel
	Rows        []int32 // the index in the matrix of each of the source's rows
	First, Last int     // the rows whose indices are the target's columns
	From, To    int
	Scale       float64
}

// Add adds an update to the lower triangle of target, whose first column has
// the index origin in the matrix. offsets maps an index to its RowOffset there.
// It leaves anything above the diagonal.
func (w *Updater) Add(target []float64, origin int32, offsets []int32, u *Update) {
	width := u.Source.Width
	for from := u.From; from < u.To; {
		top := from / Tile
		to := min(u.To, (top+stripTiles)*Tile)
		segments := w.aim(u.Rows[from:to], from%Tile, offsets)
		for first := u.First; first < min(u.Last, to); {
			t := max(top, first/Tile) // tiles above hold only the upper triangle
			last := min(u.Last, first/Tile*Tile+Tile)
			for len(segments) > 1 && int(segments[1].source) <= first-top*Tile {
				segments = segments[1:]
			}
			columns := w.columns[:last-first]
			for k := range columns {
				columns[k] = int(u.Rows[first+k]-origin) * Tile
			}
			product(w.strip[(t-top)*Tile:], u.Source.block(t, 0), u.Source.Data[RowOffset(first, width):],
				width, Tiles(to)-t, len(columns), width*Tile, Tile, stripStride, false)
			scatter(target, w.strip[:], segments, columns, u.Scale)
			first = last
		}
		from = to
	}
}

// aim groups rows, which start at the given row of the strip, by target tile.
func (w *Updater) aim(rows []int32, source int, offsets []int32) []segment {
	count := 0
	current := segment{target: -1}
	for k, i := range rows {
		offset := offsets[i]
		target := offset &^ (Tile - 1)
		if target != current.target {
			count++
			current.source, current.lanes = int32(source+k), 0
		}
		current.target = target
		current.lanes |= 1 << (offset & (Tile - 1))
		w.segments[count] = current
	}
	return w.segments[1 : count+1]
}
