package ipm

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

func (f *form) isQuadratic() bool { return f.hessianDiagonal != nil }

// addBounds takes the bounds of a new column, which has the given sign.
func (f *form) addBounds(sign, lower, upper float64) {
	if sign < 0 {
		lower, upper = -upper, -lower
	}
	f.base, f.top = append(f.base, lower), append(f.top, upper)
}

// addQuadratic takes the model's Q to the form's columns. The values of the fixed ones go to the costs.
func (f *form) addQuadratic() {
	m, sign := f.model, f.model.Sense.Sign()
	fixed, place := slices.Clone(m.ColLower), make([]int32, len(m.Cost)) // counted from 1
	for k, o := range f.origins {
		if j := int(o.variable); j < len(fixed) {
			fixed[j], place[j] = 0, int32(k+1)
		}
	}
	for j, slope := range csc.Times(m.Q, fixed) {
		f.offset += fixed[j] * slope.Value / 2
		if k := place[j] - 1; k >= 0 {
			f.c[k] += sign * f.origins[k].scale * slope.Value
		}
	}
	n := len(f.c)
	f.hessianDiagonal, f.hessianRest = make([]float64, n), csc.New(nil, n, n, m.Q.NNZ())
	for k, o := range f.origins {
		if j := int(o.variable); j < len(fixed) {
			rows, values := csc.Entries(m.Q, j)
			for p, i := range rows {
				if other := place[i] - 1; i == j {
					f.hessianDiagonal[k] = sign * values[p]
				} else if other >= 0 && values[p] != 0 {
					f.hessianRest.Push(other, sign*o.scale*f.origins[other].scale*values[p])
				}
			}
		}
		f.hessianRest.EndColumn()
	}
	if len(f.hessianRest.Index) == 0 {
		f.hessianRest = nil
	}
}

// scaleQuadratic applies the columns' factors to Q and to the bounds. It returns the typical size of a value,
// and the typical slope of the objective there.
func (f *form) scaleQuadratic(columnScale []float64, fillsBox bool) (size, slope float64) {
	for j, s := range columnScale {
		f.hessianDiagonal[j], f.base[j], f.top[j] = f.hessianDiagonal[j]*s*s, f.base[j]/s, f.top[j]/s
		if f.hessianRest != nil {
			rows, values := f.hessianRest.Column(j)
			for p, i := range rows {
				values[p] *= s * columnScale[i]
			}
		}
	}
	size = csc.PowerOfTwo(f.typicalValue(fillsBox))
	slopes := make([]float64, len(f.c))
	for j, c := range f.c {
		slopes[j] = math.Abs(c) + f.hessianDiagonal[j]*size
	}
	return size, csc.TypicalSize(slopes)
}

// typicalValue goes by the sides and bounds that keep the point from 0. Without any, it goes by
// where each column would settle on its own. But together, columns can go along a flat direction of Q as far as their
// bounds allow, so a second attempt takes them to fill their box.
func (f *form) typicalValue(fillsBox bool) float64 {
	values := slices.Grow(slices.Clone(f.b), len(f.c))
	for j, base := range f.base {
		values = append(values, arith.Clamp(0, base, f.top[j]))
	}
	if size := csc.TypicalSize(values); size > 0 {
		return size
	}
	if size := csc.TypicalSize(f.u); size > 0 && fillsBox {
		return size
	}
	for j, c := range f.c {
		if alone := arith.Clamp(-c/f.hessianDiagonal[j], f.base[j], f.top[j]); arith.Finite(alone) {
			values[j] = alone
		}
	}
	return csc.TypicalSize(values)
}

// normaliseQuadratic follows the division of x and of c by their scales.
func (f *form) normaliseQuadratic() {
	by := math.Abs(f.dualScale) / f.primalScale
	divide(by, f.hessianDiagonal)
	if f.hessianRest != nil {
		divide(by, f.hessianRest.Value)
	}
	divide(f.primalScale, f.base)
	divide(f.primalScale, f.top)
}

// moveValues follows a step of x. Near its base a column has more correct digits in x, and elsewhere
// in its value, so each corrects the other.
func (s *solver) moveValues(b *block, dx []float64, length float64) {
	x, value := s.it.x, s.it.value
	for j := b.from; j < b.to; j++ {
		switch value[j] += length * dx[j]; {
		case j >= s.bounded:
		case x[j] < math.Abs(value[j]) || !(value[j] > s.base[j]):
			value[j] = s.base[j] + x[j]
		default:
			x[j] = value[j] - s.base[j]
		}
	}
}
