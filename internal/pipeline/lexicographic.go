package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Several objectives are solved one after another, each among the optima of those before it. In an LP, those optima
// are a face: each variable with a nonzero multiplier stays where it is. That rounds nothing, and keeps the basis. An
// integer model has no such face, nor has an objective that may give something up. There a row holds the objective.

// solveInOrder solves a valid linear model that has further objectives.
func solveInOrder(ctx context.Context, m *lp.Model, options Options) (_ Report, err error) {
	goals, stage := goal.All(m), units.WithInfinities(m)
	options.Crossover = api.CrossoverOn
	var first, r Report
	for k, g := range goals {
		before := r
		stage = goal.With(stage, []goal.Goal{g})
		if r, err = solveByKind(ctx, stage, &options, once{stage, &options}); err != nil {
			return r, err
		}
		if k == 0 {
			first, options.Cutoff = r, nil
		} else {
			r.follow(before, g.Name)
		}
		if r.Status != lp.Optimal || k == len(goals)-1 {
			break
		}
		if r.ColBasis != nil && g.Absolute == 0 && g.Relative == 0 {
			stage = onOptimalFace(stage, r)
		} else {
			stage = withLevel(stage, g, r)
		}
		if r.Search != nil {
			options.Guess, options.quietGuess = r.Value, true
		} else if r.ColBasis != nil {
			options.Start = startAt(r.ColBasis, r.RowBasis, nil)
			options.CheckPostsolve = false
		}
	}
	if first.Status != lp.Optimal {
		return first, nil
	}
	r.backTo(units.WithInfinities(m), stage, first, accuracy.Tolerance(options.Tolerance))
	return r, nil
}

// follow adds the work of the stages before, whose point stands if this one has found none.
func (r *Report) follow(before Report, name string) {
	r.add(&before.Account)
	t, earlier := &r.Times, before.Times
	t.Exact, t.Search = t.Exact+earlier.Exact, t.Search+earlier.Search
	if r.Search != nil {
		r.Search.Nodes += before.Search.Nodes
	}
	r.Unused, r.Recovery = before.Unused, slices.Concat(before.Recovery, r.Recovery)
	if r.Exact != nil && before.Exact == nil {
		r.Exact, r.Notes = nil, slices.Concat(before.Notes, r.Notes)
	}
	if r.Status == lp.Optimal {
		return
	}
	verdict := laterVerdict(*r.ending(), name)
	if r.Status != lp.Unbounded {
		r.Solution = lp.Solution{Point: lp.Point{Value: before.Value}}
		r.Exact, r.Conflict, r.LastBasis = nil, nil, nil
	}
	r.conclude(verdict)
}

// priced reports whether the multiplier of each variable is more than rounding.
func (r *Report) priced() []bool {
	multipliers, natural := slices.Concat(r.ReducedCost, r.Dual), slices.Concat(r.units.Col, r.units.Row)
	priced := make([]bool, len(multipliers))
	for j, d := range multipliers {
		priced[j] = math.Abs(d)*natural[j] > accuracy.FaintShare*r.units.Objective
	}
	if r.Exact != nil {
		for j, d := range slices.Concat(r.Exact.ReducedCost, r.Exact.Dual) {
			priced[j] = d.Sign() != 0
		}
	}
	return priced
}

func onOptimalFace(m *lp.Model, r Report) *lp.Model {
	face, notes, priced := *m, (*written.Notes)(m.Written).Copy(), r.priced()
	fix := func(lower, upper *[]float64, states []lp.Basis, priced []bool, ofRows bool) {
		*lower, *upper = slices.Clone(*lower), slices.Clone(*upper)
		for k, state := range states {
			below, above := written.Limit(ofRows, k, false), written.Limit(ofRows, k, true)
			if priced[k] && state == lp.AtLower {
				(*upper)[k] = notes.Keep(above, notes.At(below, (*lower)[k]))
			} else if priced[k] && state == lp.AtUpper {
				(*lower)[k] = notes.Keep(below, notes.At(above, (*upper)[k]))
			}
		}
	}
	fix(&face.ColLower, &face.ColUpper, r.ColBasis, priced, false)
	fix(&face.RowLower, &face.RowUpper, r.RowBasis, priced[len(m.Cost):], true)
	face.Written = (*lp.Written)(notes.IfAny())
	return &face
}

