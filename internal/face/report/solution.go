package report

import (
	"math"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Solution is the content of a solution file.
type Solution struct {
	Report
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`

	scale *units.Scaled // for an interior point, to tell its noise from small numbers
	// rounded tells that a table has shown a decimal in place of a long fraction.
	rounded bool
}

// Column is what a solution says of a column.
type Column struct {
	Name        string  `json:"name"`
	Value       Number  `json:"value"`
	ReducedCost Number  `json:"reduced_cost"`
	Basis       string  `json:"basis,omitempty"`
	Ray         *Number `json:"ray,omitempty"`
	// BoundRay is −aᵀy for the Farkas ray y of an infeasible model.
	BoundRay *Number `json:"bound_ray,omitempty"`
	Range    *Range  `json:"cost_range,omitempty"`

	ValueExact       *Fraction `json:"value_exact,omitempty"`
	ReducedCostExact *Fraction `json:"reduced_cost_exact,omitempty"`
	RayExact         *Fraction `json:"ray_exact,omitempty"`
}

// Row is what a solution says of a row.
type Row struct {
	Name     string  `json:"name"`
	Activity Number  `json:"activity"`
	Dual     Number  `json:"dual"`
	Slack    Number  `json:"slack"` // negative if the row is violated
	Binding  *bool   `json:"binding,omitempty"`
	Basis    string  `json:"basis,omitempty"`
	Ray      *Number `json:"ray,omitempty"`
	Range    *Range  `json:"rhs_range,omitempty"`
	Prices   *Prices `json:"prices,omitempty"`

	ActivityExact *Fraction `json:"activity_exact,omitempty"`
	DualExact     *Fraction `json:"dual_exact,omitempty"`
	SlackExact    *Fraction `json:"slack_exact,omitempty"`
	RayExact      *Fraction `json:"ray_exact,omitempty"`
}

// Range is the values of a cost or a right-hand side that keep the basis optimal.
type Range struct {
	Current  Number `json:"current"`
	Lower    Number `json:"lower"`
	Upper    Number `json:"upper"`
	Increase Number `json:"allowable_increase"`
	Decrease Number `json:"allowable_decrease"`

	CurrentExact  *Fraction `json:"current_exact,omitempty"`
	LowerExact    *Fraction `json:"lower_exact,omitempty"`
	UpperExact    *Fraction `json:"upper_exact,omitempty"`
	IncreaseExact *Fraction `json:"allowable_increase_exact,omitempty"`
	DecreaseExact *Fraction `json:"allowable_decrease_exact,omitempty"`
}

// newRange returns nil for a range that was not asked for.
func newRange(current float64, within lp.Interval) *Range {
	if math.IsNaN(within.Lower) {
		return nil
	}
	r := &Range{
		Current: Number(current), Lower: Number(within.Lower), Upper: Number(within.Upper),
		Increase: Number(within.Upper - current), Decrease: Number(current - within.Lower),
	}
	if math.IsInf(current, 0) { // a free row
		r.Increase, r.Decrease = Absent, Absent
	}
	return r
}

// at returns v[k], or Absent if v is nil.
func at(v []float64, k int) Number {
	if v == nil {
		return Absent
	}
	return Number(v[k])
}

func optional(v []float64, k int) *Number {
	if v == nil {
		return nil
	}
	return (*Number)(&v[k])
}

// HasFindings reports whether a solve has a point or a proof to show.
func HasFindings(r *api.Result) bool {
	return !math.IsNaN(r.Objective) || r.Status == lp.Infeasible || r.RowRay != nil || r.ColRay != nil
}

// NewSolution adds the columns and rows to a result's report.
func NewSolution(report Report, m *lp.Model, result *api.Result) *Solution {
	s := &result.Solution
	if !HasFindings(result) {
		s = &lp.Solution{}
	}
	if result.Search != nil && s.Value != nil {
		m = discrete.InForce(m, s.Value)
	}
	file := &Solution{Report: report, Columns: make([]Column, len(m.Cost)), Rows: make([]Row, len(m.RowLower))}
	if s.Value != nil && s.ColBasis == nil && result.Search == nil && result.Objectives == nil {
		file.scale = units.Natural(m)
	}
	var boundRay []float64
	if s.RowRay != nil {
		boundRay = proof.BoundMultipliers(m, s.RowRay)
	}
	for j := range file.Columns {
		c := &file.Columns[j]
		*c = Column{
			Name: m.ColName(j), Value: at(s.Value, j), ReducedCost: at(s.ReducedCost, j),
			Ray: optional(s.ColRay, j), BoundRay: optional(boundRay, j),
		}
		if s.ColBasis != nil {
			c.Basis = s.ColBasis[j].String()
		}
		if s.CostRange != nil {
			c.Range = newRange(m.Cost[j], s.CostRange[j])
		}
	}
	for i := range file.Rows {
		r := &file.Rows[i]
		*r = Row{Name: m.RowName(i), Activity: at(s.Activity, i), Dual: at(s.Dual, i), Ray: optional(s.RowRay, i)}
		slack, side := Slack(float64(r.Activity), m.RowLower[i], m.RowUpper[i])
		r.Slack = Number(slack)
		if s.Status == lp.Optimal {
			r.Binding = new(file.binds(i, slack, side))
		}
		if s.RowBasis != nil {
			r.Basis = s.RowBasis[i].String()
		}
		if s.SideRange != nil {
			r.Range = newRange(side, s.SideRange[i])
		}
		if result.Prices != nil {
			r.Prices = newPrices(result.Prices[i])
		}
	}
	if result.Exact != nil {
		file.addExact(m, result.Exact)
	}
	return file
}

// Slack returns how far an activity is inside its nearer side, and that side.
func Slack(activity, lower, upper float64) (slack, side float64) {
	if upper-activity < activity-lower {
		return upper - activity, upper
	}
	return activity - lower, lower
}

// binds reports whether row i is at a side. An interior point is only ever near.
func (s *Solution) binds(i int, slack, side float64) bool {
	if s.scale == nil || math.IsInf(side, 0) {
		return slack <= 0
	}
	near := accuracy.Tolerance(accuracy.Default).Acceptable()
	return slack <= near*(min(1, s.scale.Row[i])+math.Abs(side))
}
