package discrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// This file is the one rule that says whether a point of an integer model satisfies a row. The search's last
// check and lpabo verify apply it, and each deduction of the search leaves room for it (mip.Leeway).
// A row's terms are the magnitudes of its side and its products, added up.

const (
	// clearShare of the terms is a clear violation, and so is [accuracy.ClearAmount].
	clearShare = 1e-7
	// acceptedShare lets 0.33333333 stand for a third.
	acceptedShare = 1e-8
	// wholeBound is the distance from a whole number within which an integer column's bound is that number.
	wholeBound = 1e-9
	// unseen is an amount that no printed digit shows.
	unseen = 1e-9
)

// Accepted returns the violation for which no point may be refused, in a row that need not hold exactly.
func Accepted(terms float64) float64 { return min(accuracy.ClearAmount, acceptedShare*terms) }

// Activity is a row's sum at a point, in doubled arithmetic.
type Activity struct {
	sum      arith.LongSum
	rounding float64 // what the rounding of the coefficients and the values to float64 can have added
	mixed    bool    // the row has a continuous column, or a coefficient that is not whole
}

func (a *Activity) add(coefficient, x float64, integer bool) {
	a.mixed = a.mixed || !integer || !arith.IsWhole(coefficient)
	if x != 0 {
		a.sum.AddProduct(coefficient, x)
		a.rounding += arith.RoundingOf(coefficient)*math.Abs(x) + arith.RoundingOf(x)*math.Abs(coefficient)
	}
}

// Activities returns the activity of each row.
func Activities(m *lp.Model, x []float64) []Activity {
	activities := make([]Activity, len(m.RowLower))
	for j, v := range x {
		rows, values := csc.Entries(m.A, j)
		for k, i := range rows {
			if values[k] != 0 {
				activities[i].add(values[k], v, IsInteger(m, j))
			}
		}
	}
	return activities
}

// Objective returns a point's objective, in doubled arithmetic.
func Objective(m *lp.Model, x []float64) (sum arith.LongSum) {
	sum.Add(m.Offset)
	for j, v := range x {
		sum.AddProduct(m.Cost[j], v)
	}
	csc.AddHalfForm(&sum, m.Q, x)
	return sum
}

// Value returns the activity, rounded once.
func (a Activity) Value() float64 { return a.sum.Value() }

// below returns a side less the activity.
func (a Activity) below(side float64) float64 {
	if side = accuracy.Bound(side); math.IsInf(side, 0) {
		return side
	}
	a.sum.Add(-side)
	return 0 - a.sum.Value()
}

// Miss is how a point misses a side of a row, or a bound of a column.
type Miss struct {
	lp.Place
	// Amount is the activity less the side.
	Amount, Side, Terms float64
	// Rounding is the violation that the rounding of the row's numbers to float64 explains.
	Rounding float64
	// Exact tells that the row has whole coefficients on integer columns alone, and a whole side.
	Exact bool
}

func (a Activity) at(place lp.Place, side float64) Miss {
	return Miss{
		Place: place, Amount: 0 - a.below(side), Side: side, Terms: math.Abs(side) + a.sum.Size,
		Rounding: a.rounding + arith.RoundingOf(side), Exact: !a.mixed && arith.IsWhole(side),
	}
}

// appendMiss adds the side that the activity passes, if there is one.
func (a Activity) appendMiss(misses []Miss, place lp.Place, lower, upper float64) []Miss {
	if !(a.below(lower) <= 0) {
		return append(misses, a.at(place, lower))
	} else if a.below(upper) < 0 {
		return append(misses, a.at(place, upper))
	}
	return misses
}

// IsRounding reports whether the rounding of the row's numbers explains the violation.
func (v Miss) IsRounding() bool { return !v.Exact && math.Abs(v.Amount) <= v.Rounding }

// IsClear reports whether the point is no solution.
func (v Miss) IsClear() bool {
	return v.Exact || !v.IsRounding() && !(math.Abs(v.Amount) <= min(accuracy.ClearAmount, clearShare*v.Terms))
}

// IsNamed reports whether a report names the violation. It does not if an LP's own rounding can have made it.
func (v Miss) IsNamed() bool {
	return math.Abs(v.Amount) > max(v.Rounding, min(accuracy.Rounding*v.Terms, unseen))
}

// Named returns the violations that a report names, the relatively largest first.
func Named(misses []Miss) []Miss {
	misses = slices.DeleteFunc(slices.Clone(misses), func(v Miss) bool { return !v.IsNamed() })
	share := func(v Miss) float64 { return math.Abs(v.Amount) / v.Terms }
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Compare(share(b), share(a)) })
	return misses
}

// Misses lists all rows and bounds that a point violates, however slightly.
func Misses(m *lp.Model, x []float64) (misses []Miss) {
	m = InForce(m, x)
	for i, a := range Activities(m, x) {
		misses = a.appendMiss(misses, lp.Place{Row: true, Index: i}, m.RowLower[i], m.RowUpper[i])
	}
	for k := 0; m.Q != nil && k < len(misses); k++ { // the barrier's optimum is not as exact as a vertex
		misses[k].Rounding = max(misses[k].Rounding, min(accuracy.Same*misses[k].Terms, unseen))
	}
	for j, v := range x {
		if !(v >= m.ColLower[j] && v <= m.ColUpper[j]) {
			var own Activity
			own.add(1, v, IsInteger(m, j))
			misses = own.appendMiss(misses, lp.Place{Index: j}, m.ColLower[j], m.ColUpper[j])
		}
	}
	return misses
}

// WithWholeBounds returns the model in which each integer column's bound or threshold that is next to a
// whole number is that number, as 0.3/0.1 is 3. It shares what it does not change.
func WithWholeBounds(m *lp.Model) *lp.Model {
	snapped := *m
	for _, bounds := range [...]*[]float64{&snapped.ColLower, &snapped.ColUpper, &snapped.Threshold} {
		shared := true
		for j, v := range *bounds {
			if whole := math.Round(v) + 0; IsInteger(m, j) && v != whole && math.Abs(v-whole) <= wholeBound {
				if shared {
					*bounds, shared = slices.Clone(*bounds), false
				}
				(*bounds)[j] = whole
			}
		}
	}
	return &snapped
}

// WithRoundedBounds returns a model with the same points, whose integer columns have whole bounds.
func WithRoundedBounds(m *lp.Model) *lp.Model {
	r := WithWholeBounds(m)
	r.ColLower, r.ColUpper, r.Threshold = slices.Clone(r.ColLower), slices.Clone(r.ColUpper), slices.Clone(r.Threshold)
	for j := range r.Cost {
		if !IsInteger(r, j) {
			continue
		}
		r.ColLower[j], r.ColUpper[j] = math.Ceil(r.ColLower[j])+0, math.Floor(r.ColUpper[j])+0
		if t := Threshold(r, j); t != 0 {
			r.Threshold[j] = math.Copysign(math.Ceil(math.Abs(t)), t)
		}
	}
	return r
}
