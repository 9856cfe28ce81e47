package report

import (
	"math"

	"github.com/lpabo/lpabo/internal/accuracy"
	"github.com/lpabo/lpabo/internal/ray"
	"github.com/lpabo/lpabo/lp"
)

// Solution is the content of a solution file.
type Solution struct {
	Report
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`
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
}

// Row is what a solution says of a row.
type Row struct {
	Name     string  `json:"name"`
	Activity Number  `json:"activity"`
	Dual     Number  `json:"dual"`
	Slack    Number  `json:"slack"` // the distance from the nearer side
	Binding  *bool   `json:"binding,omitempty"`
	Basis    string  `json:"basis,omitempty"`
	Ray      *Number `json:"ray,omitempty"`
	Range    *Range  `json:"rhs_range,omitempty"`
}

// Range is the values of a cost or a right-hand side that keep the basis optimal.
type Range struct {
	Current  Number `json:"current"`
	Lower    Number `json:"lower"`
	Upper    Number `json:"upper"`
	Increase Number `json:"allowable_increase"`
	Decrease Number `json:"allowable_decrease"`
}

func newRange(current float64, within lp.Interval) *Range {
	r := &Range{Number(current), Number(within.Lower), Number(within.Upper), Number(within.Upper - current), Number(current - within.Lower)}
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

// NewSolution adds the columns and rows to a report.
func NewSolution(report Report, m *lp.Model, s *lp.Solution) *Solution {
	file := &Solution{Report: report, Columns: make([]Column, len(m.Cost)), Rows: make([]Row, len(m.RowLower))}
	var boundRay []float64
	if s.RowRay != nil {
		boundRay = ray.BoundMultipliers(m, s.RowRay)
	}
	for j := range file.Columns {
		c := &file.Columns[j]
		*c = Column{Name: m.ColName(j), Value: at(s.Value, j), ReducedCost: at(s.ReducedCost, j), Ray: optional(s.ColRay, j), BoundRay: optional(boundRay, j)}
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
		activity, side := float64(r.Activity), m.RowLower[i]
		if upper := m.RowUpper[i]; upper-activity < activity-side {
			side = upper
		}
		r.Slack = Number(max(0, min(activity-m.RowLower[i], m.RowUpper[i]-activity)))
		if s.Status == lp.Optimal {
			r.Binding = new(binds(float64(r.Slack), side, s.RowBasis != nil))
		}
		if s.RowBasis != nil {
			r.Basis = s.RowBasis[i].String()
		}
		if s.SideRange != nil {
			r.Range = newRange(side, s.SideRange[i])
		}
	}
	return file
}

// binds reports whether a row is at a side. An interior point is only ever near.
func binds(slack, side float64, vertex bool) bool {
	const near = accuracy.Acceptable * accuracy.Default // the bound on an optimal point's errors
	return slack == 0 || !vertex && !math.IsInf(side, 0) && slack <= near*(1+math.Abs(side))
}
