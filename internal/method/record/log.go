// Package record is the storage that presolve writes and postsolve reads. It is
// internal so that the kinds of record are no part of the public API.
package record

// Kind is an elementary change to a model. Every rule is a sequence of these.
// The values are stored in history files.
type Kind uint8

// The kinds, with the fields and numbers that each uses. All costs and duals
// are those of the model turned to minimise.
const (
	// FixColumn removes Col. Numbers: its value and cost. Entries: the column.
	FixColumn Kind = iota
	// DropRow removes Row, which nothing can violate.
	DropRow
	// TightenBound gives Col a bound on Side that Row implies. Numbers: Col's
	// coefficient and the bound. Entries: the rest of the row.
	TightenBound
	// ForceRow removes Row, which can meet its Side only with every column at a
	// bound, and fixes those columns. Entries: the row.
	ForceRow
	// AddRow adds a multiple of the equation Other to Row. Number: the multiple.
	AddRow
	// ShiftCost subtracts a multiple of the equation Row from the objective.
	// Number: the multiple.
	ShiftCost
	// RemoveSlack removes Col, which has no cost and is only in Row, and widens
	// the row. Numbers: the coefficient, the row's sides and the column's
	// bounds. Entries: the rest of the row.
	RemoveSlack
	// MoveSide gives Row a Side from the parallel row Other. Numbers: the ratio
	// of Row to Other, and the side.
	MoveSide
	// MergeColumns lets Col stand for itself plus a multiple of Other. Numbers:
	// the multiple, Col's bounds and Other's bounds.
	MergeColumns
	// CoverRow removes Row, which Col can always satisfy at no cost. Numbers: the
	// coefficient and the row's sides. Entries: the rest of the row.
	CoverRow
	// RelaxBound removes Col's bound on Side, which other constraints imply.
	RelaxBound
	// RelaxSide removes Row's Side, which the columns' bounds imply.
	RelaxSide
	// PinRow makes Row an equation at its Side, as the sign of its dual demands.
	PinRow
	// Linearise takes Col, which is fixed, out of Q. Its products go to the other columns' costs.
	// Entries: what is left of its column of Q.
	Linearise

	// Kinds is the number of kinds.
	Kinds
)

// Shape says what a kind of record holds.
type Shape struct {
	Numbers  int
	Row, Col bool
	// Other and Entries say whether those indices are of rows or of columns.
	Other, Entries Axis
}

// Axis is what an index counts.
type Axis uint8

// The axes.
const (
	Unused Axis = iota
	Rows
	Columns
)

// Shapes has the shape of each kind.
var Shapes = [Kinds]Shape{
	FixColumn:    {Numbers: 2, Col: true, Entries: Rows},
	DropRow:      {Row: true},
	TightenBound: {Numbers: 2, Row: true, Col: true, Entries: Columns},
	ForceRow:     {Row: true, Entries: Columns},
	AddRow:       {Numbers: 1, Row: true, Other: Rows},
	ShiftCost:    {Numbers: 1, Row: true},
	RemoveSlack:  {Numbers: 5, Row: true, Col: true, Entries: Columns},
	MoveSide:     {Numbers: 2, Row: true, Other: Rows},
	MergeColumns: {Numbers: 5, Col: true, Other: Columns},
	CoverRow:     {Numbers: 3, Row: true, Col: true, Entries: Columns},
	RelaxBound:   {Col: true},
	RelaxSide:    {Row: true},
	PinRow:       {Row: true},
	Linearise:    {Col: true, Entries: Columns},
}

// Side is a lower or an upper bound, as the sign of a multiplier that points at it.
type Side int8

// The sides.
const (
	Lower Side = 1
	Upper Side = -1
)

// Times returns the side that s becomes when it is multiplied by a factor.
func (s Side) Times(factor float64) Side {
	if factor < 0 {
		return -s
	}
	return s
}

func (s Side) String() string {
	if s == Upper {
		return "upper"
	}
	return "lower"
}

// Record is one change. Its numbers and entries are in the log's flat arrays.
type Record struct {
	Kind            Kind
	Rule            Rule
	Side            Side
	Row, Col, Other int32 // in the original model
	Entries         int32 // how many
}

// Tape is the content of a log.
type Tape struct {
	Rows, Cols int
	Maximize   bool
	// Integer tells that presolve has heeded the integrality of the model. Only values can then be restored.
	Integer bool
	// KeptRows and KeptCols give the original index of each in the reduced model.
	KeptRows, KeptCols []int32

	Records []Record
	// For each record in turn, Numbers has its numbers and then its entries'
	// values, and Index has its entries' indices.
	Numbers []float64
	Index   []int32

	// If presolve has found a fault other than crossed bounds, one of these rays of the original model shows it.
	// RowRay is a Farkas ray, and ColRay an improving ray. They are never stored.
	RowRay, ColRay []float64
	// Edits is nil unless each undo is to be checked. It is never stored.
	Edits []Edit
	// Basis, unless it is nil, is carried back in place by the next replay.
	Basis *Basis
}

// Log hides a tape, so that a public type defined as Log shows no fields.
type Log struct {
	tape Tape
}

// Tape returns the content.
func (l *Log) Tape() *Tape { return &l.tape }

// Edit is a change of one datum of the model. The edits rebuild each
// intermediate problem without trusting the records.
type Edit struct {
	Record   int32 // the record that it belongs to
	What     Datum
	Row, Col int32
	A, B     float64 // the new value, or the new lower and upper
}

// Datum is a part of a model.
type Datum uint8

// The data. A removed row or column is one that is free, empty and costless.
const (
	Entry Datum = iota
	Cost
	Bounds
	Sides
	InQ // whether a column is, as 1 or 0
)
