package pipeline

import (
	"cmp"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/branch/heur"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/lp"
)

// searchOptions are what these tests vary.
type searchOptions struct {
	NodeLimit int
	without   part.Set
	witness   []float64
}

func searchWith(t *testing.T, m *lp.Model, threads int, o searchOptions) Report {
	return SolveInteger(t.Context(), m, Options{without: o.without, witness: o.witness, Options: api.Options{
		Tolerance: accuracy.Default, MemoryLimit: 1 << 32, Threads: threads, NodeLimit: o.NodeLimit,
	}})
}

// heuristics has the part of each.
var heuristics = func() (all part.Set) {
	for _, h := range heur.Heuristics() {
		all |= h.Part()
	}
	return all
}()

func named(t *testing.T, names ...string) part.Set {
	set, err := part.Named(names)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// bare is branch and bound with nothing else.
var bare = searchOptions{without: part.Extras}

func TestNothingRemovesTheOnlyOptimum(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	for _, kind := range lptest.Plans {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			for seed := range cmp.Or(count, 25) {
				m := kind.Make(rand.New(rand.NewPCG(uint64(seed), 3)), 3+seed%6)
				want := searchWith(t, m, 1, bare)
				for _, without := range []part.Set{0, heuristics, heuristics | part.IntegerPresolve} {
					r := searchWith(t, m, 1, searchOptions{without: without | part.PlainStart, witness: want.Value})
					if r.Status != lp.Optimal || want.Status != lp.Optimal ||
						!lptest.Near(r.Objective, want.Objective, 1e-8) {
						t.Fatalf("seed %d, without %b: %s %v (%s), want %s %v",
							seed, without, r.Status, r.Objective, r.Message, want.Status, want.Objective)
					}
				}
			}
		})
	}
}

func TestTheAuditNoticesALostWitness(t *testing.T) {
	m := lptest.Plans[0].Make(rand.New(rand.NewPCG(1, 3)), 6)
	tooGood := slices.Clone(m.ColUpper)
	if r := searchWith(t, m, 1, searchOptions{witness: tooGood}); r.Status != lp.NumericalFailure {
		t.Errorf("the status is %s", r.Status)
	}
}

// Each ceiling is about half above what is needed, and more for few nodes, since any rounding makes another tree.
func TestSearchTakesBoundedWorkOnAnyThreads(t *testing.T) {
	for k, ceiling := range []struct{ size, nodes, pivots int }{
		{14, 2700, 21_000}, {14, 250, 7500}, {24, 120, 5500}, {18, 600, 67_000}, {14, 1300, 52_000},
		{14, 1700, 23_000}, {8, 2600, 40_000}, {12, 600, 7500}, {20, 550, 3500}, {15, 20, 11_000}, {12, 500, 200},
		{24, 700, 3000}, {12, 45_000, 130_000},
	} {
		nodes, pivots, kind := 0, 0, lptest.Plans[k]
		for seed := range uint64(4) {
			m := kind.Make(rand.New(rand.NewPCG(seed, 4)), ceiling.size)
			one, two := searchWith(t, m, 1, searchOptions{}), searchWith(t, m, 2, searchOptions{})
			if one.Status != lp.Optimal || *one.Search != *two.Search || one.Pivots != two.Pivots ||
				!slices.Equal(one.Value, two.Value) {
				t.Errorf("%s %d is %s: %+v on one thread, and %+v on two",
					kind.Name, seed, one.Status, one.Search, two.Search)
			}
			nodes, pivots = nodes+one.Search.Nodes, pivots+one.Pivots
		}
		if nodes > ceiling.nodes || pivots > ceiling.pivots {
			t.Errorf("%s took %d nodes and %d pivots", kind.Name, nodes, pivots)
		}
	}
}

func TestSearchStopsWhenItsOpenNodesPassTheMemoryLimit(t *testing.T) {
	m := lptest.Plans[len(lptest.Plans)-1].Make(rand.New(rand.NewPCG(2, 4)), 12)
	optimum := searchWith(t, m, 1, searchOptions{}).Objective
	r := SolveInteger(t.Context(), m, Options{Options: api.Options{
		Method: api.MethodIPM, Tolerance: accuracy.Default, MemoryLimit: workingBytes(m.Size()) + 2000,
	}})
	if r.Status != lp.Limit || r.Message != limit.Memory.Error() || !(r.Search.Bound < optimum) {
		t.Errorf("%s: %s, with %+v for %v", r.Status, r.Message, r.Search, optimum)
	}
}

func TestATextbookModelNeedsOnlyThePlainStart(t *testing.T) {
	allElse := part.Extras &^ (part.DualReductions | part.CliqueMerging |
		part.PlainStart | part.IntegerPresolve | part.Conflicts |
		named(t, "rounding", "strong-branching", "orbital-branching"))
	pivots := 0
	for seed := range uint64(10) {
		m := lptest.Plans[0].Make(rand.New(rand.NewPCG(seed, 4)), 5)
		r, alone := searchWith(t, m, 1, searchOptions{}), searchWith(t, m, 1, searchOptions{without: allElse})
		if pivots += r.Pivots; r.Status != lp.Optimal || *r.Search != *alone.Search || r.Pivots != alone.Pivots {
			t.Errorf("seed %d is %s with %+v, and %+v with no other part", seed, r.Status, r.Search, alone.Search)
		}
	}
	if pivots > 600 {
		t.Errorf("it took %d pivots", pivots)
	}
}
