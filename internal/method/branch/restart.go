package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/part"
)

// restartData is what a search starts from. Without a problem, there is nothing left to do.
type restartData struct {
	problem           *mip.Problem
	view              view
	cuts              []mip.Row
	costs             *plugin.Pseudocosts
	searches, centred int
	retryFrom         int64
	isSplit           bool // the components have just been solved
}

// fixedShare returns the share of the integer columns which are fixed for good.
func (s *search) fixedShare() float64 {
	fixed := 0
	for _, j := range s.model.Integers {
		if s.global.IsFixed(j) && s.model.Lower[j] < s.model.Upper[j] {
			fixed++
		}
	}
	return float64(fixed) / float64(max(1, len(s.model.Integers)))
}

// isWorthRestarting weighs what presolve could make of the fixed columns against the tree that would be lost.
func (s *search) isWorthRestarting() bool {
	const share, largeShare, youngTree = 0.25, 0.5, 10 // that is, times the root's work
	if !s.mayRestart() {
		return false
	}
	fixed := s.fixedShare()
	return fixed >= largeShare || fixed >= share && s.effort.Tree < youngTree*s.effort.Root
}

// mayRestart is false once a node has been given up, which a new search would forget.
func (s *search) mayRestart() bool {
	return s.task.settings.restarts && s.task.uses(part.Restarts|part.IntegerPresolve) && math.IsInf(s.doubt, 1)
}
