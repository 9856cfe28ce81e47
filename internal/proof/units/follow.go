package units

import (
	"math"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/lp"
)

// Follower keeps a changing model at its natural scale, without a new fit and in the same
// space. Old rows and columns keep their units, and a new one gets those that suit its entries.
// That holds until the data have drifted from those of the fit.
type Follower struct {
	Scaled
	// At the fit: the nonzeros, the range of their logarithms, and the mean ones of the data.
	nonzeros             int
	least, greatest      float64
	sideLevel, costLevel float64

	sides, costs meanOfLogs // of the natural data as they are

	spare []float64
	means []meanOfLogs
}

const (
	// drift is the powers of two by which a fit may be off. Two fits of one model differ by a few.
	drift = 5
	// ordinaryLog bounds the logarithms of entries that suit any fit.
	ordinaryLog = 8
	// A fit also ends when the matrix has more than doubled, and gained fewEntries.
	fewEntries = 100
)

// meanOfLogs is the mean logarithm of the numbers that count, or 0.
type meanOfLogs struct{ sum, count float64 }

func (m *meanOfLogs) add(v float64) {
	if counts(v) {
		m.sum, m.count = m.sum+log2(v), m.count+1
	}
}

func (m *meanOfLogs) remove(v float64) {
	if counts(v) {
		m.sum, m.count = m.sum-log2(v), m.count-1
	}
}

func (m meanOfLogs) mean() float64 { return m.sum / max(1, m.count) }

// NewFollower fits a valid model with true infinities. It returns nil if that cannot be scaled.
func NewFollower(m *lp.Model) *Follower {
	f := &Follower{nonzeros: m.A.NNZ(), least: -ordinaryLog, greatest: ordinaryLog}
	f.Given, f.Model = m, &lp.Model{A: sparse.NewCSC(0, 0, nil, nil, nil)}
	f.Row, f.Col, f.Objective = fit(m, team.New(1))
	least, greatest := f.scaleMatrix()
	f.least, f.greatest = min(f.least, least-drift), max(f.greatest, greatest+drift)
	var safe bool
	if f.sideLevel, f.costLevel, safe = f.scaleData(); !safe || max(-least, greatest) > log2(extreme) {
		return nil
	}
	return f
}

// Update follows a change of the costs, bounds, sides or sense. It reports whether the units still suit.
func (f *Follower) Update() bool {
	sides, costs, safe := f.scaleData()
	return safe && math.Abs(sides-f.sideLevel) <= drift && math.Abs(costs-f.costLevel) <= drift
}

// Reshape does the same for the matrix, given the earlier index of each row and column.
func (f *Follower) Reshape(rowFrom, colFrom []int32) bool {
	m, a := f.Given, f.Given.A.RawMatrix()
	f.forgetData()
	f.Row, f.spare = arith.Moved(f.spare, f.Row, rowFrom, 0), f.Row
	f.Col, f.spare = arith.Moved(f.spare, f.Col, colFrom, 0), f.Col
	if last := len(f.Row) - 1; last >= 0 && f.Row[last] == 0 {
		f.fitNewRows()
	}
	for j := len(f.Col) - 1; j >= 0 && f.Col[j] == 0; j-- {
		var logs meanOfLogs
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			logs.add(f.Row[a.Ind[p]] / a.Data[p])
		}
		f.Col[j] = logs.unit(m.ColLower[j], m.ColUpper[j])
	}
	least, greatest := f.scaleMatrix()
	return least >= f.least && greatest <= f.greatest && len(a.Data) <= 2*f.nonzeros+fewEntries
}

// fitNewRows goes by their entries in the old columns, since a new one's unit is still 0.
func (f *Follower) fitNewRows() {
	m, a := f.Given, f.Given.A.RawMatrix()
	f.means = arith.Zeroed(f.means, len(f.Row))
	for j, unit := range f.Col {
		for p := a.Indptr[j+1] - 1; p >= a.Indptr[j] && f.Row[a.Ind[p]] == 0; p-- { // new entries come last
			f.means[a.Ind[p]].add(a.Data[p] * unit)
		}
	}
	for i := len(f.Row) - 1; i >= 0 && f.Row[i] == 0; i-- {
		f.Row[i] = f.means[i].unit(m.RowLower[i], m.RowUpper[i])
	}
}

