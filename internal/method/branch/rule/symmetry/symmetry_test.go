package symmetry

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// stableSets has a binary column for each vertex of a graph, and a row for each edge.
func stableSets(vertices int, edges [][2]int32) (p *mip.Problem, bounds []float64) {
	p = &mip.Problem{
		Cost: slices.Repeat([]float64{-1}, vertices), Lower: make([]float64, vertices),
		Upper: slices.Repeat([]float64{1}, vertices), Integer: slices.Repeat([]bool{true}, vertices),
	}
	for _, e := range edges {
		p.Rows = append(p.Rows, mip.Row{Index: e[:], Value: []float64{1, 1}, Lower: math.Inf(-1), Upper: 1})
	}
	return p, slices.Repeat([]float64{0, -1}, vertices)
}

func cycles(lengths ...int32) (edges [][2]int32) {
	for _, length := range lengths {
		first := int32(len(edges))
		for k := range length {
			edges = append(edges, [2]int32{first + k, first + (k+1)%length})
		}
	}
	return edges
}

func orbitOf(f *Finder, bounds []float64, j int32) []int32 {
	if !f.Load(bounds) {
		return nil
	}
	return slices.Sorted(slices.Values(f.Orbit(j, 1e9)))
}

// Refinement alone cannot tell a hexagon from two triangles.
func TestOrbitsAreFinerThanCells(t *testing.T) {
	p, bounds := stableSets(12, cycles(6, 3, 3))
	f := New(p)
	for j, want := range map[int32][]int32{0: {1, 2, 3, 4, 5}, 7: {6, 8, 9, 10, 11}} {
		if got := orbitOf(f, bounds, j); !slices.Equal(got, want) {
			t.Errorf("the orbit of %d has %v", j, got)
		}
	}
}

func TestBoundsAndDataBreakSymmetry(t *testing.T) {
	p, bounds := stableSets(6, cycles(6))
	bounds[mip.UpperOf(0)] = 0 // which leaves a path, with its reflection
	if got := orbitOf(New(p), bounds, 1); !slices.Equal(got, []int32{5}) {
		t.Errorf("the orbit has %v", got)
	}
	for name, change := range map[string]func(*mip.Problem){
		"a cost":      func(p *mip.Problem) { p.Cost[2] = math.Nextafter(-1, 0) },
		"an entry":    func(p *mip.Problem) { p.Rows[1].Value[0] = 0.9 },
		"a side":      func(p *mip.Problem) { p.Rows[1].Upper = 1.5 },
		"integrality": func(p *mip.Problem) { p.Integer[2] = false },
	} {
		p, _ := stableSets(6, cycles(6))
		change(p)
		if New(p).Load(bounds) {
			t.Errorf("the reflection has survived %s", name)
		}
	}
}

// bruteOrbit finds that of vertex 0, by trying every permutation.
func bruteOrbit(adjacent [][]bool) (others []int32) {
	var extends func(image []int) bool
	extends = func(image []int) bool {
		last := len(image) - 1
		for k, u := range image[:last] {
			if u == image[last] || adjacent[k][last] != adjacent[u][image[last]] {
				return false
			}
		}
		for u := 0; len(image) < len(adjacent) && u < len(adjacent); u++ {
			if extends(append(image, u)) {
				return true
			}
		}
		return len(image) == len(adjacent)
	}
	for u := range adjacent {
		if u != 0 && extends([]int{u}) {
			others = append(others, int32(u))
		}
	}
	return others
}

func TestOrbitsOfRandomGraphsAgreeWithAllPermutations(t *testing.T) {
	nontrivial := 0
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 1))
		n, density := 3+random.Int32N(6), random.Float64()
		adjacent := make([][]bool, n)
		var edges [][2]int32
		for u := range n {
			adjacent[u] = make([]bool, n)
			for v := range u {
				if random.Float64() < density {
					adjacent[u][v], adjacent[v][u], edges = true, true, append(edges, [2]int32{u, v})
				}
			}
		}
		p, bounds := stableSets(int(n), edges)
		got, want := orbitOf(New(p), bounds, 0), bruteOrbit(adjacent)
		if nontrivial += min(1, len(want)); !slices.Equal(got, want) {
			t.Fatalf("%v: the orbit has %v, want %v", edges, got, want)
		}
	}
	if nontrivial < 500 {
		t.Errorf("only %d graphs had an orbit", nontrivial)
	}
}
