package ordering

import (
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
)

// subdividedClique has a node on each edge between its first nodes.
func subdividedClique(corners int32) *Graph {
	neighbours := make([][]int32, corners)
	for u := range corners {
		for v := range u {
			between := int32(len(neighbours))
			neighbours = append(neighbours, []int32{v, u})
			neighbours[u], neighbours[v] = append(neighbours[u], between), append(neighbours[v], between)
		}
	}
	g := &Graph{Start: []int32{0}}
	for _, list := range neighbours {
		g.Adj = append(g.Adj, list...)
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	return g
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
