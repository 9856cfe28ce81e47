package pipeline

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

const (
	integralityMessage = "the relaxation has points, but integrality leaves none"
	fixedDualsNote     = "duals, reduced costs and ranges are those of the LP with the integers fixed"
)

// reportSearch gives a point the duals of the LP with its integers fixed.
func reportSearch(j searchJob, found outcome) (r Report) {
	summary, verdict := j.summary(found.Progress), found.verdict(j.ctx, j.Cutoff)
	switch {
	case verdict.status == lp.Infeasible:
		r = reportNoPoint(j)
	case found.Incumbent.X == nil:
		r.Solution = placeholders(j.model)
		r.clearObjective()
	case found.ray != nil:
		r = reportUnbounded(j, found)
	case j.lazy != nil:
		r = reportPoint(j, found.Incumbent)
		r.Notes = []string{"there are no duals, since the lazy rows would have some too"}
	default:
		r = reportFixed(j, found.Incumbent)
	}
	r.conclude(verdict)
	switch sign := j.model.Sense.Sign(); {
	case found.ray != nil:
		summary.Bound = math.NaN()
	case found.Bound == found.Incumbent.Objective && !j.hasLost(r, found), sign*summary.Bound > sign*r.Objective:
		summary.Bound = r.Objective // which may differ from the search's by rounding
	}
	summary.Gap = relativeGap(r.Objective, summary.Bound)
	j.account.Pivots += int(found.Pivots)
	j.account.Times.Ranging, j.account.Times.Search = r.Times.Ranging, j.account.Times.Search-found.PresolveTime
	j.account.Times.Presolve, j.account.Times.Check = found.PresolveTime, j.account.Times.Check-r.Times.Ranging
	r.Search, r.Account, r.Presolved, r.Reductions, r.BySimplex = &summary, *j.account, found.Presolved, nil, true
	r.ColBasis, r.RowBasis, r.LastBasis = nil, nil, nil
	if found.Incumbent.X != nil && found.ray == nil {
		r.Solutions = j.solutions(r)
	}
	if j.Start != nil {
		r.Unused = with(r.Unused, "the search for integers does not start from a basis")
	}
	if j.CheckPostsolve {
		r.Unused = with(r.Unused,
			"the postsolve check did not run: each point of the search is checked on the model itself")
	}
	return r
}

func placeholders(m *lp.Model) lp.Solution {
	columns, rows := len(m.Cost), len(m.RowLower)
	return lp.Solution{
		Point: lp.Point{
			Value: make([]float64, columns), ReducedCost: make([]float64, columns), Dual: make([]float64, rows),
		},
		Activity: make([]float64, rows),
	}
}

// reportNoPoint gives the relaxation's ray, if it has one.
func reportNoPoint(j searchJob) Report {
	defer timed(&j.account.Times.Check).stop()
	flat, options := discrete.Relaxed(j.model), j.forLP()
	flat.Cost, flat.Q, options.IIS = make([]float64, len(flat.Cost)), nil, j.IIS
	r := Solve(j.ctx, flat, options)
	if r.Status == lp.Infeasible {
		return r
	}
	none := Report{Solution: lp.Solution{Message: integralityMessage}}
	none.clearObjective()
	switch {
	case j.lazy != nil:
		none.Message = "no point satisfies the lazy rows together with the model"
	case r.Status != lp.Optimal:
		none.Message = "no integer point satisfies all rows and bounds"
	case j.IIS:
		none.Notes = []string{"no conflict is named, since integrality alone is the cause"}
	}
	return none
}

// reportPoint reports a point without duals.
func reportPoint(j searchJob, p branch.Point) (r Report) {
	defer timed(&j.account.Times.Check).stop()
	point := placeholders(j.model).Point
	point.Value = j.values(p)
	r.measureOn(j.model, point)
	r.dropDuals()
	return r
}

