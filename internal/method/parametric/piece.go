package parametric

import (
	"maps"
	"math"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Piece is an interval of a parameter on which the optimum is linear, or on which there is none.
type Piece struct {
	From, To Number
	Status   lp.Status // Optimal, Infeasible or Unbounded
	// An optimal piece has the objective at its two ends, and its slope. That is NaN if the piece is one point.
	First, Last, Slope Number
	// Entering and Leaving are the variables that do so at From, as the parameter rises. One that moves to its other
	// bound is in both.
	Entering, Leaving []int

	changes []change // that have led to its basis
	known   sample   // where the walk has entered it, since both ends may be infinite
}

type sample struct{ value, objective Number }

// change is a change of a variable's state.
type change struct {
	variable int
	from, to lp.Basis
}

func changesBetween(before, after []lp.Basis) (changes []change) {
	for j, state := range after {
		if state != before[j] {
			changes = append(changes, change{j, before[j], state})
		}
	}
	return changes
}

// newPiece takes the ends in the order of the walk.
func newPiece(near, far sample, slope Number) Piece {
	p := Piece{Status: lp.Optimal, Slope: slope, known: near}
	if near.value.cmp(far.value) > 0 || near.value.value > far.value.value {
		near, far = far, near
	}
	if p.From, p.First, p.To, p.Last = near.value, near.objective, far.value, far.objective; p.isPoint() {
		p.Slope = unknown
	}
	return p
}

// rising returns the pieces of a walk downward, and its start, as a walk upward would meet them.
func rising(start Piece, falling []Piece) []Piece {
	pieces := append([]Piece{start}, falling...)
	for k := range pieces {
		if pieces[k].changes = nil; k < len(falling) {
			for _, c := range slices.Backward(falling[k].changes) {
				pieces[k].changes = append(pieces[k].changes, change{c.variable, c.to, c.from})
			}
		}
	}
	slices.Reverse(pieces)
	return pieces
}

func (p Piece) isPoint() bool { return p.From.finite() && p.From.cmp(p.To) == 0 }

// join drops each point that belongs to another optimal piece, joins pieces of one slope, and names the pivots. The
// slopes rise if bend is 1, and else they fall.
func join(all []Piece, bend int) (pieces []Piece) {
	var pending []change // since the last piece that has a length
	for _, p := range all {
		last := len(pieces) - 1
		switch pending = append(pending, p.changes...); {
		case last < 0 || p.Status != lp.Optimal || pieces[last].Status != lp.Optimal:
			pieces = append(pieces, p)
		case p.isPoint():
			pieces[last].To = p.To
			continue
		case pieces[last].isPoint():
			p.From = pieces[last].From
			pieces[last] = p
		case p.Slope.cmp(pieces[last].Slope) == 0:
			pieces[last].To, pieces[last].Last = p.To, p.Last
		default:
			p.notePivots(pending)
			pieces = append(pieces, p)
		}
		pieces, pending = straighten(pieces, bend), nil
	}
	return pieces
}

// straighten joins the last piece to those before it while they bend the wrong way, as only tolerances can make them.
func straighten(pieces []Piece, bend int) []Piece {
	for last := len(pieces) - 1; last > 0; last-- {
		a, b := &pieces[last-1], pieces[last]
		if a.Status != lp.Optimal || b.Status != lp.Optimal || b.Slope.cmp(a.Slope) == bend {
			break
		}
		if a.To, a.Last, pieces = b.To, b.Last, pieces[:last]; !b.To.finite() {
			a.Slope = b.Slope
		} else if a.From.finite() {
			share := Float((b.To.value - b.From.value) / (b.To.value - a.From.value))
			a.Slope, a.known = a.Slope.plus(share.times(b.Slope.minus(a.Slope))), sample{a.From, a.First}
		}
	}
	return pieces
}

// notePivots names what a series of changes comes to.
func (p *Piece) notePivots(changes []change) {
	net := map[int]change{}
	for _, c := range changes {
		if earlier, found := net[c.variable]; found {
			c.from = earlier.from
		}
		net[c.variable] = c
	}
	for _, j := range slices.Sorted(maps.Keys(net)) {
		c := net[j]
		if c.from != c.to && c.from != lp.Basic {
			p.Entering = append(p.Entering, c.variable)
		}
		if c.from != c.to && c.to != lp.Basic {
			p.Leaving = append(p.Leaving, c.variable)
		}
	}
}

// clip cuts the pieces down to an interval. An optimal piece has its ends, and the others do not.
func clip(all []Piece, from, to Number) (pieces []Piece) {
	for _, p := range all {
		optimal := p.Status == lp.Optimal
		if below, above := p.To.cmp(from), p.From.cmp(to); below < 0 || above > 0 || !optimal && below*above == 0 {
			continue
		}
		if p.From.cmp(from) < 0 {
			p.From, p.First = from, p.ObjectiveAt(from)
		}
		if p.To.cmp(to) > 0 {
			p.To, p.Last = to, p.ObjectiveAt(to)
		}
		pieces = append(pieces, p)
	}
	return pieces
}

// ObjectiveAt returns the objective of an optimal piece at a value within it. It starts from the nearest known point,
// since a far one would drown it in rounding.
func (p Piece) ObjectiveAt(value Number) Number {
	distance := func(s sample) float64 { return math.Abs(s.value.Float64() - value.Float64()) }
	from := p.known
	for _, end := range [...]sample{{p.From, p.First}, {p.To, p.Last}} {
		if distance(end) < distance(from) {
			from = end
		}
	}
	return from.objective.plus(p.Slope.times(value.minus(from.value)))
}
