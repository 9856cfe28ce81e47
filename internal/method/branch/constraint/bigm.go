package constraint

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// A big M switches a row off unless its binary column has one value: s − t + M y ≤ M − p. Once M is millions of
// times the rest of the row, an LP cannot see that rest. So M shrinks to what the rest's bounds need. Without
// such bounds, the term gives way to a slack of up to M, which a switch holds at 0 while the row is on.

// bigRatio is the ratio of M to the rest of its row from which y is within its tolerance of a whole number.
const bigRatio = 1 / mip.Integrality

// switchedRow is a row with one side. Times its sign, it is rest ≤ side if all its literals hold.
type switchedRow struct {
	row      int
	sign     float64
	side     arith.Ball
	literals []mip.Side
	bigM     []float64 // what each literal adds to the side if it fails
}

func (r *switchedRow) has(j int32) bool {
	return slices.ContainsFunc(r.literals, func(s mip.Side) bool { return s.Column() == j })
}

// findBigM returns the rows with a big M, and the scale of the model without those terms. The model's own scale would
// put its continuous columns halfway to M.
func findBigM(m *lp.Model, scaled *units.Scaled, byRow *csc.Matrix) ([]switchedRow, *units.Scaled) {
	var rows []switchedRow
	for i := range m.RowLower {
		if r, found := switchedForm(m, byRow, i); found {
			rows = append(rows, r)
		}
	}
	if rows == nil {
		return nil, scaled
	}
	inner := units.Natural(switchedOn(scaled.Given, byRow, rows))
	rows = slices.DeleteFunc(rows, func(r switchedRow) bool {
		rest := math.Abs(r.side.Value)
		index, value := byRow.Column(r.row)
		for k, j := range index {
			if !discrete.IsInteger(m, int(j)) {
				rest = max(rest, math.Abs(value[k])*inner.Col[j])
			} else if !r.has(j) {
				rest = max(rest, math.Abs(value[k]))
			}
		}
		return slices.Min(r.bigM) < bigRatio*rest
	})
	if len(rows) == 0 {
		return nil, scaled
	}
	return rows, inner
}

// switchedForm takes a row's heaviest binary terms for big Ms, if they leave a side that is small beside them.
func switchedForm(m *lp.Model, byRow *csc.Matrix, i int) (r switchedRow, found bool) {
	const alike = 1e-3 // the least share of the heaviest term that another big M has
	r = switchedRow{row: i, sign: 1, side: arith.Datum(m.RowUpper[i])}
	if math.IsInf(m.RowUpper[i], 1) {
		r.sign, r.side = -1, arith.Datum(0-m.RowLower[i])
	} else if !math.IsInf(m.RowLower[i], -1) {
		return r, false
	}
	isBinary := func(j int32) bool { return discrete.IsInteger(m, int(j)) && m.ColLower[j] == 0 && m.ColUpper[j] == 1 }
	index, value := byRow.Column(i)
	heaviest, lightest, others := 0.0, math.Inf(1), false
	for k, j := range index {
		if others = others || !isBinary(j); isBinary(j) {
			heaviest, lightest = max(heaviest, math.Abs(value[k])), min(lightest, math.Abs(value[k]))
		}
	}
	if heaviest == 0 || !others && heaviest < bigRatio*lightest {
		return r, false
	}
	for k, j := range index {
		if a := r.sign * value[k]; isBinary(j) && math.Abs(a) >= alike*heaviest {
			r.literals, r.bigM = append(r.literals, mip.SideOf(j, a)), append(r.bigM, math.Abs(a))
			r.side = r.side.Minus(arith.Datum(max(a, 0)))
		}
	}
	return r, bigRatio*math.Abs(r.side.Value) <= slices.Min(r.bigM)
}

// switchedOn returns the model in which all those rows are on.
func switchedOn(m *lp.Model, byRow *csc.Matrix, rows []switchedRow) *lp.Model {
	on := *m
	on.RowLower, on.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	var entries csc.Triplets
	for i := range m.RowLower {
		var r switchedRow
		if len(rows) > 0 && rows[0].row == i {
			if r, rows = rows[0], rows[1:]; r.sign > 0 {
				on.RowUpper[i] = r.side.Value
			} else {
				on.RowLower[i] = 0 - r.side.Value
			}
		}
		index, value := byRow.Column(i)
		for k, j := range index {
			if !r.has(j) {
				entries.Add(i, int(j), value[k])
			}
		}
	}
	on.A = entries.Compress(len(m.RowLower), len(m.Cost))
	return &on
}

// tameBigM rewrites those rows.
func (f *Formulation) tameBigM(rows []switchedRow) {
	if rows == nil {
		return
	}
	implied := f.impliedBounds()
	for _, r := range rows {
		f.Rows[r.row] = f.relieved(r, implied, bigRatio)
	}
}

// relieved returns a switched row with the least big Ms that the implied bounds allow. One that is the given
// ratio to the rest of the row, or more, gives way to a slack.
func (f *Formulation) relieved(r switchedRow, implied []float64, mostRatio float64) mip.Row {
	from := f.Rows[r.row]
	to := mip.Row{Lower: math.Inf(-1), Upper: r.side.Value, Drift: mip.Drift{Doubt: r.side.Error}}
	excess, scale := arith.Ball{}.Minus(r.side), math.Abs(r.side.Value)
	for k, j := range from.Index {
		if a := r.sign * from.Value[k]; !r.has(j) && a != 0 {
			to.Index, to.Value, scale = append(to.Index, j), append(to.Value, a), max(scale, math.Abs(a))
			excess = excess.Plus(arith.Datum(-math.Abs(a)).Times(arith.Datum(implied[mip.SideOf(j, -a)])))
		}
	}
	scale = cmp.Or(scale, 1)
	for k, literal := range r.literals {
		f.relieve(&to, literal, min(r.bigM[k], max(scale, excess.Upper())), scale, mostRatio)
	}
	return to
}

// relieve raises a row's upper side by an amount unless a literal holds. The row's other terms have the given scale.
func (f *Formulation) relieve(row *mip.Row, literal mip.Side, amount, scale, mostRatio float64) {
	if amount < mostRatio*scale {
		row.Index, row.Value = append(row.Index, literal.Column()), append(row.Value, literal.Sign()*amount)
		row.Shift(&row.Lower, &row.Upper, arith.Ball{Value: -amount * literal.Raised().Value})
		return
	}
	unit := csc.PowerOfTwo(scale)
	slack := f.addColumn(0, 0, accuracy.Bound(amount/unit), false)
	row.Index, row.Value = append(row.Index, slack), append(row.Value, -unit)
	f.Indicators = append(f.Indicators, mip.Indicator{Off: literal, Column: slack})
}
