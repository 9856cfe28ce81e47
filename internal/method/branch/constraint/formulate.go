package constraint

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// The search knows only integer columns. So each semi-continuous column gets a binary one that turns it on.
// And an ordered set gets one for each place at which it can be split, which is 1 if its nonzeros lie beyond
// that place. A branch on that is Beale and Tomlin's branch on the set.

// Formulation is a model as a problem. The model's columns come first.
type Formulation struct {
	*mip.Problem
	// Unit has each such column's unit in the model, and ObjectiveUnit the objective's unit, with its sense.
	Unit          []float64
	ObjectiveUnit float64
	// Zeros has all the ways in which an added column makes one of the model's 0.
	Zeros []mip.Indicator
	// Lazy, unless it is nil, has further rows.
	Lazy *Lazy
	// Hessian, unless it is nil, adds xᵀQx / 2 to the objective (quadratic.go).
	Hessian *sparse.CSC

	scaled  *units.Scaled
	ceiling float64
	implied []float64 // the bound of each side that the rows imply
}

// Formulate takes a model with its natural scale. A formulation that keeps each big M has the model's own relaxation.
func Formulate(scaled *units.Scaled, keepsBigM bool) *Formulation {
	return formulate(scaled, keepsBigM, math.Inf(1))
}

// Below formulates the model again, for the points whose linear objective is at most a ceiling. That bounds more
// columns, and so turns more indicators into rows. The model's columns and the objective keep their units.
func (f *Formulation) Below(ceiling float64) *Formulation { return formulate(f.scaled, false, ceiling) }

func formulate(scaled *units.Scaled, keepsBigM bool, ceiling float64) *Formulation {
	f := &Formulation{Problem: &mip.Problem{}, scaled: scaled, ceiling: ceiling}
	m := scaled.Given
	byRow := csc.From(nil, m.A).Transpose(nil)
	if len(m.Indicators) > 0 { // whose sides tell of the columns' sizes too
		scaled = units.Natural(discrete.AsWritten(m))
	}
	var switched []switchedRow
	if !keepsBigM {
		switched, scaled = findBigM(m, scaled, byRow)
	}
	f.Unit = slices.Clone(scaled.Col)
	for j := range f.Unit {
		integer := discrete.IsInteger(m, j)
		if integer {
			f.Unit[j] = 1
		}
		f.addColumn(m.Cost[j]*f.Unit[j], m.ColLower[j]/f.Unit[j], m.ColUpper[j]/f.Unit[j], integer)
	}
	sizes := f.Cost
	if m.Q != nil {
		sizes = slices.Concat(f.Cost, csc.Diagonal(f.inUnits(m.Q, 1)))
	}
	f.ObjectiveUnit = m.Sense.Sign() * csc.PowerOfTwo(csc.TypicalSize(sizes))
	f.Offset = m.Offset / f.ObjectiveUnit
	for j := range f.Cost {
		f.Cost[j] = f.Cost[j]/f.ObjectiveUnit + 0
	}
	if m.IsQuadratic() {
		f.Hessian = f.inUnits(m.Q, f.ObjectiveUnit)
	} else {
		f.Step = exactStep(m) / math.Abs(f.ObjectiveUnit)
	}
	for i, lower := range m.RowLower {
		index, value := byRow.Column(i)
		for k, j := range index {
			value[k] *= f.Unit[j]
		}
		f.Rows = append(f.Rows, mip.Row{Index: index, Value: value, Lower: lower, Upper: m.RowUpper[i]})
	}
	f.tameBigM(switched)
	for _, i := range m.Lazy {
		if m.Size().Has(lp.Place{Row: true, Index: int(i)}) {
			f.Rows[i].Lazy = true
		}
	}
	if m.Threshold != nil || m.Sets != nil || m.Indicators != nil {
		f.implied = f.impliedBounds()
	}
	for j, t := range m.Threshold {
		if t != 0 {
			f.addThreshold(int32(j), t/f.Unit[j])
		}
	}
	for _, s := range m.Sets {
		f.addSet(discrete.Ordered(s), s.Type)
	}
	for _, s := range m.Indicators {
		f.addIndicator(s)
	}
	return f
}