// unit returns the power of two at the mean. A line without entries goes by its bounds.
func (m meanOfLogs) unit(lower, upper float64) float64 {
	if m.count == 0 {
		m.add(lower)
		m.add(upper)
	}
	logs := [...]float64{m.mean()}
	return powers(logs[:])[0]
}

// scaleMatrix returns the range of the natural entries' logarithms.
func (f *Follower) scaleMatrix() (least, greatest float64) {
	from, a := f.Given.A.RawMatrix(), f.Model.A.RawMatrix()
	values := arith.Resized(a.Data, len(from.Data))
	*a = *from
	a.Data, least, greatest = values, 1, 1
	for j, unit := range f.Col {
		for p := from.Indptr[j]; p < from.Indptr[j+1]; p++ {
			values[p] = from.Data[p] * (unit / f.Row[from.Ind[p]])
			if size := math.Abs(values[p]); size > greatest {
				greatest = size
			} else if size < least && from.Data[p] != 0 {
				least = size
			}
		}
	}
	return log2(least), log2(greatest)
}

// scaleData returns the mean logarithms of the natural sides and bounds and of the costs, and
// whether all of those numbers are safe. It works only on those that have changed.
func (f *Follower) scaleData() (sideLevel, costLevel float64, safe bool) {
	given, m, safe := f.Given, f.Model, true
	renew := func(natural *float64, to, from float64, logs *meanOfLogs) {
		logs.remove(*natural)
		logs.add(to)
		*natural, safe = to, safe && (isSafe(to) || !counts(from))
	}
	over := func(natural, values, units []float64) []float64 {
		natural = arith.Padded(natural, len(values))
		for k, v := range values {
			if natural[k]*units[k] != v {
				renew(&natural[k], v/units[k], v, &f.sides)
			}
		}
		return natural
	}
	m.RowLower, m.RowUpper = over(m.RowLower, given.RowLower, f.Row), over(m.RowUpper, given.RowUpper, f.Row)
	m.ColLower, m.ColUpper = over(m.ColLower, given.ColLower, f.Col), over(m.ColUpper, given.ColUpper, f.Col)
	m.Sense, m.RowNames, m.ColNames = given.Sense, given.RowNames, given.ColNames
	renew(&m.Offset, given.Offset/f.Objective, given.Offset, &meanOfLogs{})
	m.Cost = arith.Padded(m.Cost, len(f.Col))
	perUnit := 1 / f.Objective
	for j, unit := range f.Col {
		if cost := given.Cost[j] * (unit * perUnit); cost != m.Cost[j] || cost == 0 && given.Cost[j] != 0 {
			renew(&m.Cost[j], cost, given.Cost[j], &f.costs)
		}
	}
	return f.sides.mean(), f.costs.mean(), safe
}

// forgetData makes the next [Follower.scaleData] work on all numbers.
func (f *Follower) forgetData() {
	m := f.Model
	m.RowLower, m.RowUpper, m.ColLower, m.ColUpper = m.RowLower[:0], m.RowUpper[:0], m.ColLower[:0], m.ColUpper[:0]
	m.Cost, f.sides, f.costs = m.Cost[:0], meanOfLogs{}, meanOfLogs{}
}

// Near reports whether another fit of the model has given much the same units.
func (f *Follower) Near(other *Scaled) bool {
	near := func(a, b []float64) bool {
		for k := range a {
			if math.Abs(log2(a[k]/b[k])) > drift {
				return false
			}
		}
		return true
	}
	return near(f.Row, other.Row) && near(f.Col, other.Col) && math.Abs(log2(f.Objective/other.Objective)) <= drift
}
