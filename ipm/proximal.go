package ipm

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

const (
	// The proximal steps end after mostProximal, with one that is not leastShrinkage times shorter than
	// the last, or when the next would be lost in rounding.
	mostProximal, leastShrinkage = 12, 4
	// With exact residuals, that is a step too short to change a value's last bit.
	lastBit = 1e-19
)

// approach solves the equations of the active set by proximal steps, and leaves c + Qx − Aᵀy in rc. Where
// that is cheap, it sums the residuals in twice the precision, so that a value such as 0.5 comes out exactly.
func (s *solver) approach(p *vectors) {
	n, d, before := &s.newton, s.trial, math.Inf(1)
	residuals, lost := s.plainResiduals, accuracy.Rounding
	if s.isCheap() {
		residuals, lost = s.exactResiduals, lastBit
	}
	for step := range mostProximal {
		residuals(p)
		for j, at := range s.held {
			if n.G[j] = 0; at == notHeld {
				n.G[j] = s.rc[j]
			}
		}
		n.Solve(s.ctx, d.x, d.y, s.rb, n.tolerance)
		length := max(vector.Largest(d.x)/(1+vector.Largest(p.value)), vector.Largest(d.y)/(1+vector.Largest(p.y)))
		if !(leastShrinkage*length < before) {
			return
		}
		for j, at := range s.held {
			if at == notHeld {
				p.value[j] += d.x[j]
			}
		}
		vector.Mix(p.y, d.y, 1, 1)
		if length <= lost || step > 0 && length*length <= lost*before {
			break
		}
		before = length
	}
	residuals(p)
}

// plainResiduals has the iteration's own passes measure a point, without its multipliers.
func (s *solver) plainResiduals(p *vectors) {
	clear(p.dual)
	s.it, p = p, s.it
	s.measure()
	s.it = p
	for j, c := range s.c {
		s.rcSize[j] = math.Abs(c) + math.Abs(s.qx[j]) + math.Abs(s.rc[j])
	}
}

func (s *solver) exactResiduals(p *vectors) {
	if s.byRow == nil {
		s.byRow = s.a.Transpose(nil)
	}
	add := func(sum *arith.LongSum, sign float64, m *csc.Matrix, k int, v []float64) {
		index, values := m.Column(k)
		for n, i := range index {
			sum.AddProduct(sign*values[n], v[i])
		}
	}
	for i, b := range s.b {
		sum := arith.LongSum{High: b}
		add(&sum, -1, s.byRow, i, p.value)
		s.rb[i] = sum.Value()
	}
	for j, c := range s.c {
		sum := arith.LongSum{High: c}
		sum.AddProduct(s.hessianDiagonal[j], p.value[j])
		if s.hessianRest != nil {
			add(&sum, 1, s.hessianRest, j, p.value)
		}
		add(&sum, -1, s.a, j, p.y)
		s.rc[j], s.rcSize[j] = sum.Value(), sum.Size
	}
}
