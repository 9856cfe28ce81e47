package record

import "github.com/lpabo/lpabo/lp"

// Basis is the states of the original rows and columns, at a vertex of a reduced
// problem. A row that has been removed counts as basic, and a column as nonbasic.
type Basis struct {
	BasicCols []bool // a nonbasic column's value tells its bound
	RowSides  []Side // at which each row is nonbasic, or Neither

	// Loose has the rows and columns that an undo could not fit in. They are basic with
	// a multiplier, or nonbasic off their bounds, and each needs a push of crossover.
	Loose map[lp.Place]bool
}

// Neither is the side of a basic row.
const Neither Side = 0

// WithBasis returns a copy of the log whose next replay carries back the given basis
// of the reduced model.
func (l *Log) WithBasis(cols, rows []lp.Basis) *Log {
	t := l.tape
	t.Basis = &Basis{make([]bool, t.Cols), make([]Side, t.Rows), map[lp.Place]bool{}}
	for k, j := range t.KeptCols {
		t.Basis.BasicCols[j] = cols[k] == lp.Basic
	}
	for k, i := range t.KeptRows {
		if rows[k] == lp.AtUpper {
			t.Basis.RowSides[i] = Upper
		} else if rows[k] != lp.Basic {
			t.Basis.RowSides[i] = Lower
		}
	}
	return &Log{t}
}

// AddedEquations returns the rows of the reduced model that were added to others. An
// undo gives each a dual, so a basis comes back whole only if they are nonbasic.
func (l *Log) AddedEquations() (rows []int32) {
	added := make([]bool, l.tape.Rows)
	for _, r := range l.tape.Records {
		if r.Kind == AddRow {
			added[r.Other] = true
		}
	}
	for k, i := range l.tape.KeptRows {
		if added[i] {
			rows = append(rows, int32(k))
		}
	}
	return rows
}
