package pipeline

import (
	"math"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/ipm"
)

// progressTeller returns the function that tells the user of the search's progress, and of each new incumbent.
func (j searchJob) progressTeller() func(branch.Progress) {
	if j.Cutoff != nil {
		*j.told = min(*j.told, *j.Cutoff/j.form.ObjectiveUnit)
	}
	return func(p branch.Progress) {
		if j.Incumbent != nil && p.Incumbent.Objective < *j.told {
			*j.told = p.Incumbent.Objective
			j.Incumbent(j.point(p.Incumbent))
		}
		if j.Progress != nil {
			s, best := j.summary(p), j.objective(p.Incumbent.Objective)
			j.Progress(api.Progress{
				Iteration: ipm.Iteration{PrimalObjective: best, DualObjective: s.Bound, Gap: s.Gap},
				Size:      j.model.Size(), Phase: Searching, Pivots: int(p.Pivots), Left: int(p.Open), Nodes: s.Nodes,
			})
		}
	}
}

// objective converts an objective from the search's units. An infinite objective is not known.
func (j searchJob) objective(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v*j.form.ObjectiveUnit + 0
}

func (j searchJob) summary(p branch.Progress) api.Search {
	bound := j.objective(p.Bound)
	return api.Search{Bound: bound, Gap: relativeGap(j.objective(p.Incumbent.Objective), bound), Nodes: int(p.Nodes)}
}

func relativeGap(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(objective-bound) / math.Abs(objective)
}
