package pipe

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

func isDropped(limit float64) bool {
	return arith.Finite(limit) && !arith.Finite(accuracy.Bound(limit))
}

// noteLimits keeps the finite bounds and sides that the solve takes as infinite. largest, unless it is nil,
// gives a row's largest entry.
func (r *request) noteLimits(largest func(k int) float64, lower, upper []float64) {
	for _, limits := range [...][]float64{lower, upper} {
		for k, v := range limits {
			if !isDropped(v) {
				continue
			}
			entry := 1.0
			r.dropped++
			if largest != nil {
				entry = largest(k)
			}
			if r.lost == 0 && input.SideMatters(v, entry) {
				r.lost = v
			}
		}
	}
}

func (r *request) noteModel(m *lp.Model) {
	r.noteLimits(nil, m.ColLower, m.ColUpper)
	if r.err == nil && (slices.ContainsFunc(m.RowLower, isDropped) || slices.ContainsFunc(m.RowUpper, isDropped)) {
		largest := make([]float64, len(m.RowLower))
		m.A.DoNonZero(func(i, _ int, v float64) { largest[i] = max(largest[i], math.Abs(v)) })
		r.noteLimits(func(i int) float64 { return largest[i] }, m.RowLower, m.RowUpper)
	}
}

// warnings returns what the command would warn of.
func (r *request) warnings(m *lp.Model, result *api.Result) (all []string) {
	if r.lost != 0 {
		all = append(all, fmt.Sprintf("%v: a bound or %s", r.lost, input.LostSide))
	} else if r.dropped > 0 && result.Status == lp.Unbounded {
		all = append(all, input.DroppedWarning(r.dropped))
	}
	if r.Guess != nil && result.Search == nil && result.Status == lp.Optimal {
		all = append(all, "start_solution is for the search for integers, and is not used")
	}
	if len(result.Forgiven) > 0 {
		all = append(all, "a slight violation is accepted: "+report.NewForgiven(m, result.Forgiven).String())
	}
	return all
}
