// Package dual writes the dual of a linear program, as a textbook would.
//
// Each finite side of a row has a variable, y_ROW, whose value is the row's shadow price. A range has two, y_ROW_lower
// and y_ROW_upper. Each column has a constraint under its own name, whose shadow price is the column's value. A bound
// of 0 makes that an inequality. Any other bound has a variable, as a row would.
package dual

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// writer collects the dual's variables.
type writer struct {
	lp.Builder
	minimises bool // the primal does
	taken     map[string]bool
}

// Of returns the dual of a valid model. It ignores integrality and all but the linear part of the first objective.
func Of(m *lp.Model) (*lp.Model, error) {
	if j := slices.IndexFunc(m.Cost, func(c float64) bool { return math.Abs(c) >= accuracy.Infinity }); j >= 0 {
		return nil, fmt.Errorf("%s has a cost of 1e20 or more, which as a side would be infinite",
			m.Describe(lp.Place{Index: j}))
	}
	w := &writer{minimises: m.Sense == lp.Minimize, taken: map[string]bool{}}
	w.Name, w.Sense, w.Offset = m.Name+"_dual", 1-m.Sense, m.Offset
	prices := make([][]lp.Var, len(m.RowLower))
	for i := range prices {
		prices[i] = w.addPrices(m.RowName(i), accuracy.Bound(m.RowLower[i]), accuracy.Bound(m.RowUpper[i]), false)
	}
	a, rowNames := m.A.RawMatrix(), map[string]bool{}
	for j, cost := range m.Cost {
		var terms []lp.Term
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			for _, y := range prices[a.Ind[p]] {
				terms = append(terms, y.Times(a.Data[p]))
			}
		}
		// The price of a bound of 0 costs nothing, so it is only the constraint's slack.
		lower, upper := accuracy.Bound(m.ColLower[j]), accuracy.Bound(m.ColUpper[j])
		least, most := cost, cost
		if (lower == 0 || upper == 0) && (lower == 0) == w.minimises {
			least = math.Inf(-1)
		} else if lower == 0 || upper == 0 {
			most = math.Inf(1)
		}
		if lower == 0 {
			lower = math.Inf(-1)
		} else if upper == 0 {
			upper = math.Inf(1)
		}
		for _, z := range w.addPrices(m.ColName(j), lower, upper, true) {
			terms = append(terms, z.Times(1))
		}
		w.AddConstraint(unused(m.ColName(j), rowNames), least, most, terms...)
	}
	d, err := w.Model()
	if err == nil {
		d.ObjectiveName = unused("dual_"+cmp.Or(m.ObjectiveName, "objective"), rowNames)
	}
	return d, err
}

// addPrices adds a variable for each finite limit, or a free one for both if they are equal.
func (w *writer) addPrices(name string, lower, upper float64, isBound bool) (prices []lp.Var) {
	add := func(suffix string, side, least, most float64) {
		if !isBound && (lower == upper || math.IsInf(lower, 0) || math.IsInf(upper, 0)) {
			suffix = ""
		}
		if !w.minimises {
			least, most = 0-most, 0-least
		}
		prices = append(prices, w.AddVar(unused("y_"+name+suffix, w.taken), side, least, most))
	}
	if lower == upper {
		add("_fixed", lower, math.Inf(-1), math.Inf(1))
		return prices
	}
	if !math.IsInf(lower, 0) {
		add("_lower", lower, 0, math.Inf(1))
	}
	if !math.IsInf(upper, 0) {
		add("_upper", upper, math.Inf(-1), 0)
	}
	return prices
}

func unused(name string, taken map[string]bool) string {
	for taken[name] {
		name += "_"
	}
	taken[name] = true
	return name
}
