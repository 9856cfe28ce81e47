// Package verify checks a solution file against a model. It believes nothing
// that the file claims: the proof has to be in its vectors.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/report"
	"github.com/lpabo/lpabo/lp"
)

// Verdict is what a solution's vectors prove.
type Verdict struct {
	lp.Solution
	// Lines describes the measurements, as pairs of a label and a value.
	Lines [][2]string
	// Fault says why the solution does not hold. It is nil if it does.
	Fault error
}

func (v *Verdict) say(label, value string) { v.Lines = append(v.Lines, [2]string{label, value}) }

func (v *Verdict) require(ok bool, fault string) {
	if !ok && v.Fault == nil {
		v.Fault = errors.New(fault)
	}
}

// File checks a solution file. No error may exceed bound.
func File(m *lp.Model, file *report.Solution, bound float64) Verdict {
	var err error
	if file.Columns, err = arrange(file.Columns, len(m.Cost), m.ColName, func(c report.Column) string { return c.Name }, "column"); err != nil {
		return Verdict{Fault: err}
	}
	if file.Rows, err = arrange(file.Rows, len(m.RowLower), m.RowName, func(r report.Row) string { return r.Name }, "row"); err != nil {
		return Verdict{Fault: err}
	}
	v := Vectors(m, file.Vectors(), bound)
	if v.Fault != nil && file.Sense != "" && file.Sense != m.Sense.String() {
		v.Fault = fmt.Errorf("%w; the file's sense is %q, so try --%s", v.Fault, file.Sense, 1-m.Sense)
	}
	// A script that has verified a file will go on to read these two from it.
	claimsProof := slices.Contains([]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}, file.Status)
	v.require(!claimsProof || file.Status == v.Status, fmt.Sprintf("the file says %s, but its vectors prove %s", file.Status, v.Status))
	if claimed := float64(file.Objective); v.Status == lp.Optimal {
		v.require(!(math.Abs(claimed-v.Objective) > bound*(1+math.Abs(v.Objective))),
			fmt.Sprintf("the file gives the objective %v, but its values give %v", claimed, v.Objective))
	}
	return v
}

// arrange puts a file's rows or columns in the model's order.
func arrange[T report.Column | report.Row](items []T, n int, wanted func(int) string, nameOf func(T) string, kind string) ([]T, error) {
	if len(items) != n {
		return nil, fmt.Errorf("the solution has %d %ss and the model has %d", len(items), kind, n)
	}
	byName := make(map[string]T, n)
	for _, item := range items {
		byName[nameOf(item)] = item
	}
	arranged := slices.Clone(items)
	for k, item := range items {
		if name := nameOf(item); name != wanted(k) && name != "" {
			var found bool
			if arranged[k], found = byName[wanted(k)]; !found {
				return nil, fmt.Errorf("the solution has no %s %q", kind, wanted(k))
			}
		}
	}
	return arranged, nil
}

// Vectors checks whichever proof the vectors offer. They must fit the model.
func Vectors(m *lp.Model, vectors report.Vectors, bound float64) Verdict {
	var v Verdict
	at, crossed := m.Crossed()
	var err error
	switch {
	case crossed:
		v.Solution = infeasible(nil)
		v.say("Proof", "the bounds of "+m.Describe(at)+" cross")
	case vectors.RowRay != nil:
		v.Solution = infeasible(vectors.RowRay)
		var e lp.RayErrors
		e, err = m.CheckInfeasible(vectors.RowRay)
		v.judgeRay(m, e)
	case vectors.ColRay != nil:
		zeros := lp.Point{Value: vectors.Value, Dual: make([]float64, len(m.RowLower)), ReducedCost: make([]float64, len(m.Cost))}
		v.Solution, err = m.Check(zeros)
		v.Status, v.ColRay, v.Dual, v.ReducedCost = lp.Unbounded, vectors.ColRay, nil, nil
		v.Errors.Dual, v.Errors.Gap = math.NaN(), math.NaN()
		v.judgeError(m, "Primal", v.Errors.Primal, v.Errors.WorstPrimal, bound)
		e, rayErr := m.CheckUnbounded(vectors.ColRay)
		v.judgeRay(m, e)
		err = cmp.Or(err, rayErr)
	default:
		v.Solution, err = m.Check(vectors.Point)
		v.Status = lp.Optimal
		v.say("Objective", report.Number(v.Objective).Exact())
		v.judgeError(m, "Primal", v.Errors.Primal, v.Errors.WorstPrimal, bound)
		v.judgeError(m, "Dual", v.Errors.Dual, v.Errors.WorstDual, bound)
		v.judgeError(m, "Gap", v.Errors.Gap, v.Errors.WorstGap, bound)
	}
	v.Fault = cmp.Or(err, v.Fault)
	return v
}

func infeasible(y []float64) lp.Solution {
	nan := math.NaN()
	return lp.Solution{Status: lp.Infeasible, RowRay: y, Objective: nan, Errors: lp.Errors{Primal: nan, Dual: nan, Gap: nan}}
}

func measured(m *lp.Model, value float64, worst lp.Place) string {
	if worst.Index < 0 || value == 0 {
		return fmt.Sprintf("%.3g", value)
	}
	return fmt.Sprintf("%.3g, worst at %s", value, m.Describe(worst))
}

func (v *Verdict) judgeError(m *lp.Model, label string, value float64, worst lp.Place, bound float64) {
	v.say(label, measured(m, value, worst))
	v.require(value <= bound, fmt.Sprintf("%s error %s, is above %g", label, measured(m, value, worst), bound))
}

func (v *Verdict) judgeRay(m *lp.Model, e lp.RayErrors) {
	v.say("Ray's gain", fmt.Sprintf("%.6g", e.Gain))
	v.say("Ray's leak", measured(m, e.Leak, e.Worst))
	v.require(e.Gain > 0, fmt.Sprintf("the ray's gain %.3g is not positive", e.Gain))
	v.require(e.Holds(), fmt.Sprintf("the ray's gain %.3g does not outweigh its leak %s", e.Gain, measured(m, e.Leak, e.Worst)))
}
