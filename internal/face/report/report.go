// Package report presents a result: as JSON and CSV for programs, as text for
// people, and in CBC's solution format for modelling tools.
package report

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/isa"
	"github.com/lpabo/lpabo/lp"
)

// Format is the version of the JSON report, and of the solution files.
const Format = 1

// Screenful is the most rows and columns that are shown unasked.
const Screenful = 60

// StatusError is the status of a model that could not be read or was refused.
const StatusError lp.Status = "error"

// Report is the JSON object that describes a solve.
type Report struct {
	Format     int       `json:"format"`
	Model      string    `json:"model"`
	Status     lp.Status `json:"status"`
	Message    string    `json:"message,omitempty"`
	Sense      string    `json:"sense"`
	Objective  Number    `json:"objective"`
	Iterations int       `json:"iterations"`
	Pivots     int       `json:"pivots"`
	Vertex     bool      `json:"vertex"`
	Size       Size      `json:"size"`
	Presolved  Size      `json:"presolved"`
	Errors     Errors    `json:"errors"`
	Seconds    Seconds   `json:"seconds"`
	Method     string    `json:"method,omitempty"`

	Quadratic bool `json:"quadratic,omitempty"`
	// Integer tells that the model is an integer one, and Relaxed that this is its relaxation.
	Integer bool `json:"integer,omitempty"`
	Relaxed bool `json:"relaxed,omitempty"`
	*Search

	// Exact is set if an exact answer was asked for, and tells whether this is one.
	Exact          *bool     `json:"exact,omitempty"`
	ObjectiveExact *Fraction `json:"objective_exact,omitempty"`

	// Degenerate and OtherOptima are set for a vertex only.
	Degenerate  *bool `json:"degenerate,omitempty"`
	OtherOptima *bool `json:"other_optima_possible,omitempty"`
	// Unique is set where that is known.
	Unique *bool   `json:"unique,omitempty"`
	Optima *Optima `json:"optima,omitempty"`

	// Solutions is set if a list of the best integer points was asked for.
	Solutions []Point `json:"solutions,omitempty"`

	// Objectives is set for a model that has several.
	Objectives []Objective `json:"objectives,omitempty"`
	// Set has the changes that were made to the model for this solve.
	Set []string `json:"set,omitempty"`

	Forgiven *Forgiven `json:"forgiven,omitempty"`
	Conflict *Conflict `json:"conflict,omitempty"`
	Recovery []string  `json:"recovery,omitempty"`
	Notes    []string  `json:"notes,omitempty"`
	Warnings []string  `json:"warnings,omitempty"`
	Kernel   string    `json:"kernel,omitempty"`
}

// Search is what a search for integers adds.
type Search struct {
	Bound       Number `json:"bound"`
	RelativeGap Number `json:"relative_gap"`
	Nodes       int    `json:"nodes"`
}

// Size is the dimensions of a model.
type Size struct {
	Rows     int `json:"rows"`
	Columns  int `json:"columns"`
	Nonzeros int `json:"nonzeros"`
}

// Errors is the three errors of a point.
type Errors struct {
	Primal Number `json:"primal"`
	Dual   Number `json:"dual"`
	Gap    Number `json:"gap"`
}

// Seconds is the time of each phase.
type Seconds struct {
	Read      float64 `json:"read"`
	Scaling   float64 `json:"scaling"`
	Presolve  float64 `json:"presolve"`
	Ordering  float64 `json:"ordering"`
	IPM       float64 `json:"ipm"`
	Postsolve float64 `json:"postsolve"`
	Check     float64 `json:"check"`
	Crossover float64 `json:"crossover"`
	Ranging   float64 `json:"ranging,omitempty"`
	Exact     float64 `json:"exact,omitempty"`
	Search    float64 `json:"search,omitempty"`
	Total     float64 `json:"total"`
}

// Ratio returns postsolve time over presolve time, or NaN without presolve.
func (s Seconds) Ratio() float64 {
	if s.Presolve == 0 {
		return math.NaN()
	}
	return s.Postsolve / s.Presolve
}

// Conflict is a set of sides and bounds that cannot all hold.
type Conflict struct {
	Irreducible bool     `json:"irreducible"`
	Members     []Member `json:"members"`
}

// Member is one side of a row or one bound of a column.
type Member struct {
	Kind  string `json:"kind"` // "row" or "column"
	Name  string `json:"name"`
	Side  string `json:"side"` // "lower" or "upper"
	Value Number `json:"value"`

	ValueExact *Fraction `json:"value_exact,omitempty"`
}

