package pipeline

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/lp"
)

func built(t *testing.T, b *lp.Builder) *lp.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// cyclic returns a model of a few kinds of column, with some copies of each. Every row is there with all its
// rotations of the copies, unless it is the one that may break the symmetry.
func cyclic(t *testing.T, random *rand.Rand) *lp.Model {
	var b lp.Builder
	copies, kinds := 3+random.IntN(4), 2+random.IntN(3)
	var middle []float64
	for range kinds {
		cost, lower := float64(random.IntN(19)-9), float64(random.IntN(5)/4*-1)
		upper, integer := float64(1+random.IntN(6)/4*2), random.IntN(6) > 0
		for range copies {
			b.SetInteger(b.AddVar("", cost, lower, upper), integer)
		}
		middle = append(middle, lower+(upper-lower)*random.Float64())
	}
	for n := range 2 + random.IntN(3) {
		var terms []lp.Term
		side := 0.0
		for _, j := range random.Perm(copies * kinds)[:3+random.IntN(4)] {
			a := float64((1 + random.IntN(9)) * (1 - 2*random.IntN(2)))
			terms, side = append(terms, lp.Var(j).Times(a)), side+a*middle[j/copies]
		}
		for turn := range copies - n/3 {
			b.AddConstraint(strconv.Itoa(n*copies+turn), math.Inf(-1), math.Ceil(side), terms...)
			for k, term := range terms {
				j := int(term.Var)
				terms[k].Var = lp.Var(j - j%copies + (j+1)%copies)
			}
		}
	}
	return built(t, &b)
}

// Without heuristics, an optimum that orbital branching loses stays lost.
func TestOrbitalBranchingKeepsAnOptimum(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	var plainNodes, orbitalNodes int
	for seed := range cmp.Or(count, 600) {
		m := cyclic(t, rand.New(rand.NewPCG(uint64(seed), 7)))
		want := searchWith(t, m, 1, bare)
		allOthers := ^(part.DualReductions | named(t, "orbital-branching"))
		for k, without := range []part.Set{allOthers, heuristics | part.PlainStart} {
			r := searchWith(t, m, 1, searchOptions{without: without})
			if r.Status != want.Status || r.Status == lp.Optimal && !lptest.Near(r.Objective, want.Objective, 1e-8) {
				t.Fatalf("seed %d: %s %v, want %s %v", seed, r.Status, r.Objective, want.Status, want.Objective)
			} else if k == 0 {
				plainNodes, orbitalNodes = plainNodes+want.Search.Nodes, orbitalNodes+r.Search.Nodes
			}
		}
	}
	if 4*orbitalNodes > 3*plainNodes {
		t.Errorf("it took %d nodes, against %d without", orbitalNodes, plainNodes)
	}
}
