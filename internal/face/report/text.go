package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/names"
)

// Digits shown to people. An interior point has about eight that are right.
const (
	objectiveDigits = 12
	vertexDigits    = 10
	interiorDigits  = 7
	violationDigits = 3
	errorDigits     = 2
)

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (s Size) String() string {
	return count(s.Rows, "row") + ", " + count(s.Columns, "column") + ", " + count(s.Nonzeros, "nonzero")
}

// Less returns what is gone from s in a smaller size.
func (s Size) Less(left Size) Size {
	return Size{s.Rows - left.Rows, s.Columns - left.Columns, s.Nonzeros - left.Nonzeros}
}

// Field returns a line of a summary.
func Field(label, value string) string {
	return fmt.Sprintf("%-11s %s\n", label, names.Printable(value))
}

func (e Errors) String() string {
	var parts []string
	for k, v := range [...]Number{e.Primal, e.Dual, e.Gap} {
		if text := v.Rounded(errorDigits); text != "" {
			parts = append(parts, [...]string{"primal", "dual", "gap"}[k]+" "+text)
		}
	}
	return strings.Join(parts, ", ")
}

// Summary returns the report for people.
func (r Report) Summary() string {
	var text strings.Builder
	field := func(label, value string) {
		if value != "" {
			text.WriteString(Field(label, value))
		}
	}
	sense := r.Sense
	if r.Quadratic {
		sense += " a quadratic"
	}
	field("Model", fmt.Sprintf("%s: %s, %s", r.Model, sense, r.Size))
	field("Set", strings.Join(r.Set, ", "))
	if gone := r.Size.Less(r.Presolved); r.Search != nil && min(gone.Rows, gone.Columns, gone.Nonzeros) < 0 {
		field("Presolve", fmt.Sprintf("left %s, with those that the search has added", r.Presolved))
	} else if r.Seconds.Presolve > 0 || r.Presolved != r.Size {
		field("Presolve", fmt.Sprintf("removed %s; left %s", gone, r.Presolved))
	}
	field("Status", strings.TrimSuffix(string(r.Status)+": "+r.Message, ": "))
	if r.Objectives == nil {
		field("Objective", r.ShownObjective())
	}
	for k, o := range r.Objectives {
		field([...]string{"Objective", "Then"}[min(k, 1)], o.String())
	}
	field("Unique", r.shownUniqueness())
	field("Solutions", r.shownSolutions())
	if r.Relaxed {
		field("Relaxed", RelaxedNote)
	}
	work := count(r.Iterations, "interior-point iteration")
	switch {
	case r.Search != nil:
		field("Bound", r.shownBound())
		work = count(r.Nodes, "node") + " of branch and cut, with " + count(r.Pivots, "pivot")
	case r.Method == api.MethodSimplex.String():
		work = count(r.Pivots, "pivot") + " of the simplex method"
	case r.Vertex:
		work += ", then " + count(r.Pivots, "pivot") + " to a vertex"
	}
	field("Work", work)
	field("Recovery", strings.Join(r.Recovery, ", "))
	if r.Exact != nil && *r.Exact {
		field("Errors", "none: proved in rational arithmetic")
	} else {
		field("Errors", r.Errors.String())
	}
	field("Forgiven", r.Forgiven.String())
	s := r.Seconds
	field("Seconds", fmt.Sprintf("%.4f in all: read %.4f, scaling %.4f, presolve %.4f, ordering %.4f,",
		s.Total, s.Read, s.Scaling, s.Presolve, s.Ordering))
	rest := fmt.Sprintf("ipm %.4f, postsolve %.4f, check %.4f, crossover %.4f",
		s.IPM, s.Postsolve, s.Check, s.Crossover)
	if r.Search != nil {
		rest = fmt.Sprintf("search %.4f, check %.4f", s.Search, s.Check)
	}
	if s.Ranging > 0 {
		rest += fmt.Sprintf(", ranging %.4f", s.Ranging)
	}
	if s.Exact > 0 {
		rest += fmt.Sprintf(", exact %.4f", s.Exact)
	}
	if !math.IsNaN(s.Ratio()) && r.Search == nil {
		rest += fmt.Sprintf("; postsolve/presolve %.2f", s.Ratio())
	}
	field("", rest)
	for _, note := range r.Notes {
		field("Note", note)
	}
	return text.String()
}

func (s *Search) shownBound() string {
	bound := s.Bound.Rounded(objectiveDigits)
	if s.RelativeGap.Finite() {
		bound += ", a gap of " + (100 * s.RelativeGap).Rounded(violationDigits) + "%"
	}
	return bound
}

// ShownObjective returns the objective for people.
func (r Report) ShownObjective() string {
	switch decimal, exact := r.Objective.Rounded(objectiveDigits), r.ObjectiveExact.short(); {
	case r.ObjectiveExact == nil, exact == decimal:
		return decimal
	case exact == "":
		return decimal + " (rounded from a long fraction, which --json gives)"
	default:
		return exact + " (" + decimal + ")"
	}
}

// RelaxedNote is for the answer to an integer model's relaxation.
const RelaxedNote = "this answers the LP relaxation, and not the integer model"
