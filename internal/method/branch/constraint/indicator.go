package constraint

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/lp"
)

// smallRatio is the ratio of a big M to the rest of its row up to which a model's indicator becomes that M.
const smallRatio = 1e4

// addIndicator writes each side of an indicator's row as a row with a big M, if the bounds give a small one.
// Otherwise the side gets a slack, which is 0 while the row is on.
func (f *Formulation) addIndicator(s lp.Indicator) {
	i, binary := int(s.Constraint), int32(s.Var)
	on, value := mip.UpperOf(binary)-mip.Side(s.Value), float64(s.Value)
	row := f.Rows[i]
	lower, upper := accuracy.Bound(s.Lower), accuracy.Bound(s.Upper)
	switch {
	case value < f.Lower[binary] || value > f.Upper[binary]:
		return
	case 1-value < f.Lower[binary] || 1-value > f.Upper[binary]:
		f.Rows[i].Lower, f.Rows[i].Upper = lower, upper
		return
	case len(row.Index) == 1 && row.Index[0] != binary && f.isZeroWithin(row.Index[0], row.Value[0], lower, upper):
		f.zeroIf(row.Index[0], on)
		return
	}
	for k, side := range [...]float64{upper, 0 - lower} {
		if math.IsInf(side, 1) {
			continue
		}
		r := switchedRow{i, float64(1 - 2*k), arith.Datum(side), []mip.Side{on}, []float64{math.Inf(1)}}
		if own := slices.Index(row.Index, binary); own >= 0 {
			r.side = r.side.Minus(arith.Datum(r.sign * row.Value[own] * value))
		}
		f.Rows = append(f.Rows, f.relieved(r, f.implied, smallRatio))
	}
}

// isZeroWithin reports whether the sides of a single term leave its column just the value 0.
func (f *Formulation) isZeroWithin(j int32, a, lower, upper float64) bool {
	if a < 0 {
		lower, upper = upper, lower
	}
	return a != 0 && max(f.Lower[j], lower/a) == 0 && min(f.Upper[j], upper/a) == 0
}

// indicators are enforced by branching on their binary columns. The domain then fixes the columns that they switch.
type indicators struct{ plugin.Lenient }

// Violated returns the binary column of the indicator that the optimum violates most.
func (indicators) Violated(r *plugin.Relaxation) int32 {
	found, most := int32(plugin.None), 0.0
	for _, indicator := range r.Model.Indicators {
		j, by := indicator.Off.Column(), math.Abs(r.X[indicator.Column])
		if by > most && indicator.Off.Truth(r.X) > 0.5 && !r.Domain.IsFixed(j) {
			found, most = j, by
		}
	}
	return found
}
