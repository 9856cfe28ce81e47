package verify

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

const (
	workshop   = "max| 45 c + 80 t + 50 s|st| 2 c + 5 t + 4 s <= 110| 3 c + 4 t + 3 s <= 116| c + 2 t + 2 s <= 60|end"
	infeasible = "min| x|st| x + y >= 3|bounds| x <= 1| y <= 1|end"
	unbounded  = "max| x|st| x - y <= 1|end"
	thirds     = "min| x|st| x + y + z >= 1|bounds| x <= 0.333333333| y <= 0.333333333| z <= 0.333333333|end"
)

// solutionFile returns a model's solution as it reads back from a file.
func solutionFile(t *testing.T, m *lp.Model, options api.Options) *report.Solution {
	t.Helper()
	r, err := pipeline.Run(t.Context(), pipeline.Request{Model: m, Options: options})
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := report.NewSolution(report.New(m, r, 0), m, r).WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	file, err := report.ReadSolution(&text)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestEveryChangedFieldFails(t *testing.T) {
	type file = *report.Solution
	for _, c := range []struct {
		model, fault string
		change       func(file)
	}{
		{workshop, "the activity", func(f file) { f.Rows[2].Activity += 0.001 }},
		{workshop, "the slack", func(f file) { f.Rows[2].Slack = 0 }},
		{workshop, "the slack", func(f file) { f.Rows[0].Slack = 0.001 }},
		{workshop, "is binding", func(f file) { *f.Rows[2].Binding = true }},
		{workshop, "is binding", func(f file) { *f.Rows[0].Binding = false }},
		{workshop, "sense", func(f file) { f.Sense = "minimize" }},
		{workshop, "the objective", func(f file) { f.Objective += 0.01 }},
		{workshop, "the dual error", func(f file) { f.Errors.Dual = 1e-7 }},
		{workshop, "is for a model of", func(f file) { f.Size.Nonzeros++ }},
		{workshop, "says unbounded", func(f file) { f.Status = lp.Unbounded }},
		{workshop, "the basis", func(f file) { f.Columns[0].Basis = "lower" }},
		{workshop, "the basis", func(f file) { f.Columns[2].Basis = "basic" }},
		{workshop, "the basis", func(f file) { f.Rows[0].Basis = "lower" }},
		{workshop, "the basis", func(f file) { f.Rows[0].Basis = "" }},
		{workshop, "degenerate", func(f file) { *f.Degenerate = true }},
		{workshop, "other optima", func(f file) { *f.OtherOptima = true }},
		{workshop, "no column", func(f file) { f.Columns[1].Name = "other" }},
		{"min| 0 x|st| x <= 1|end", "the basis", func(f file) { f.Columns[0].Basis = "free" }},
		{"min| 0 x|st| x <= 1|end", "are basic", func(f file) { f.Columns[0].Basis = "basic" }},
		{"min| 0 x + 0 y|st| x + y = 0| 2 x + 2 y = 0|end", "dependent", func(f file) {
			f.Columns[0].Basis = "basic"
			f.Columns[1].Basis = "basic"
			f.Rows[0].Basis = "lower"
			f.Rows[1].Basis = "lower"
		}},
		{infeasible, "bound_ray", func(f file) { *f.Columns[0].BoundRay *= 2 }},
		{infeasible, "not positive", func(f file) { *f.Rows[0].Ray *= -1 }},
		{unbounded, "leak", func(f file) { *f.Columns[1].Ray = 0 }},
		{unbounded, "the activity", func(f file) { f.Rows[0].Activity-- }},
		{thirds, "its values do not", func(f file) { f.Forgiven.Worst[0].Amount /= 2 }},
	} {
		m := lptest.Parse(t, c.model)
		f := solutionFile(t, m, api.Options{})
		if fault := checkFile(t.Context(), m, f, accuracy.Default).Fault; fault != nil {
			t.Fatalf("%s, unchanged: %v", c.model, fault)
		}
		c.change(f)
		fault := checkFile(t.Context(), m, f, accuracy.Default).Fault
		if fault == nil || !strings.Contains(fault.Error(), c.fault) {
			t.Errorf("%s: got %v, want %q", c.model, fault, c.fault)
		}
	}
}

func TestOnlyTheFirstReleaseMayHideAViolation(t *testing.T) {
	m := lptest.Parse(t, "min| x|st| x + y >= 1000000.000004|bounds| x <= 500000| y <= 500000|end")
	for method, holds := range map[string]bool{"": true, "ipm": false} {
		f := solutionFile(t, m, api.Options{})
		f.Method, f.Rows[0].Slack = method, 0
		if fault := checkFile(t.Context(), m, f, accuracy.Default).Fault; (fault == nil) != holds {
			t.Errorf("with the method %q: %v", method, fault)
		}
	}
}

func TestUncheckedFieldsAreNamed(t *testing.T) {
	m := lptest.Parse(t, workshop)
	verdict := checkFile(t.Context(), m, solutionFile(t, m, api.Options{Ranging: true}), accuracy.Default)
	last := verdict.Lines[len(verdict.Lines)-1]
	if last[0] != "Not checked" || !strings.HasPrefix(last[1], "cost_range, rhs_range") {
		t.Errorf("got %q", last)
	}
}

// Each of these proofs passes the published tests, and is false.
func TestProofsThatLeanOnUnitsFail(t *testing.T) {
	point := func(x, y, z []float64) report.Vectors {
		return report.Vectors{Point: lp.Point{Value: x, Dual: y, ReducedCost: z}}
	}
	for model, vectors := range map[string]report.Vectors{
		"min| 0 x|st| x >= 5e-8| x <= 1e-8|end": point([]float64{1e-8},
			[]float64{0, 0}, []float64{0}),
		"min| 0 x|st| x >= 500000010| x <= 5e8|end": point([]float64{5e8},
			[]float64{0, 0}, []float64{0}),
		"max| 1e-10 x|st| x <= 1e10|end": point([]float64{0},
			[]float64{0}, []float64{0}),
		"min| 1e-9 x|st| x >= 1|end": point([]float64{2},
			[]float64{1e-9}, []float64{0}),
		"max| 1000000001 x - 1e9 y|st| x - y <= 0|end": point([]float64{0, 0},
			[]float64{1e9}, []float64{0, 0}),
		"min| x|st| x + 1e-8 y >= 2| x <= 1|end": {RowRay: []float64{1, -1}},
		"min| x|st| 0.1 x - y = 0| 0.2 x - w = 0| 0.3 x - y - w = 0|bounds| x >= 1e10|end": {
			RowRay: []float64{-1, -1, 1},
		},
	} {
		verdict := newCheck(t.Context(), lptest.Parse(t, model), accuracy.Default)
		verdict.vectors(vectors)
		if verdict.Fault == nil {
			t.Errorf("%s: it holds: %q", model, verdict.Lines)
		}
	}
}

func TestEveryChangedNumeratorFails(t *testing.T) {
	numerator := regexp.MustCompile(`"(\w+)_exact": ?"(-?\d+)`)
	for _, model := range []string{workshop, infeasible, unbounded, thirds, "min| x|st| 7 x + y >= 20| y <= 0.1|end"} {
		m := lptest.Parse(t, model)
		var text bytes.Buffer
		if err := solutionFile(t, m, api.Options{Exact: true}).WriteJSON(&text); err != nil {
			t.Fatal(err)
		}
		fault := func(text string) error {
			file, err := report.ReadSolution(strings.NewReader(text))
			if err != nil {
				t.Fatal(err)
			}
			return checkFile(t.Context(), m, file, accuracy.Default).Fault
		}
		whole := text.String()
		found := numerator.FindAllStringSubmatchIndex(whole, -1)
		if err := fault(whole); err != nil || len(found) < 2 {
			t.Fatalf("%s, unchanged: %v, with %d fractions", model, err, len(found))
		}
		for _, at := range found {
			n, _ := strconv.Atoi(whole[at[4]:at[5]])
			for _, change := range []int{-1, 1} {
				if fault(whole[:at[4]]+strconv.Itoa(n+change)+whole[at[5]:]) == nil {
					t.Errorf("%s: it holds with %s changed by %d", model, whole[at[0]:at[1]], change)
				}
			}
		}
	}
}
