package simplex

import (
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// tableau is the parts of B⁻¹A that a pivot needs, and the means to get them.
type tableau struct {
	column, inverseRow, spare *lu.Vector
	row                       *lu.Vector // has only the variables that can move

	// These are made for the first row, which a basis that is optimal never needs.
	tracking bool
	byRow    byRow
	ways     []way // of each variable
}

// way is the moves that are open to a nonbasic variable. A basic one has none.
type way uint8

const rise, fall way = 1, 2

func newTableau(space *workspace.Space, rows int) tableau {
	vector := func() *lu.Vector { return lu.NewVector(space, rows, noise) }
	return tableau{column: vector(), inverseRow: vector(), spare: vector(), row: lu.NewVector(space, 0, noise)}
}

func (s *Solver) wayOf(j int32) (w way) {
	if s.position[j] != nonbasic {
		return 0
	}
	if s.canRise(j) {
		w |= rise
	}
	if s.canFall(j) {
		w |= fall
	}
	return w
}

// track takes note that a variable has moved, or has entered or left the basis.
func (s *Solver) track(j int32) {
	w := s.wayOf(j)
	if (w != 0) != (s.ways[j] != 0) {
		s.byRow.move(s.a, j, w != 0)
		s.spend(4 * s.a.Len(int(j)))
	}
	s.ways[j] = w
}

// trackAll tracks every variable. It comes before any series of rows.
func (s *Solver) trackAll() {
	s.spend(3 * len(s.x))
	if s.tracking {
		for j, w := range s.ways {
			if s.wayOf(int32(j)) != w {
				s.track(int32(j))
			}
		}
		return
	}
	s.ways, s.tracking = workspace.Resized(s.space, s.ways, len(s.x)), true
	s.row.Resize(s.space, len(s.x))
	for j := range s.ways {
		s.ways[j] = s.wayOf(int32(j))
	}
	s.byRow.load(s.space, s.a, s.ways)
	s.spend(5 * len(s.a.Index))
}

func (s *Solver) setColumn(v *lu.Vector, j int32) {
	v.Clear()
	rows, values := s.a.Column(int(j))
	for p, i := range rows {
		v.Set(i, values[p])
	}
}

// loadColumn sets column for a variable.
func (s *Solver) loadColumn(j int32) {
	s.setColumn(s.column, j)
	s.factors.FTRANColumn(s.column)
	s.spend(4 * len(s.column.Index)) // for the ratio test and the updates to come
}

// loadRow sets inverseRow and row for a position.
func (s *Solver) loadRow(position int32) {
	s.factors.BTRANRow(position, s.inverseRow)
	s.multiplyRow()
}

// multiplyRow is PRICE: it sets row from inverseRow. Where many entries are to be added, it is
// quicker to find the nonzeros afterwards than to list them as they come.
func (s *Solver) multiplyRow() {
	const variablesPerEntry = 2
	row, entries := s.row, 0
	row.Clear()
	for _, i := range s.inverseRow.Index {
		entries += s.byRow.movable(i)
	}
	listed := variablesPerEntry*entries < len(s.x)
	for _, i := range s.inverseRow.Index {
		index, value := s.byRow.row(i)
		if listed {
			row.AddSparse(s.inverseRow.Value[i], index, value)
		} else {
			csc.AddScaled(row.Value, s.inverseRow.Value[i], index, value)
		}
	}
	if listed {
		s.spend(entries)
	} else {
		row.List()
		s.spend(len(s.x))
	}
	s.spend(entries + 6*len(s.inverseRow.Index) + 4*len(row.Index)) // with the ratio test and the updates
}
