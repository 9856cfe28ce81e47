package pipeline

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// Report is the result of a solve, in the user's units. [api.Result] explains its fields.
type Report struct {
	lp.Solution
	Account
	BySimplex   bool
	Presolved   lp.Size
	Reductions  []presolve.Count
	Recovery    []string
	Forgiven    []proof.Violation
	Conflict    []api.Limit
	Irreducible bool
	// Unused tells of options that had no effect. Unlike the Notes on a proof, that stays true
	// when an exact one takes its place.
	Unused, Notes []string

	Exact       *exact.Proof
	ExactRanges []exact.Interval // of the costs, and then of the sides

	Search    *api.Search
	Solutions []api.Point
	Unique    *bool
	Optima    *api.Optima
	Prices    []api.Price

	LastBasis []lp.Basis // of the columns, and then of the rows
	units     *units.Scaled
}

const (
	infeasibleMessage = "no point satisfies all rows and bounds"
	unboundedMessage  = "the objective can improve without limit"
)

// report writes out the verdict with its proof. A solve without one gives its best point.
func report(j job, s state) Report {
	var r Report
	var costRanges, sideRanges []lp.Interval
	if j.Ranging && s.isOptimal() && s.optimum().basic {
		var err error
		if costRanges, sideRanges, err = ranges(j, s); err != nil {
			s = noteStop(j, s, "ranging stopped: ", err)
		}
	}
	status := s.verdict(lastResort)
	switch status {
	case lp.Optimal:
		o := s.optimum()
		r.Solution, r.Forgiven = o.given, j.judge.Violations(o.Point, o.basic, true)
		r.CostRange, r.SideRange = costRanges, sideRanges
		if o == s.inner {
			r.Notes = []string{"some nonbasic columns stay at 0 as if they were free: " +
				"their bounds are so far out that rounding would spoil the objective there"}
		}
	case lp.Unbounded:
		r.Solution, r.Forgiven = published(j, s.feasible), j.judge.Violations(s.feasible, false, false)
		r.Message, r.ColRay, r.Notes = unboundedMessage, j.judge.GivenRay(s.improving.Ray), rayNotes(j, s.improving.Ray)
		r.dropDuals()
	case lp.Infeasible:
		r = reportConflict(j, s)
		r.clearObjective()
	default:
		r = reportBest(j, s)
	}
	r.conclude(cmp.Or(s.stop, &ending{status: status}))
	if status != lp.Optimal {
		r.LastBasis = s.lastBasis
	}
	r.BySimplex, r.Recovery = j.wantsSimplex() || s.engine == simplexEngine, s.recovery
	r.Presolved, r.Reductions = s.way.end(j.model).Size(), s.way.counts()
	r.Unused, r.Notes = unusedOptions(j, s), slices.Concat(s.notes, r.Notes)
	return r
}

func reportBest(j job, s state) (r Report) {
	if s.best.Point == nil { // callers may index the vectors, but nothing has been found
		r.Solution = published(j, j.judge.Measure(j.judge.WithoutDuals(make([]float64, len(j.model.Cost)))))
		r.clearObjective()
	} else {
		r.Solution = published(j, s.best.Point)
	}
	cause := cmp.Or(s.cause, "the first attempt failed its check")
	if s.hasDoubtfulOptimum() {
		cause = "the best point's violations are large enough to hide a fault"
	}
	r.Message = cause + ", and no recovery step could prove a status"
	return r
}

// published converts a point, and applies the published check to it.
func published(j job, p *proof.Point) lp.Solution {
	defer timed(&j.account.Times.Check).stop()
	return j.judge.Solution(p)
}

func (r *Report) clearObjective() {
	r.Objective, r.Errors = math.NaN(), lp.Errors{Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()}
}

func (r *Report) dropDuals() {
	r.Dual, r.ReducedCost, r.Errors.Dual, r.Errors.Gap = nil, nil, math.NaN(), math.NaN()
}

// rayNotes tells where the ray that settled the model is less than decisive.
func rayNotes(j job, r *proof.Ray) (notes []string) {
	slight, published := j.judge.Flaws(r)
	if slight {
		notes = append(notes, "the ray's margin is so thin that the rounding of the model's data may be its cause")
	}
	if !published {
		notes = append(notes,
			"in these units, the ray passes its test only once the sums that cancel to rounding are taken as 0")
	}
	return notes
}

func unusedOptions(j job, s state) (notes []string) {
	if j.Start != nil && !j.startsWarm() {
		notes = append(notes, "the earlier result has no basis, so the solve started from scratch")
	}
	if j.Cutoff != nil {
		notes = append(notes, "the cutoff is for the search for integers, and is not used")
	}
	if j.CheckPostsolve && !s.postsolveChecked {
		why := "the presolved model gave no optimum to restore"
		if j.NoPresolve || j.startsWarm() {
			why = "presolve is off"
		}
		notes = append(notes, "the postsolve check did not run: "+why)
	}
	return notes
}
