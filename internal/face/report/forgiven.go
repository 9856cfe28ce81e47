package report

import (
	"fmt"
	"math"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/lp"
)

// Forgiven is the violations of a point that has passed.
type Forgiven struct {
	Count int         `json:"count"`
	Worst []Violation `json:"worst"`
}

// Violation is a row beyond one of its sides, or a column whose reduced cost points
// at a bound that it lacks.
type Violation struct {
	Kind   string `json:"kind"` // "row" or "column"
	Name   string `json:"name"`
	Side   string `json:"side"` // "lower" or "upper"
	Amount Number `json:"amount"`
}

// mostNamed keeps the report short. The slacks of a solution file show the rest.
const mostNamed = 10

// NewForgiven describes some violations, or returns nil if there are none.
func NewForgiven(m *lp.Model, violations []api.Violation) *Forgiven {
	if len(violations) == 0 {
		return nil
	}
	f := &Forgiven{Count: len(violations)}
	for _, v := range violations[:min(mostNamed, f.Count)] {
		f.Worst = append(f.Worst, NewViolation(m, v.Place, v.Amount))
	}
	return f
}

// NewViolation describes a violation with its signed amount.
func NewViolation(m *lp.Model, at lp.Place, amount float64) Violation {
	upper := amount > 0
	if !at.Row {
		upper = m.Sense.Sign()*amount < 0
	}
	limit := member(m, api.Limit{Place: at, Upper: upper})
	return Violation{limit.Kind, limit.Name, limit.Side, Number(math.Abs(amount))}
}

func (v Violation) String() string {
	if v.Kind == "row" {
		return fmt.Sprintf("row %q misses its %s side by %s", v.Name, v.Side, v.Amount.Rounded(violationDigits))
	}
	return fmt.Sprintf("column %q has no %s bound, and gains %s a unit that way",
		v.Name, v.Side, v.Amount.Rounded(violationDigits))
}

func (f *Forgiven) String() string {
	if f == nil || len(f.Worst) == 0 {
		return ""
	}
	if f.Count > 1 {
		return fmt.Sprintf("%s (the worst of %d)", f.Worst[0], f.Count)
	}
	return f.Worst[0].String()
}