// roundedUp keeps few digits of a bound. An implied one lies a hair above a datum, and rows that differ by a hair
// are hard on an LP.
func roundedUp(bound float64) float64 {
	const bits = 10
	fraction, exponent := math.Frexp(bound)
	return math.Ldexp(math.Ceil(math.Ldexp(fraction, bits)), exponent-bits)
}

// impliedBounds propagates the rows and the ceiling. If that fails, there is no point, and any bounds will do.
func (f *Formulation) impliedBounds() []float64 {
	d := domain.New(f.Problem)
	d.SetCutoff(f.ceiling)
	d.Propagate()
	return d.Bound
}

// exactStep returns the divisor of the costs, if they are whole and on integer columns alone, and otherwise 0.
func exactStep(m *lp.Model) float64 {
	for j, cost := range m.Cost {
		if cost != 0 && !(discrete.IsInteger(m, j) && arith.IsWhole(cost)) {
			return 0
		}
	}
	return mip.Divisor(m.Cost)
}

func (f *Formulation) addColumn(cost, lower, upper float64, integer bool) int32 {
	f.Cost, f.Integer = append(f.Cost, cost), append(f.Integer, integer)
	f.Lower, f.Upper = append(f.Lower, lower), append(f.Upper, upper)
	return int32(len(f.Cost) - 1)
}

// atMostZeroIf adds: sign·x[j] ≤ bound·(1 − Σ literals), of which at most one holds.
func (f *Formulation) atMostZeroIf(j int32, sign, bound float64, literals ...mip.Side) {
	row := mip.CliqueRow(literals)
	for k := range row.Value {
		row.Value[k] *= bound
	}
	row.Index, row.Value, row.Upper = append(row.Index, j), append(row.Value, sign), bound*row.Upper
	f.Rows = append(f.Rows, row)
}

// zeroIf makes a column 0 if one of some literals holds: by rows if it has bounds for those, and else by switches.
func (f *Formulation) zeroIf(j int32, literals ...mip.Side) {
	bounded := true
	for k, bound := range [...]float64{f.Upper[j], -f.Lower[j]} {
		if bound > accuracy.Far {
			bound = roundedUp(max(0, -f.implied[mip.UpperOf(j)-mip.Side(k)]))
		}
		if bound > accuracy.Far {
			bounded = false
		} else if bound != 0 && len(literals) > 0 {
			f.atMostZeroIf(j, float64(1-2*k), bound, literals...)
		}
	}
	for _, s := range literals {
		if f.Zeros = append(f.Zeros, mip.Indicator{Off: s, Column: j}); !bounded {
			f.Indicators = append(f.Indicators, mip.Indicator{Off: s, Column: j})
		}
	}
}

func (f *Formulation) addThreshold(j int32, threshold float64) {
	off := mip.UpperOf(f.addColumn(0, 0, 1, true))
	f.zeroIf(j, off)
	// Its other bound may lie beyond 0, where it has no values.
	if threshold > 0 {
		f.Lower[j] = max(f.Lower[j], 0)
	} else {
		f.Upper[j] = min(f.Upper[j], 0)
	}
	f.atMostZeroIf(j, -math.Copysign(1, threshold), -math.Abs(threshold), off)
}

func (f *Formulation) addSet(columns []int, width int) {
	var beyond []int32 // beyond[k] is 1 if the first k+1 members are 0, and else those from k+width on are
	for k := range len(columns) - width {
		if beyond = append(beyond, f.addColumn(0, 0, 1, true)); k > 0 {
			f.Rows = append(f.Rows, mip.CliqueRow([]mip.Side{mip.UpperOf(beyond[k-1]), mip.LowerOf(beyond[k])}))
		}
	}
	for k, j := range columns {
		var literals []mip.Side
		if k < len(beyond) {
			literals = append(literals, mip.LowerOf(beyond[k]))
		}
		if k >= width {
			literals = append(literals, mip.UpperOf(beyond[k-width]))
		}
		f.zeroIf(int32(j), literals...)
	}
}
