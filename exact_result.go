package lpabo

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

// adopt makes a checked proof the result.
func (s *solve) adopt(m *rational.Model, p *exact.Proof, solver *exact.Solver) {
	r, nan, cols := &s.result, math.NaN(), len(m.Cost)
	before := r.Solution
	r.Exact = &Exact{
		Objective: p.Objective, Value: p.Value, ReducedCost: p.ReducedCost, Activity: p.Activity, Dual: p.Dual,
		RowRay: p.RowRay, ColRay: p.ColRay,
	}
	r.Solution = lp.Solution{
		Status: p.Status, Objective: nan, Activity: rational.Round(p.Activity),
		RowRay: rational.Round(p.RowRay), ColRay: rational.Round(p.ColRay),
		Point: lp.Point{
			Value: rational.Round(p.Value), Dual: rational.Round(p.Dual), ReducedCost: rational.Round(p.ReducedCost),
		},
	}
	r.Pivots += solver.Pivots
	r.Forgiven, r.Conflict, r.Irreducible, r.Notes = nil, nil, false, r.Notes[:s.lastingNotes]
	switch p.Status {
	case lp.Optimal:
		r.Objective, _ = p.Objective.Float64()
		r.ColBasis, r.RowBasis = p.States[:cols:cols], p.States[cols:]
		s.findExactRanges(solver)
	case lp.Unbounded:
		r.Message, r.Errors = unboundedMessage, lp.Errors{Dual: nan, Gap: nan}
		r.Objective = m.Rounded.Offset
		for j, x := range r.Value {
			r.Objective += m.Rounded.Cost[j] * x
		}
	default:
		r.Message, r.Errors, r.Irreducible = infeasibleMessage, lp.Errors{Primal: nan, Dual: nan, Gap: nan}, true
		for j, sign := range p.Conflict {
			if sign != 0 {
				r.Conflict = append(r.Conflict, Limit{m.Place(j), sign < 0})
			}
		}
		rows := slices.IndexFunc(r.Conflict, func(l Limit) bool { return l.Row })
		if j := solver.Crossed(); j >= 0 {
			r.Message = crossedMessage(m.Rounded, m.Place(j), decimal(m.Lower[j]), decimal(m.Upper[j]))
			r.Conflict = []Limit{{m.Place(j), false}, {m.Place(j), true}}
		} else {
			r.Conflict = slices.Concat(r.Conflict[rows:], r.Conflict[:rows])
		}
	}
	s.noteCorrection(before)
}

// decimal writes a number as a decimal if it has one that ends, and else as a fraction.
func decimal(r *big.Rat) string {
	if places, ends := r.FloatPrec(); ends {
		return r.FloatString(places)
	}
	return r.RatString()
}

func (s *solve) noteCorrection(before lp.Solution) {
	r := &s.result
	switch miss := math.Abs(before.Objective - r.Objective); {
	case before.Status != r.Status:
		s.note(fmt.Sprintf("floating point ended %s, and the exact answer overrules it", before.Status))
	case r.Status == lp.Optimal && miss > s.options.Tolerance*math.Abs(r.Objective):
		s.note(fmt.Sprintf("floating point gave the objective %v, and the exact answer overrules it", before.Objective))
	}
}

func (s *solve) findExactRanges(solver *exact.Solver) {
	if !s.options.Ranging {
		return
	}
	found, err := solver.Ranges()
	if err != nil {
		s.note("ranging stopped: " + err.Error())
		return
	}
	ranges, rounded := make([]ExactInterval, len(found)), make([]lp.Interval, len(found))
	for k, v := range found {
		ranges[k], rounded[k] = ExactInterval(v), lp.Interval{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if v.Lower != nil {
			rounded[k].Lower, _ = v.Lower.Float64()
		}
		if v.Upper != nil {
			rounded[k].Upper, _ = v.Upper.Float64()
		}
	}
	r, cols := &s.result, len(s.model.Cost)
	r.Exact.CostRange, r.Exact.SideRange = ranges[:cols:cols], ranges[cols:]
	r.CostRange, r.SideRange = rounded[:cols:cols], rounded[cols:]
}
