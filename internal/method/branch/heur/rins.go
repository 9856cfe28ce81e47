package heur

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// rins is RINS (Danna, Rothberg and Le Pape, Exploring relaxation induced neighborhoods to improve MIP solutions).
// It fixes the columns on which the optimum agrees with the incumbent. Where that leaves too many free, it goes on
// with others.
func rins(n *plugin.Node, deadline int64) {
	best, _ := n.Incumbent()
	agrees := func(j int32) bool { return math.Abs(n.X[j]-best[j]) < mip.Integrality }
	agreeing := byReducedCost(n, agrees)
	others := byReducedCost(n, func(j int32) bool { return !agrees(j) })
	searchAround(n, deadline, best, append(agreeing, others...), freeColumns(n, float64(len(others))))
}
