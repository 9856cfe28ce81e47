package ordering

import (
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
)

// subdividedClique has a node on each edge between its first nodes.
func subdividedClique(corners int) *Graph {
	var edges [][2]int
	between := corners
	for u := range corners {
		for v := range u {
			edges = append(edges, [2]int{v, between}, [2]int{u, between})
			between++
		}
	}
	return graphOf(between, edges)
}

func TestSatellitesGoFirstAndLeaveTheirCliques(t *testing.T) {
	const corners, edges = 120, 120 * 119 / 2
	g := subdividedClique(corners)
	if c := findCore(g); c.Len() != corners || len(c.Adj) != 2*edges || slices.Contains(c.Neighbours(7), 7) {
		t.Errorf("the core has %d nodes and %d ends of edges", c.Len(), len(c.Adj))
	}
	e, err := Quick(t.Context(), g, team.New(1))
	if want := float64(3*edges + edges + corners); err != nil || e.Nonzeros != want || len(e.Order) != g.Len() {
		t.Errorf("%v nonzeros, want %v; %v", e.Nonzeros, want, err)
	}
}

func TestAGraphOfEvenDegreesIsItsOwnCore(t *testing.T) {
	if g := subdividedClique(5); findCore(g).Graph != g {
		t.Error("it has satellites")
	}
}
