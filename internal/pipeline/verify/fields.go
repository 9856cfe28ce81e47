package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// fields checks what a file says besides its vectors, since a script that has
// verified it will go on to read that. A field that is absent claims nothing.
func (c *check) fields(file *report.Solution) {
	if proves(file.Status) && file.Status != c.Status {
		c.fail(fmt.Sprintf("the file says %s, but its vectors prove %s", file.Status, c.Status))
	}
	c.Fault = cmp.Or(c.Fault, sameSize(c.model, file))
	if c.point != nil {
		c.objective(file)
		c.objectives(file)
		c.errors(file.Errors)
		c.rows(file.Rows, file.Method == "")
		c.forgiven(file.Forgiven)
	}
	c.boundRay(file.Columns)
	c.basis(file)
	c.say("Not checked", strings.Join(unchecked(file), ", "))
}

func sameSize(m *lp.Model, file *report.Solution) error {
	if size := report.Size(m.Size()); file.Size != (report.Size{}) && file.Size != size {
		return fmt.Errorf("the file is for a model of %s, and this one has %s", file.Size, size)
	}
	return nil
}

// unchecked lists the fields that do not follow from the vectors.
func unchecked(file *report.Solution) (fields []string) {
	if slices.ContainsFunc(file.Columns, func(c report.Column) bool { return c.Range != nil }) {
		fields = append(fields, "cost_range")
	}
	if slices.ContainsFunc(file.Rows, func(r report.Row) bool { return r.Range != nil }) {
		fields = append(fields, "rhs_range")
	}
	if slices.ContainsFunc(file.Rows, func(r report.Row) bool { return r.Prices != nil }) {
		fields = append(fields, "prices")
	}
	if file.Unique != nil {
		fields = append(fields, "unique")
	}
	if file.Optima != nil {
		fields = append(fields, "optima")
	}
	if file.Search != nil {
		fields = append(fields, "bound", "relative_gap", "nodes")
	}
	if file.Conflict != nil {
		fields = append(fields, "conflict")
	}
	return append(fields, "model", "message", "method", "iterations", "pivots", "presolved", "seconds", "recovery",
		"notes", "warnings", "kernel")
}

// differs reports whether a claim is clearly not the value of a sum. All three are
// in the user's units, of which unit is a natural one.
func (c *check) differs(claim report.Number, value, size, unit float64) bool {
	miss := math.Abs(float64(claim) - value)
	return accuracy.Tolerance(accuracy.Default).Clear(miss, size, miss) && miss > accuracy.FaintShare*min(1, unit)
}

func (c *check) expect(what string, claim report.Number, value, size, unit float64) {
	if c.differs(claim, value, size, unit) || claim.Finite() && math.IsInf(value, 0) {
		c.fail(fmt.Sprintf("the file gives %s %v, but its values give %v", what, claim, value))
	}
}

func (c *check) objective(file *report.Solution) {
	if c.Status != lp.Optimal {
		return
	}
	size := math.Abs(c.model.Offset)
	for j, x := range c.Value {
		size += math.Abs(c.model.Cost[j] * x)
	}
	c.expect("the objective", file.Objective, c.Objective, size, c.judge.Objective)
}

// errors fails a file that misstates an error by more than the tolerance.
func (c *check) errors(claims report.Errors) {
	for k, claim := range [...]report.Number{claims.Primal, claims.Dual, claims.Gap} {
		value := [...]float64{c.Errors.Primal, c.Errors.Dual, c.Errors.Gap}[k]
		if math.Abs(float64(claim)-value) > float64(c.judge.Tolerance) {
			name := [...]string{"primal", "dual", "gap"}[k]
			c.fail(fmt.Sprintf("the file gives the %s error %v, but its values give %.3g", name, claim, value))
		}
	}
}

// rows allows for the first release, which named no method, and wrote the slack 0 for a
// violation that passes the published test.
func (c *check) rows(rows []report.Row, firstRelease bool) {
	m, bound := c.model, c.judge.Tolerance.Acceptable()
	for i, row := range rows {
		name, activity, unit := m.Describe(lp.Place{Row: true, Index: i}), c.Activity[i], c.judge.Row[i]
		slack, side := report.Slack(activity, m.RowLower[i], m.RowUpper[i])
		size := c.point.Activities[i].Size * unit
		c.expect(name+" the activity", row.Activity, activity, size, unit)
		passes := slack < 0 && -slack <= bound*(1+finiteMagnitude(side)+size)
		if hidden := row.Slack == 0 && slack < -accuracy.Zero*size; hidden && (!firstRelease || !passes) {
			c.fail(fmt.Sprintf("the file gives %s the slack 0, but it is violated by %v", name, -slack))
		} else if !hidden {
			c.expect(name+" the slack", row.Slack, slack, size+finiteMagnitude(side), unit)
		}
		far := slack > bound*(1+finiteMagnitude(side))+accuracy.Zero*size
		if row.Binding != nil && (*row.Binding && far || !*row.Binding && slack <= 0 && row.Slack <= 0) {
			c.fail(fmt.Sprintf("the file is wrong about whether %s is binding: its slack is %v", name, slack))
		}
	}
}

func finiteMagnitude(v float64) float64 {
	if math.IsInf(v, 0) {
		return 0
	}
	return math.Abs(v)
}

// forgiven checks that each violation that the file names is one.
func (c *check) forgiven(claims *report.Forgiven) {
	if claims == nil {
		return
	}
	var all []report.Violation
	for _, v := range c.judge.Violations(c.point, true, c.Status == lp.Optimal) {
		all = append(all, report.NewViolation(c.model, v.Place, v.Amount))
	}
	for _, v := range c.accepted {
		all = append(all, report.NewViolation(c.model, v.Place, v.Amount))
	}
	for _, claim := range claims.Worst {
		if !slices.Contains(all, claim) {
			c.fail("the file says that " + claim.String() + ", but its values do not")
		}
	}
}

func (c *check) boundRay(columns []report.Column) {
	if c.RowRay == nil {
		return
	}
	for j, column := range columns {
		if z := proof.Price(c.model, j, 0, c.RowRay); column.BoundRay != nil {
			c.expect(c.model.Describe(lp.Place{Index: j})+" the bound_ray", *column.BoundRay, z.Value, z.Size, 0)
		}
	}
}
