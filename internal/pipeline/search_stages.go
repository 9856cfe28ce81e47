package pipeline

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/lp"
)

// One solve may take several searches: for a first point, for each side of an indicator that hides a ray, and
// again where rounding has misled the first.

// after returns the job with what an earlier search has left of the node limit.
func (j searchJob) after(first outcome) searchJob {
	if j.NodeLimit > 0 {
		j.NodeLimit = max(1, j.NodeLimit-int(first.Nodes))
	}
	return j
}

// searchInStages first looks for any point, if the formulation has indicators for want of bounds. The objective of
// that point often gives the bounds, as a makespan does for each start. It returns the job of the last stage.
func searchInStages(j searchJob, start branch.Point) (searchJob, outcome) {
	if j.form.Indicators == nil || !j.form.HasAllRows() || j.ranking != nil || j.observer != nil {
		return j, search(j, j.form.Problem, start)
	}
	const anyGap, margin = 1e100, 1e-6 // which keeps the point itself
	brief := j
	brief.AbsoluteGap = anyGap
	first := search(brief, j.form.Problem, start)
	if first.Stop != nil || first.ray != nil || first.Incumbent.X == nil || first.Bound == first.Incumbent.Objective {
		return j, first
	}
	j, start = j.after(first), first.Incumbent
	bounded := j
	bounded.form, bounded.Guess = j.form.Below(start.Objective+margin*(1+math.Abs(start.Objective))), j.values(start)
	if len(bounded.form.Indicators) < len(j.form.Indicators) {
		if again, _ := startFromGuess(bounded); again.X != nil {
			j, start = bounded, again
		}
	}
	found := search(j, j.form.Problem, start)
	found.Nodes, found.Pivots = found.Nodes+first.Nodes, found.Pivots+first.Pivots
	found.Bound = min(max(found.Bound, first.Bound), found.Incumbent.Objective)
	return j, found
}

// searchCarefully repeats a search that has pruned by a point which was better than its own LP allows.
func searchCarefully(j searchJob, first outcome) Report {
	timer := timed(&j.account.Times.Search)
	j = j.after(first)
	j.careful, j.observer, j.ranking = true, nil, newRanking(j.model, j.Solutions)
	start, _ := j.complete(first.Incumbent.X, false) // without it, the search has to find a point again
	found := search(j, j.form.Problem, start)
	found.Nodes += first.Nodes
	timer.stop()
	return reportSearch(j, found)
}

// search solves the formulation, with the bounds of p.
func search(j searchJob, p *mip.Problem, start branch.Point) outcome {
	found := j.branch(p, j.forBranch(start))
	if !errors.Is(found.Stop, branch.ErrUnbounded) {
		return outcome{Result: found}
	} else if j.lazy != nil {
		j.lazy.end(errLazyUnbounded)
		return outcome{Result: found}
	}
	relaxed := j.relax(p)
	if relaxed.Status != lp.Unbounded {
		if found.Stop = nil; relaxed.Status != lp.Infeasible {
			found.Stop = branch.ErrDoubt
		}
		return outcome{Result: found}
	}
	for _, s := range p.Indicators {
		if by := s.Off.Column(); relaxed.ColRay[s.Column] != 0 && p.Lower[by] < p.Upper[by] {
			return searchBothWays(j, p, by, found.Incumbent)
		}
	}
	// With rational data, the ray now suits every integer point (Meyer), so only one of those is missing.
	flat, form, level := *j.model, *j.form, *p
	flat.Cost, level.Cost = make([]float64, len(flat.Cost)), make([]float64, len(p.Cost))
	flat.Q, form.Problem, form.Hessian = nil, &level, nil
	j.model, j.form, j.Progress, j.Incumbent = &flat, &form, nil, nil
	j.observer, j.Cutoff, j.ranking = nil, nil, nil
	return outcome{branch.Solve(j.ctx, &level, j.forBranch(branch.Point{})), relaxed.ColRay}
}

// searchBothWays decides a switch that a ray of the relaxation ignores.
func searchBothWays(j searchJob, p *mip.Problem, by int32, start branch.Point) (found outcome) {
	bound, nodes := math.Inf(1), int64(0)
	for _, off := range [...]mip.Side{mip.LowerOf(by), mip.UpperOf(by)} {
		half := p.Copy()
		half.Lower[by], half.Upper[by] = float64(1-off&1), float64(1-off&1)
		for _, s := range p.Indicators {
			if k := s.Column; s.Off == off {
				half.Lower[k], half.Upper[k] = max(half.Lower[k], 0), min(half.Upper[k], 0)
			}
		}
		found = search(j, half, start)
		if found.Nodes += nodes; found.Stop != nil || found.ray != nil && found.Incumbent.X != nil {
			found.Bound = math.Inf(-1)
			return found
		}
		if found.ray != nil { // that half has no point
			found.Incumbent, found.Bound, found.ray = start, math.Inf(1), nil
		}
		start, bound, nodes = found.Incumbent, min(bound, found.Bound), found.Nodes
	}
	found.Bound = min(bound, found.Incumbent.Objective)
	return found
}
