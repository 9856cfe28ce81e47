package ordering

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
)

// linkedTrees returns trees of a size, whose shuffled nodes are all joined to one hub.
func linkedTrees(trees, size int) *Graph {
	random := rand.New(rand.NewPCG(1, 0))
	name := random.Perm(trees*size + 1)
	var edges [][2]int
	for v := range trees * size {
		edges = append(edges, [2]int{name[v], name[trees*size]})
		if k := v % size; k > 0 {
			edges = append(edges, [2]int{name[v], name[v-1-random.IntN(min(k, 3))]})
		}
	}
	return graphOf(len(name), edges)
}

func TestBlocksAreOrderedApartWithoutFill(t *testing.T) {
	g := linkedTrees(40, 300)
	if b := findBlocks(g); b == nil || len(b.nodes) < 2 || len(b.dense) != 1 {
		t.Fatal("the graph did not fall apart at its hub")
	}
	alone, err := Quick(t.Context(), g, team.New(1))
	if want := float64(g.Len() + len(g.Adj)/2); err != nil || alone.Nonzeros != want {
		t.Fatalf("%v nonzeros, want %v; %v", alone.Nonzeros, want, err)
	}
	if !slices.Equal(alone.Count, countsByHand(g, alone.Order)) {
		t.Error("wrong counts")
	}
	workers := team.New(0)
	defer workers.Close()
	if shared, _ := Quick(t.Context(), g, workers); !slices.Equal(shared.Order, alone.Order) {
		t.Error("the order depends on the team")
	}
}

func TestGraphsThatDoNotFallApart(t *testing.T) {
	const n = 200
	var clique [][2]int
	for k := range n * n {
		clique = append(clique, [2]int{k / n, k % n})
	}
	for name, g := range map[string]*Graph{"clique": graphOf(n, clique), "tree": linkedTrees(1, 6000)} {
		e, err := Quick(t.Context(), g, team.New(1))
		if want := float64(g.Len() + len(g.Adj)/2); err != nil || e.Nonzeros != want {
			t.Errorf("%s: %v nonzeros, want %v; %v", name, e.Nonzeros, want, err)
		}
	}
}
