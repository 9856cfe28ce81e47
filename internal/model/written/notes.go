package written

import (
	"iter"
	"maps"
)

// Part is a kind of number in a model.
type Part int8

// The parts.
const (
	Entry Part = iota
	Cost
	Offset
	ColLower
	ColUpper
	RowLower
	RowUpper
	// These have the number of a further objective as their row.
	LaterCost
	LaterOffset
)

// Place is where a number stands. An index that its part does not have is 0.
type Place struct {
	Part     Part
	Row, Col int
}

// Limit returns the place of a row's side or of a column's bound.
func Limit(ofRow bool, index int, upper bool) Place {
	switch {
	case ofRow && upper:
		return Place{Part: RowUpper, Row: index}
	case ofRow:
		return Place{Part: RowLower, Row: index}
	case upper:
		return Place{Part: ColUpper, Col: index}
	}
	return Place{Part: ColLower, Col: index}
}

// Notes holds the numbers of a model that are not the shortest decimals of their
// float64s. A nil one keeps nothing, and its arithmetic is plain floating point.
type Notes struct {
	numbers map[Place]Number
}

// Keep notes the number at a place, if it needs that, and returns its float64.
func (t *Notes) Keep(at Place, n Number) float64 {
	switch {
	case t == nil:
	case n.text == "":
		delete(t.numbers, at)
	case t.numbers == nil:
		t.numbers = map[Place]Number{at: n}
	default:
		t.numbers[at] = n
	}
	return n.Value
}

// At returns the number at a place that now holds v. A note counts only as long as
// that is the float64 that was read.
func (t *Notes) At(at Place, v float64) Number {
	if t != nil {
		if n, ok := t.numbers[at]; ok && n.Value == v {
			return n
		}
	}
	return Plain(v)
}

// Vanished lists the entries that are not 0, though their float64s are.
func (t *Notes) Vanished() iter.Seq[Place] {
	return func(yield func(Place) bool) {
		if t == nil {
			return
		}
		for at, n := range t.numbers {
			if at.Part == Entry && n.Value == 0 && !yield(at) {
				return
			}
		}
	}
}

// All lists the notes, in no order.
func (t *Notes) All() iter.Seq2[Place, Number] {
	if t == nil {
		t = &Notes{}
	}
	return maps.All(t.numbers)
}

// Renumbered returns a copy with new indices for the rows and columns. A negative one drops a note.
func (t *Notes) Renumbered(row, col func(old int) int) *Notes {
	if t == nil {
		return nil
	}
	moved := &Notes{}
	for at, n := range t.numbers {
		if at.Part == Entry || at.Part == RowLower || at.Part == RowUpper {
			at.Row = row(at.Row)
		}
		if at.Part == Entry || at.Part == Cost || at.Part == ColLower || at.Part == ColUpper {
			at.Col = col(at.Col)
		}
		if at.Row >= 0 && at.Col >= 0 {
			moved.Keep(at, n)
		}
	}
	return moved
}

// Copy returns notes that can be changed, even if t is nil.
func (t *Notes) Copy() *Notes {
	if t == nil {
		return &Notes{}
	}
	return &Notes{maps.Clone(t.numbers)}
}

// IfAny returns t, or nil if it has no note.
func (t *Notes) IfAny() *Notes {
	if t == nil || len(t.numbers) == 0 {
		return nil
	}
	return t
}
