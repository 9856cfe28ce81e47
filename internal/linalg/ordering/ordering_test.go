package ordering

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
)

func graphOf(n int, edges [][2]int) *Graph {
	lists := make([][]int32, n)
	for _, e := range edges {
		if u, v := int32(e[0]), int32(e[1]); u != v && !slices.Contains(lists[u], v) {
			lists[u], lists[v] = append(lists[u], v), append(lists[v], u)
		}
	}
	g := &Graph{Start: []int32{0}}
	for _, list := range lists {
		g.Adj = append(g.Adj, list...)
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	return g
}

// countsByHand eliminates the nodes one by one, adding the fill.
func countsByHand(g *Graph, order []int32) []int32 {
	position, later := Invert(nil, order), make([]map[int32]bool, g.Len())
	for k, v := range order {
		later[k] = map[int32]bool{}
		for _, u := range g.Neighbours(v) {
			if int(position[u]) > k {
				later[k][position[u]] = true
			}
		}
	}
	counts := make([]int32, g.Len())
	for k, neighbours := range later {
		counts[k] = int32(1 + len(neighbours))
		for u := range neighbours {
			for v := range neighbours {
				if v > u {
					later[u][v] = true
				}
			}
		}
	}
	return counts
}

func TestEveryMethodGivesAPermutationWithTrueCounts(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(300)
		var edges [][2]int
		for range random.IntN(2 * n) {
			edges = append(edges, [2]int{random.IntN(n), random.IntN(1 + random.IntN(n))}, [2]int{0, random.IntN(n)})
		}
		g := graphOf(n, edges)
		found := eliminations(t.Context(), g, dissect(t.Context(), g, seed, team.New(1)), team.New(1))
		for k, e := range append(found, greedy(t.Context(), g, degree, 0), greedy(t.Context(), g, meanFill, 0)) {
			if sorted := slices.Compact(slices.Sorted(slices.Values(e.Order))); len(sorted) != n || len(e.Order) != n {
				t.Fatalf("seed %d, method %d: no permutation", seed, k)
			}
			if !slices.Equal(e.Count, countsByHand(g, e.Order)) {
				t.Fatalf("seed %d, method %d: wrong counts", seed, k)
			}
		}
	}
}

func TestTreeHasNoFill(t *testing.T) {
	const n = 2000
	var edges [][2]int
	for v := 1; v < n; v++ {
		edges = append(edges, [2]int{v, v - 1 - v*7%min(v, 5)})
	}
	if e, err := Quick(t.Context(), graphOf(n, edges), team.New(1)); err != nil || e.Nonzeros != 2*n-1 {
		t.Errorf("%v nonzeros, %v", e.Nonzeros, err)
	}
}

func TestDissectionWinsOnACube(t *testing.T) {
	const side = 24
	var edges [][2]int
	for v := range side * side * side {
		for _, step := range []int{1, side, side * side} {
			if v/step%side > 0 {
				edges = append(edges, [2]int{v, v - step})
			}
		}
	}
	g := graphOf(side*side*side, edges)
	quick, _ := Quick(t.Context(), g, team.New(1))
	if improved, err := Improve(t.Context(), g, quick, team.New(1)); err != nil || improved.Flops >= quick.Flops {
		t.Errorf("%.3g flops against %.3g, %v", improved.Flops, quick.Flops, err)
	}
}

func TestDenseGraphIsOrderedByDegreeOnceTheBudgetsRunOut(t *testing.T) {
	const rows, cols = 500, 550
	random := rand.New(rand.NewPCG(1, 1))
	var edges [][2]int
	for i := range rows {
		for j := range cols {
			if random.IntN(20) != 0 { // or twins would merge
				edges = append(edges, [2]int{i, rows + j})
			}
		}
	}
	g := graphOf(rows+cols, edges)
	for _, m := range metrics {
		if greedy(t.Context(), g, m, m.budget(g)) != nil {
			t.Errorf("metric %d has scanned the graph again and again", m)
		}
	}
	found, err := Quick(t.Context(), g, team.New(1))
	if best := greedy(t.Context(), g, degree, 0); err != nil || found.Cost() > best.Cost() {
		t.Errorf("the order costs %v, and minimum degree's %v (%v)", found.Cost(), best.Cost(), err)
	}
}