// measureOn makes a point of an integer model the report's solution, and names the violations that were accepted.
func (r *Report) measureOn(m *lp.Model, p lp.Point) {
	m = discrete.InForce(m, p.Value)
	r.Solution, _ = m.Check(p) // the model is valid, and the point fits it
	objective := discrete.Objective(m, p.Value)
	r.Objective, r.Forgiven = objective.Value()+0, nil
	for i, activity := range discrete.Activities(m, p.Value) {
		r.Activity[i] = activity.Value() + 0
	}
	misses := discrete.Misses(m, p.Value)
	for _, miss := range misses {
		if miss.Row && !miss.IsNamed() && (m.Q == nil || math.Abs(miss.Amount) <= accuracy.Rounding*miss.Terms) {
			r.Activity[miss.Index] = miss.Side
		}
	}
	for _, miss := range discrete.Named(misses) {
		r.Forgiven = append(r.Forgiven, proof.Violation{Place: miss.Place, Amount: miss.Amount})
	}
}

// reportUnbounded finds the ray anew on the model itself, since the search's has passed its test only in other
// units. Each column may move only as it does along that one, so the sets and the thresholds still hold.
func reportUnbounded(j searchJob, found outcome) Report {
	r := reportPoint(j, found.Incumbent)
	defer timed(&j.account.Times.Check).stop()
	r.ColRay = j.values(branch.Point{X: found.ray})
	cone := discrete.Relaxed(discrete.InForce(j.model, r.Value))
	cone.ColLower, cone.ColUpper, cone.Written = slices.Clone(r.Value), slices.Clone(r.Value), nil
	for k, move := range r.ColRay {
		if move > 0 {
			cone.ColUpper[k] = j.model.ColUpper[k]
		} else if move < 0 {
			cone.ColLower[k] = j.model.ColLower[k]
		}
	}
	if again := solveContinuous(j.ctx, cone, j.forLP()); again.Status == lp.Unbounded {
		r.ColRay, r.Notes = again.ColRay, again.Notes
	}
	return r
}

// hasLost reports whether the report's point is worse than the incumbent by more than a gap of 0 allows.
// Huge duals or a big M let a guess gain that much from rounding.
func (j searchJob) hasLost(r Report, found outcome) bool {
	if found.Incumbent.X == nil || found.ray != nil || j.form.Hessian != nil { // each of whose points is solved
		return false
	}
	x, incumbent := r.Value, j.values(found.Incumbent)
	var loss, objective, terms float64
	for k, cost := range j.model.Cost {
		loss, objective, terms = loss+cost*(x[k]-incumbent[k]), objective+cost*x[k], terms+math.Abs(cost*x[k])
	}
	return j.model.Sense.Sign()*loss > branch.LeastGap*math.Abs(objective)+accuracy.Same*terms
}

func reportFixed(j searchJob, p branch.Point) Report {
	options := j.forLP()
	if j.careful { // another method might let other sides give way
		options = j.options
	}
	options.Ranging, options.RangesOf = j.Ranging, j.RangesOf
	timer := timed(&j.account.Times.Check)
	fixed := discrete.Fixed(j.model, j.choices(p.X))
	rest := discrete.RestOf(fixed)
	r, err := j.solveRest(fixed, rest, options)
	if err == nil {
		err = discrete.Check(j.model, rest.Restore(r.Value))
	}
	timer.stop()
	if err != nil {
		r = reportPoint(j, p)
		r.Notes = []string{"there are no duals, since the LP with the integers fixed was not solved: " + err.Error()}
		return r
	}
	inRest := r.Solution
	r.measureOn(j.model, rest.RestorePoint(inRest.Point))
	r.Exact, r.ExactRanges, r.Notes = nil, nil, []string{fixedDualsNote}
	left, point := discrete.RestAt(j.model, r.Point)
	measured, _ := left.Check(point) // which solveRest has found valid
	e, own := &r.Errors, measured.Errors
	e.Dual, e.WorstDual, e.Gap, e.WorstGap = own.Dual, own.WorstDual, own.Gap, own.WorstGap
	if e.Max() > accuracy.Tolerance(j.Tolerance).Acceptable() {
		r.dropDuals()
		r.Notes = []string{"there are no duals, since those of the LP with the integers fixed are too large to check"}
		return r
	}
	r.CostRange, r.SideRange = inRest.CostRange, inRest.SideRange
	rest.RestoreRanges(r.SideRange)
	return r
}
