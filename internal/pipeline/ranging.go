package pipeline

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// ranged returns the variables that are to have ranges. The rows are numbered after the columns.
func (j job) ranged() (variables []int32) {
	for _, at := range j.RangesOf {
		if at.Row {
			at.Index += j.size.Columns
		}
		variables = append(variables, int32(at.Index))
	}
	for k := 0; j.RangesOf == nil && k < j.size.Columns+j.size.Rows; k++ {
		variables = append(variables, int32(k))
	}
	return variables
}

// spreadRanges takes the ranges of the variables in [job.ranged]. The other ranges are NaN.
func (j job) spreadRanges(found []lp.Interval) (cost, side []lp.Interval) {
	cols := j.size.Columns
	all := slices.Repeat([]lp.Interval{{Lower: math.NaN(), Upper: math.NaN()}}, cols+j.size.Rows)
	for k, variable := range j.ranged() {
		all[variable] = found[k]
	}
	return all[:cols:cols], all[cols:]
}

// ranges returns the ranges of the optimum's basis. A small model's ranges are computed in fractions if they are
// delicate.
func ranges(j job, s state) (cost, side []lp.Interval, err error) {
	defer timed(&j.account.Times.Ranging).stop()
	of, workers := s.optimum().given, team.New(j.Threads)
	defer workers.Close()
	solver := simplex.New(j.ctx, j.model, simplex.Options{Budget: unlimited, Tolerance: j.judge.Tolerance})
	found, err := solver.Ranges(slices.Concat(of.ColBasis, of.RowBasis), j.ranged(), workers)
	if err != nil {
		return nil, nil, err
	}
	if solver.Delicate && j.affordsFractions && !j.Exact {
		r, err := searchExactly(j.aside(), s, Report{Solution: of})
		if err == nil && r.CostRange != nil && slices.Equal(r.ColBasis, of.ColBasis) &&
			sameRows(j.model, r.RowBasis, of.RowBasis) {
			return r.CostRange, r.SideRange, nil
		}
	}
	cost, side = j.spreadRanges(found)
	j.judge.ToGivenRanges(cost, side)
	return cost, side, nil
}

// sameRows compares the states of two bases. A nonbasic equation is at both sides.
func sameRows(m *lp.Model, a, b []lp.Basis) bool {
	for i := range a {
		if a[i] != b[i] && (m.RowLower[i] != m.RowUpper[i] || a[i] == lp.Basic || b[i] == lp.Basic) {
			return false
		}
	}
	return true
}

func (r *Report) addExactRanges(j job, solver *exact.Solver) {
	defer timed(&j.account.Times.Ranging).stop()
	wanted, workers := j.ranged(), team.New(j.Threads)
	defer workers.Close()
	found, err := solver.Ranges(wanted, workers)
	if err != nil {
		r.Notes = append(r.Notes, "ranging stopped: "+err.Error())
		return
	}
	rounded := make([]lp.Interval, len(found))
	r.ExactRanges = make([]exact.Interval, j.size.Columns+j.size.Rows)
	for k, v := range found {
		r.ExactRanges[wanted[k]], rounded[k] = v, lp.Interval{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if v.Lower != nil {
			rounded[k].Lower, _ = v.Lower.Float64()
		}
		if v.Upper != nil {
			rounded[k].Upper, _ = v.Upper.Float64()
		}
	}
	r.CostRange, r.SideRange = j.spreadRanges(rounded)
}