// Failure returns the report of a model that could not be solved at all.
func Failure(model string, err error) Report {
	return Report{
		Format: Format, Model: model, Status: StatusError, Message: err.Error(), Sense: lp.Minimize.String(),
		Objective: Absent, Errors: Errors{Absent, Absent, Absent},
	}
}

// New returns the report of a result. read is the time that reading the model took.
func New(m *lp.Model, r *api.Result, read time.Duration) Report {
	t := r.Times
	report := Report{
		Format: Format, Model: m.Name, Status: r.Status, Message: r.Message, Sense: m.Sense.String(),
		Objective: Number(r.Objective), Iterations: r.Iterations, Pivots: r.Pivots, Vertex: r.ColBasis != nil,
		Method: method(r), Quadratic: m.IsQuadratic(), Objectives: objectives(m, r),
		Unique: r.Unique, Optima: newOptima(r.Optima), Solutions: newPoints(r.Solutions),
		Size: Size(m.Size()), Presolved: Size(r.Presolved),
		Errors: Errors{Number(r.Errors.Primal), Number(r.Errors.Dual), Number(r.Errors.Gap)},
		Seconds: Seconds{
			read.Seconds(), t.Scaling.Seconds(), t.Presolve.Seconds(), t.Ordering.Seconds(), t.IPM.Seconds(),
			t.Postsolve.Seconds(), t.Check.Seconds(), t.Crossover.Seconds(), t.Ranging.Seconds(), t.Exact.Seconds(),
			t.Search.Seconds(), (read + t.Total).Seconds(),
		},
		Forgiven: NewForgiven(m, r.Forgiven), Recovery: r.Recovery, Notes: r.Notes, Kernel: isa.Active.String(),
	}
	if report.Integer = m.IsInteger(); r.Search != nil {
		report.Search = &Search{Number(r.Search.Bound), Number(r.Search.Gap), r.Search.Nodes}
	}
	report.Relaxed = report.Integer && r.Search == nil
	if r.Status == lp.Unbounded {
		report.Objective = Absent // it is infinite
	}
	if report.Vertex {
		degenerate, otherOptima := Ties(m, &r.Solution)
		report.Degenerate, report.OtherOptima = &degenerate, &otherOptima
	}
	if len(r.Conflict) > 0 {
		report.Conflict = &Conflict{Irreducible: r.Irreducible}
		for _, limit := range r.Conflict {
			report.Conflict.Members = append(report.Conflict.Members, member(m, limit))
		}
	}
	if r.Exact != nil {
		report.addExact(m, r)
	}
	return report
}

// method is empty for a result that no solve gave.
func method(r *api.Result) string {
	if r.Method == api.MethodAuto {
		return ""
	}
	return r.Method.String()
}

// Limit returns a side or a bound with its name and its value.
func Limit(m *lp.Model, at lp.Place, upper bool) api.Limit {
	name, lowers, uppers := m.ColName, m.ColLower, m.ColUpper
	if at.Row {
		name, lowers, uppers = m.RowName, m.RowLower, m.RowUpper
	}
	value := map[bool][]float64{false: lowers, true: uppers}[upper][at.Index]
	return api.Limit{Place: at, Upper: upper, Name: name(at.Index), Value: value}
}

func member(m *lp.Model, limit api.Limit) Member {
	limit = Limit(m, limit.Place, limit.Upper)
	member := Member{Kind: "column", Name: limit.Name, Side: "lower", Value: Number(limit.Value)}
	if limit.Row {
		member.Kind = "row"
	}
	if limit.Upper {
		member.Side = "upper"
	}
	return member
}

// Ties reports whether a basic variable is at a bound, so that the duals may
// not be unique, and whether a nonbasic one could move at no cost.
func Ties(m *lp.Model, s *lp.Solution) (degenerate, otherOptima bool) {
	look := func(states []lp.Basis, values, multipliers, lower, upper []float64) {
		for k, state := range states {
			if state == lp.Basic {
				degenerate = degenerate || values[k] <= lower[k] || values[k] >= upper[k]
			} else {
				otherOptima = otherOptima || multipliers[k] == 0 && lower[k] < upper[k]
			}
		}
	}
	look(s.ColBasis, s.Value, s.ReducedCost, m.ColLower, m.ColUpper)
	look(s.RowBasis, s.Activity, s.Dual, m.RowLower, m.RowUpper)
	return degenerate, otherOptima
}
