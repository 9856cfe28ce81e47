package algebra

import (
	"math"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// Sum is the terms of a row or of the objective. Those of one variable add up as they
// come, so a long sum takes no more memory than the model's columns.
type Sum struct {
	Terms []Term
	Count int     // of the terms as they were written
	place []int32 // of each column in Terms, from 1
}

// Term is a coefficient of a column.
type Term struct {
	Column int
	written.Number
}

// Clear empties the sum.
func (s *Sum) Clear() {
	for _, t := range s.Terms {
		s.place[t.Column] = 0
	}
	s.Terms, s.Count = s.Terms[:0], 0
}

// AddTerm adds a multiple of a column to the sum.
func (p *Parser) AddTerm(j int, coefficient written.Number) {
	s := &p.Sum
	s.Count++
	if k := s.place[j]; k > 0 {
		coefficient = p.Notes.Sum(s.Terms[k-1].Number, coefficient)
		s.Terms[k-1].Number = coefficient
	} else {
		s.Terms = append(s.Terms, Term{j, coefficient})
		s.place[j] = int32(len(s.Terms))
	}
	if !p.text.Coefficient(coefficient) {
		p.RefuseAt(p.PreviousLine, "%s has "+input.InfiniteCoefficient, p.ColName(j))
	}
}

// Minus returns a − b.
func (p *Parser) Minus(a, b written.Number) written.Number { return p.Notes.Sum(a, b.Signed(-1)) }

// Interval is what relations say of a sum or a variable. Its zero value says nothing.
type Interval struct {
	Lower, Upper       written.Number
	HasLower, HasUpper bool
	lost               float64 // a finite side that was taken as infinite
}

// Free is the interval of all numbers.
var Free = Interval{
	Lower: written.Plain(math.Inf(-1)), Upper: written.Plain(math.Inf(1)), HasLower: true, HasUpper: true,
}

// Restrict applies "relation side" to an interval, which must not have that side yet.
func (p *Parser) Restrict(v *Interval, relation float64, side written.Number) {
	if bound := p.text.Bound(side); bound.Value != side.Value {
		if !p.text.Heeds(bound) {
			v.lost = side.Value
		}
		side = bound
	}
	lower, upper := side, side
	if p.text.Heeds(side) && (relation == 0 || relation*side.Value > 0) {
		lower, upper, p.text.NeedsExact = side.Toward(-1), side.Toward(1), true
	}
	switch {
	case relation >= 0 && v.HasLower, relation <= 0 && v.HasUpper:
		p.RefuseAt(p.PreviousLine, "a range needs two relations that point the same way, as in 2 <= x + y <= 9")
	case math.IsNaN(side.Value), relation >= 0 && math.IsInf(lower.Value, 1), relation <= 0 &&
		math.IsInf(upper.Value, -1):
		p.RefuseAt(p.PreviousLine, "nothing can meet this infinite side; give one below 1e20 in magnitude")
	}
	if relation >= 0 {
		v.Lower, v.HasLower = lower, true
	}
	if relation <= 0 {
		v.Upper, v.HasUpper = upper, true
	}
}

// Chained is the cause for a row with two relations that is no range.
const Chained = "only a range may have two relations, with plain numbers outside, as in 2 <= x + y <= 9"
