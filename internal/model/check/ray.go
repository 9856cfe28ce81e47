package check

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Ray is the measures of a Farkas ray or an improving ray.
type Ray struct {
	Gain, Terms, Backward float64
	Leak                  Worst
}

// Holds reports whether a ray with these measures passes the published test.
func Holds(gain, terms, leak float64) bool {
	const maxLeak = 1e-6 // of the gain
	return arith.Finite(gain) && gain > accuracy.Rounding*terms && leak <= maxLeak*gain
}

func (r *Ray) addLeak(at Place, v arith.Sum) {
	r.Leak.add(math.Abs(v.Value), at)
	r.Backward = max(r.Backward, math.Abs(v.Value)/v.Size)
}

// Farkas measures y, which has an entry for each row.
func (m Model) Farkas(y []float64) Ray {
	r := Ray{Leak: nothing}
	var gain arith.LongSum
	add := func(at Place, multiplier arith.Sum, lower, upper float64) {
		switch side := sideOf(multiplier.Value, lower, upper); {
		case multiplier.Value == 0:
		case arith.Finite(side):
			gain.Add(multiplier.Value * side)
			r.Terms += multiplier.Size * math.Abs(side)
		default:
			r.addLeak(at, multiplier)
		}
	}
	for i, v := range y {
		add(Place{true, i}, arith.Term(v), m.RowLower[i], m.RowUpper[i])
	}
	for j := range m.Cost {
		aty := csc.ColumnDot(m.A, j, y)
		add(Place{false, j}, arith.Sum{Value: -aty.Value, Size: aty.Size}, m.ColLower[j], m.ColUpper[j])
	}
	r.Gain = gain.Value()
	return r
}

// Improving measures d, which has an entry for each column.
func (m Model) Improving(d []float64) Ray {
	r := Ray{Leak: nothing}
	add := func(at Place, move arith.Sum, lower, upper float64) {
		if move.Value != 0 && (arith.Finite(sideOf(-move.Value, lower, upper)) || !arith.Finite(move.Value)) {
			r.addLeak(at, move)
		}
	}
	var gain arith.LongSum
	for j, v := range d {
		gain.Add(-m.Sign * m.Cost[j] * v)
		add(Place{false, j}, arith.Term(v), m.ColLower[j], m.ColUpper[j])
	}
	for i, move := range csc.Times(m.A, d) {
		add(Place{true, i}, move, m.RowLower[i], m.RowUpper[i])
	}
	for j := 0; m.Q != nil && j < len(d); j++ {
		add(Place{false, j}, csc.ColumnDot(m.Q, j, d), 0, 0)
	}
	r.Gain, r.Terms = gain.Value(), gain.Size
	return r
}