// withLevel adds the row that keeps an objective within its tolerance of its optimum.
func withLevel(m *lp.Model, g goal.Goal, r Report) *lp.Model {
	held, notes, row := *m, (*written.Notes)(m.Written).Copy(), len(m.RowLower)
	var entries csc.Triplets
	m.A.DoNonZero(entries.Add)
	for _, t := range g.Terms {
		entries.Add(row, t.Column, notes.Keep(written.Place{Row: row, Col: t.Column}, t.Number))
	}
	optimum := written.Plain(g.At(r.Value))
	if r.Exact != nil {
		optimum = written.Fraction(r.Exact.Objective)
	}
	allowed := notes.Product(written.Plain(g.Relative), optimum.Signed(math.Copysign(1, optimum.Value)))
	if g.Absolute > allowed.Value {
		allowed = written.Plain(g.Absolute)
	}
	activity := notes.Sum(optimum, g.Offset.Signed(-1))
	if r.Exact == nil { // a large constant would cost the sum its digits
		activity = written.Plain(goal.Goal{Terms: g.Terms}.At(r.Value))
	}
	worst := notes.Sum(activity, allowed.Signed(g.Sense.Sign()))
	side := notes.Keep(written.Limit(true, row, g.Sense == lp.Minimize), worst)
	lower, upper := math.Inf(-1), side
	if g.Sense == lp.Maximize {
		lower, upper = side, math.Inf(1)
	}
	held.RowLower, held.RowUpper = append(slices.Clip(m.RowLower), lower), append(slices.Clip(m.RowUpper), upper)
	if m.RowNames != nil {
		held.RowNames = append(slices.Clip(m.RowNames), g.Name)
	}
	held.A, held.Written = entries.Compress(row+1, len(m.Cost)), (*lp.Written)(notes.IfAny())
	return &held
}

// backTo makes the last stage's report one of the model itself. If the point is still an optimum of the first
// objective in an LP, it gets that one's duals, which prove it.
func (r *Report) backTo(m, stage *lp.Model, first Report, tolerance accuracy.Tolerance) {
	rows, goals := len(m.RowLower), goal.All(m)
	proved := r.Status == lp.Optimal && first.Search == nil && goals[0].Absolute == 0 && goals[0].Relative == 0
	point := lp.Point{Value: r.Value, Dual: first.Dual, ReducedCost: first.ReducedCost}
	if !proved {
		point.Dual, point.ReducedCost = make([]float64, rows), make([]float64, len(m.Cost))
	}
	measured, _ := m.Check(point) // the model is valid, and the point has its size
	verdict := r.ending()
	measured.ColRay = r.ColRay
	if proved && r.ColBasis != nil && len(stage.RowLower) == rows {
		measured.ColBasis, measured.RowBasis = basisOnFace(m, stage, first, slices.Concat(r.ColBasis, r.RowBasis))
	}
	if e := r.Exact; e != nil {
		exact := *e
		exact.Objective, exact.Activity, exact.Dual, exact.ReducedCost = nil, e.Activity[:rows], nil, nil
		if measured.Activity, measured.Errors = rational.Round(exact.Activity), (lp.Errors{}); r.Status == lp.Optimal {
			exact.Objective = goals[0].ExactlyAt(e.Value)
			measured.Objective, _ = exact.Objective.Float64()
		}
		if proved {
			exact.Dual, exact.ReducedCost = first.Exact.Dual, first.Exact.ReducedCost
		}
		r.Exact = &exact
	} else if r.Activity != nil {
		measured.Activity = r.Activity[:rows]
	}
	if !proved {
		measured.Dual, measured.ReducedCost = nil, nil
		measured.Errors.Dual, measured.Errors.Gap = math.NaN(), math.NaN()
		r.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(note string) bool { return note == fixedDualsNote })
	} else if !(measured.Errors.Max() <= tolerance.Acceptable()) {
		verdict = failure("later objectives have spoilt the first one's optimum")
	}
	if r.Search != nil {
		r.Search.Bound, r.Search.Gap = first.Search.Bound, relativeGap(measured.Objective, first.Search.Bound)
	}
	r.Forgiven = slices.DeleteFunc(slices.Clone(r.Forgiven), func(v proof.Violation) bool {
		return !v.Row || v.Index >= rows // it is a later objective's
	})
	r.Solution, r.LastBasis = measured, nil
	r.conclude(verdict)
	r.BySimplex, r.Presolved, r.Reductions = first.BySimplex, first.Presolved, first.Reductions
}

// basisOnFace returns the last stage's basis in the model's own bounds, or nil if it does not suit the first duals.
func basisOnFace(m, face *lp.Model, first Report, states []lp.Basis) (columns, rows []lp.Basis) {
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	from, to := slices.Concat(face.ColLower, face.RowLower), slices.Concat(face.ColUpper, face.RowUpper)
	priced, firstStates := first.priced(), slices.Concat(first.ColBasis, first.RowBasis)
	for j, state := range states {
		switch {
		case priced[j] && state == lp.Basic:
			return nil, nil
		case priced[j]:
			states[j] = firstStates[j]
		case state == lp.Basic:
		case to[j] != upper[j]:
			states[j] = lp.AtLower
		case from[j] != lower[j]:
			states[j] = lp.AtUpper
		}
	}
	return states[:len(m.Cost):len(m.Cost)], states[len(m.Cost):]
}
