package lpabo

import (
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// sharpen holds a basis to a share of each number's own terms, which rules out a clear fault.
func (s *solve) sharpen(solver *simplex.Solver, share float64, budget int64) (lp.Solution, error) {
	return s.runSimplex(solver, func() (lp.Solution, error) { return solver.Sharpen(share, budget) })
}

// sharpenBriefly is for a model that is beyond doubt, whose vertex needs no sharpening but is
// the better for it. On degenerate data that have been rounded, it could chase dust for minutes.
func (s *solve) sharpenBriefly(solver *simplex.Solver, share float64) (lp.Solution, bool) {
	const floor = 5e6 // five milliseconds
	found, err := s.sharpen(solver, share, floor+solver.Work())
	return found, err == nil && found.Status == lp.Optimal
}

// polish replaces a vertex that has passed with a sharp one, if that is quickly found.
func (s *solve) polish(solver *simplex.Solver) {
	for _, share := range [...]float64{accuracy.Zero, 0} {
		sharp, ok := s.sharpenBriefly(solver, share)
		if !ok || s.offerBasic(sharp, sharpBasis) && !s.isBlunt(sharp) {
			return
		}
	}
}

// bluntShare is a little more than sharpening allows. On a large model, where more
// sharpening is dear, it is as much as can never be a clear fault.
func (s *solve) bluntShare() float64 {
	if s.isTextbook() {
		return 10 * accuracy.Zero
	}
	return accuracy.FaintShare
}

// isBlunt takes a result of the simplex method that has settled the model.
func (s *solve) isBlunt(found lp.Solution) bool {
	if found.Status == lp.Unbounded {
		return s.judge.Blunt(s.feasible, nil, s.bluntShare())
	}
	return s.judge.Blunt(s.optimum, found.Activity, s.bluntShare())
}
