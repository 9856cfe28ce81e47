package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// widestRange is the most that a cut's largest entry may be over its least. More would spoil the basis.
const widestRange = 1e6

// finish makes the accumulated cut safe and strong, and reports whether it is then worth keeping.
func (w *workspace) finish(side arith.Sum) bool {
	const leastLength, columnsPerEntry = 100, 20 // a denser cut slows each pivot by more than it gains
	w.work += int64(50 + 20*len(w.cut.index))
	largest := 0.0
	for _, j := range w.cut.index {
		if v := &w.variables[j]; v.lower < v.upper {
			largest = max(largest, math.Abs(w.cut.at(j)))
		}
	}
	index, value, doubt := w.order[:0], w.numbers[:0], w.doubt
	w.doubt = 0
	for _, j := range w.cut.index {
		a, v := w.settle(&w.cut, j, &side), &w.variables[j]
		switch {
		case a == 0:
		case v.lower == v.upper || widestRange*math.Abs(a) < largest:
			side.Add(-min(a*v.lower, a*v.upper))
		default:
			index, value = append(index, j), append(value, a)
		}
	}
	w.order, w.numbers, side.Size, w.doubt = index, value, side.Size+w.doubt, doubt
	if !arith.Finite(side.Value) || len(index) == 0 || len(index) > w.allowed(leastLength+len(w.x)/columnsPerEntry) {
		return false
	}
	cut := mip.Row{Index: index, Value: value, Lower: math.Inf(-1), Upper: side.Value + accuracy.Rounding*side.Size}
	w.tighten(&cut)
	if !w.makeWhole(&cut, side.Size) {
		scale := 1 / csc.PowerOfTwo(vector.Largest(value))
		floats.Scale(scale, value)
		cut.Upper *= scale
	}
	if !(cut.Activity(w.x)-cut.Upper > plugin.LeastEfficacy*floats.Norm(value, 2)) {
		return false
	}
	cut.Index, cut.Value = append([]int32(nil), index...), append([]float64(nil), value...)
	w.found = append(w.found, cut)
	return true
}

// tighten lowers each integer's coefficient to the most by which the cut can be violated.
func (w *workspace) tighten(cut *mip.Row) {
	excess := arith.Term(-cut.Upper)
	for k, j := range cut.Index {
		excess.Add(max(cut.Value[k]*w.variables[j].lower, cut.Value[k]*w.variables[j].upper))
	}
	if !(excess.Value*widestRange > excess.Size) {
		return
	}
	cut.Upper += accuracy.Rounding * excess.Size
	for k, j := range cut.Index {
		if a, v := cut.Value[k], &w.variables[j]; v.integer && math.Abs(a) > excess.Value {
			cut.Value[k] = math.Copysign(excess.Value, a)
			cut.Upper -= max((a-cut.Value[k])*v.lower, (a-cut.Value[k])*v.upper)
		}
	}
}

// makeWhole gives a cut of integer columns small whole coefficients and a whole side, if it can.
func (w *workspace) makeWhole(cut *mip.Row, size float64) bool {
	const largestWhole = 1000
	for _, j := range cut.Index {
		if !w.variables[j].integer {
			return false
		}
	}
	divisor := mip.Divisor(cut.Value)
	if divisor*largestWhole < vector.Largest(cut.Value) {
		return false
	}
	for k, a := range cut.Value {
		cut.Value[k] = math.Round(a / divisor)
	}
	cut.Upper = math.Floor((cut.Upper+accuracy.Same*size)/divisor + mip.Integrality)
	return true
}
