package csc

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// PowerOfTwo returns the power of two nearest to v, or 1 if v is 0 or too
// extreme to scale by. Scaling by it rounds nothing.
func PowerOfTwo(v float64) float64 {
	const (
		extreme      = 1e100
		mantissaMask = 1<<52 - 1
	)
	if !(v > 1/extreme && v < extreme) {
		return 1
	}
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) &^ mantissaMask)
}

// span is the range of some magnitudes. It keeps their bits, which compare as they do but need no branch.
type span struct{ least, greatest uint64 }

var emptySpan = span{least: math.MaxUint64}

func (s span) with(v float64) span {
	size := arith.SizeBits(v)
	return span{min(s.least, size), max(s.greatest, size)}
}

// centre returns the factor that puts 1 in the middle of the span. Entries far
// below the greatest are likely noise, and do not count.
func (s span) centre() float64 {
	const widest = 1e8
	if s.greatest == 0 {
		return 1
	}
	least, greatest := math.Float64frombits(s.least), math.Float64frombits(s.greatest)
	return 1 / (math.Sqrt(max(least, greatest/widest)) * math.Sqrt(greatest))
}

// Scale multiplies the rows and columns by powers of two, which it returns. Some
// passes centre each row and column on 1, and then each column's largest entry
// becomes about 1. Only the columns that count influence the rows.
func (m *Matrix) Scale(space *workspace.Space, passes int, counts func(j int) bool) (rowScale, columnScale []float64) {
	rowScale = workspace.Filled(space, m.Rows, 1.0)
	rows := workspace.Unset[span](space, m.Rows)
	defer workspace.Free(space, rows)
	for pass := range passes {
		for i := range rows {
			rows[i] = emptySpan
		}
		for j := range m.Cols() {
			if !counts(j) {
				continue
			}
			index, value := m.Column(j)
			scale := 1.0
			if pass > 0 {
				scale = columnSpan(index, value, rowScale).centre()
			}
			for p, i := range index {
				rows[i] = rows[i].with(value[p] * scale)
			}
		}
		for i, s := range rows {
			rowScale[i] = PowerOfTwo(s.centre())
		}
	}
	return rowScale, m.scaleBy(space, rowScale)
}

// Equilibrate is [Matrix.Scale] for a matrix that is near its natural scale already. It
// brings the largest entry of each row to about 1, so that tiny entries have no say.
func (m *Matrix) Equilibrate(space *workspace.Space, counts func(j int) bool) (rowScale, columnScale []float64) {
	rowScale = workspace.Make[float64](space, m.Rows)
	for j := range m.Cols() {
		if !counts(j) {
			continue
		}
		index, value := m.Column(j)
		for p, i := range index {
			rowScale[i] = math.Float64frombits(max(math.Float64bits(rowScale[i]), arith.SizeBits(value[p])))
		}
	}
	for i, largest := range rowScale {
		rowScale[i] = PowerOfTwo(1 / largest)
	}
	return rowScale, m.scaleBy(space, rowScale)
}

// scaleBy applies the rows' factors, and those that it returns for the columns.
func (m *Matrix) scaleBy(space *workspace.Space, rowScale []float64) (columnScale []float64) {
	columnScale = workspace.Unset[float64](space, m.Cols())
	for j := range columnScale {
		index, value := m.Column(j)
		var greatest uint64
		for p, i := range index {
			value[p] *= rowScale[i]
			greatest = max(greatest, arith.SizeBits(value[p]))
		}
		scale := PowerOfTwo(1 / math.Float64frombits(greatest))
		for p := 0; scale != 1 && p < len(value); p++ {
			value[p] *= scale
		}
		columnScale[j] = scale
	}
	return columnScale
}

func columnSpan(index []int32, value, rowScale []float64) span {
	s := emptySpan
	for p, i := range index {
		s = s.with(value[p] * rowScale[i])
	}
	return s
}

// TypicalSize returns the geometric mean of the nonzero magnitudes, roughly, or 0.
func TypicalSize(v []float64) float64 {
	var sum, count int
	for _, x := range v {
		if x != 0 {
			sum, count = sum+arith.Exponent(x), count+1
		}
	}
	if count == 0 {
		return 0
	}
	return math.Ldexp(1, sum/count)
}
