package proof

import (
	"math"

	"github.com/lpabo/lpabo/lp"
)

// Sum is a sum with the total magnitude of its terms, which is what its rounding
// and its violation are measured against.
type Sum struct{ Value, Size float64 }

func (s *Sum) add(term float64) {
	s.Value += term
	s.Size += math.Abs(term)
}

// Activities returns Ax.
func Activities(m *lp.Model, x []float64) []Sum {
	a, rows := m.A.RawMatrix(), make([]Sum, len(m.RowLower))
	for j, v := range x {
		if v == 0 {
			continue
		}
		values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
		for p, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			rows[i].add(values[p] * v)
		}
	}
	return rows
}

// Price returns cost − aᵀy for column j.
func Price(m *lp.Model, j int, cost float64, y []float64) Sum {
	a := m.A.RawMatrix()
	var product Sum
	values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
	for p, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
		product.add(values[p] * y[i])
	}
	return Sum{cost - product.Value, math.Abs(cost) + product.Size}
}

// longSum is a Sum of many terms. It carries its rounding error along (Knuth's
// two-sum), since objectives and margins are small differences of large terms.
type longSum struct{ high, low, size float64 }

func (s *longSum) add(term float64) {
	total := s.high + term
	part := total - s.high
	s.low += (s.high - (total - part)) + (term - part)
	s.high = total
	s.size += math.Abs(term)
}

func (s *longSum) value() float64 { return s.high + s.low }
