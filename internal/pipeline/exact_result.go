package pipeline

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

// exactReport returns a report with a checked proof in place of its solution.
func exactReport(j job, r Report, m *rational.Model, p *exact.Proof, solver *exact.Solver) Report {
	before, nan, cols := r.Solution, math.NaN(), len(m.Cost)
	r.Solution = lp.Solution{
		Objective: nan, Activity: rational.Round(p.Activity),
		RowRay: rational.Round(p.RowRay), ColRay: rational.Round(p.ColRay),
		Point: lp.Point{
			Value: rational.Round(p.Value), Dual: rational.Round(p.Dual), ReducedCost: rational.Round(p.ReducedCost),
		},
	}
	r.Exact, r.Forgiven, r.Conflict, r.Irreducible, r.Notes = p, nil, nil, false, nil
	r.conclude(provedExactly(p))
	switch r.Status {
	case lp.Optimal:
		r.Objective, _ = p.Objective.Float64()
		r.LastBasis = nil
		r.ColBasis, r.RowBasis = p.States[:cols:cols], p.States[cols:]
		if j.Ranging {
			r.addExactRanges(j, solver)
		}
	case lp.Unbounded:
		r.Message, r.Errors = unboundedMessage, lp.Errors{Dual: nan, Gap: nan}
		r.Objective = m.Rounded.Offset
		for k, x := range r.Value {
			r.Objective += m.Rounded.Cost[k] * x
		}
	default:
		r.Message, r.Errors, r.Irreducible = infeasibleMessage, lp.Errors{Primal: nan, Dual: nan, Gap: nan}, true
		for k, sign := range p.Conflict {
			if sign != 0 {
				r.Conflict = append(r.Conflict, api.Limit{Place: m.Place(k), Upper: sign < 0})
			}
		}
		rows := slices.IndexFunc(r.Conflict, func(l api.Limit) bool { return l.Row })
		if k := solver.Crossed(); k >= 0 {
			r.conclude(crossing(m.Rounded, m.Place(k), decimal(m.Lower[k]), decimal(m.Upper[k])))
			r.Conflict = []api.Limit{{Place: m.Place(k)}, {Place: m.Place(k), Upper: true}}
		} else {
			r.Conflict = slices.Concat(r.Conflict[rows:], r.Conflict[:rows])
		}
	}
	r.noteCorrection(before, j.Tolerance)
	return r
}

// decimal writes a number as a decimal if it has one that ends, and else as a fraction.
func decimal(r *big.Rat) string {
	if places, ends := r.FloatPrec(); ends {
		return r.FloatString(places)
	}
	return r.RatString()
}

func (r *Report) noteCorrection(before lp.Solution, tolerance float64) {
	const overruled = "floating point %s %v, and the exact answer overrules it"
	if before.Status != r.Status {
		r.Notes = append(r.Notes, fmt.Sprintf(overruled, "ended", before.Status))
	} else if r.Status == lp.Optimal && math.Abs(before.Objective-r.Objective) > tolerance*math.Abs(r.Objective) {
		r.Notes = append(r.Notes, fmt.Sprintf(overruled, "gave the objective", before.Objective))
	}
}
