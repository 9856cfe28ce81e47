package branch

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/part"
)

// The techniques here are as simple as can be. They show what the core does with any technique.

var testPart = part.Declare("test", "the techniques of these tests")

type counted struct{ calls *atomic.Int64 }

func (counted) Part() part.Set { return testPart }

// roundDown offers the optimum of a knapsack without its fractional items.
type roundDown struct {
	counted
	timing plugin.Timing
}

func (h roundDown) Timing() plugin.Timing { return h.timing }

func (roundDown) Suits(*plugin.Node) bool { return true }

func (h roundDown) Run(n *plugin.Node, _ int64) {
	h.calls.Add(1)
	x := slices.Clone(n.X)
	for _, j := range n.Fractional {
		x[j] = 0
	}
	n.Offer(x)
}

// dawdle makes a search long, which earns it cuts in the tree.
type dawdle struct{ roundDown }

func (dawdle) Timing() plugin.Timing { return plugin.BeforeCuts }

func (dawdle) Run(n *plugin.Node, _ int64) { n.Spend(longWork) }

// covers forbids to take all the items that the optimum has any of, if those are too heavy for a row.
type covers struct{ counted }

func (c covers) Separate(n *plugin.Node, _ int64) (found []mip.Row) {
	if n.Depth > 0 {
		c.calls.Add(1)
	}
	for _, row := range n.Model.Rows {
		cut, weight := mip.Row{Lower: math.Inf(-1), Upper: -1}, 0.0
		for k, j := range row.Index {
			if n.X[j] > 0 {
				cut.Index, cut.Value, cut.Upper = append(cut.Index, j), append(cut.Value, 1), cut.Upper+1
				weight += row.Value[k]
			}
		}
		if weight > row.Upper {
			found = append(found, cut)
		}
	}
	return found
}

// byDepth branches on the first fractional column, and fails unless its memo is the depth.
type byDepth struct {
	counted
	t *testing.T
}

func (r byDepth) Branch(n *plugin.Node, b *plugin.Branching) plugin.Verdict {
	r.calls.Add(1)
	if int(b.Memo) != n.Depth {
		r.t.Errorf("the memo is %d at depth %d", b.Memo, n.Depth)
	}
	b.Memo++
	if b.Column == plugin.None {
		b.Column = n.Fractional[0]
	}
	return plugin.Divide
}

// notBoth forbids two columns to be 1 together.
type notBoth struct {
	plugin.Lenient
	columns [2]int32
}

func (c notBoth) Violated(r *plugin.Relaxation) int32 {
	for _, j := range c.columns {
		if r.X[c.columns[0]]+r.X[c.columns[1]] > 1.5 && !r.Domain.IsFixed(j) {
			return j
		}
	}
	return plugin.None
}

func byEnumeration(p *mip.Problem, check func([]float64, bool) (Point, error)) float64 {
	best, x := math.Inf(1), make([]float64, len(p.Cost))
	for set := range 1 << len(x) {
		for j := range x {
			x[j] = float64(set >> j & 1)
		}
		if point, err := check(x, true); err == nil {
			best = min(best, point.Objective)
		}
	}
	return best
}

func TestTheCoreFindsTheOptimumWithAnyOneTechnique(t *testing.T) {
	calls := counted{new(atomic.Int64)}
	for name, parts := range map[string]plugin.Parts{
		"before cuts": {Heuristics: []plugin.Heuristic{roundDown{calls, plugin.BeforeCuts}}},
		"after cuts":  {Heuristics: []plugin.Heuristic{roundDown{calls, plugin.AfterCuts}}},
		"in the tree": {Heuristics: []plugin.Heuristic{roundDown{calls, plugin.InTree}}},
		"at every LP": {Heuristics: []plugin.Heuristic{roundDown{calls, plugin.EveryLP}}},
		"separator":   {Separators: []plugin.Separator{covers{calls}}, Heuristics: []plugin.Heuristic{dawdle{}}},
		"brancher":    {Branchers: []plugin.Brancher{byDepth{calls, t}}},
	} {
		for _, without := range []part.Set{0, testPart} {
			calls.calls.Store(0)
			for seed := range uint64(10) {
				p := knapsack(rand.New(rand.NewPCG(seed, 3)), 16+100*int(seed%2))
				options := bare(p)
				want := Solve(t.Context(), p, options).Incumbent.Objective
				if len(p.Cost) == 16 {
					want = byEnumeration(p, options.Check)
				}
				options.Parts, options.Without = func() plugin.Parts { return parts }, without|part.PlainStart
				if got := Solve(t.Context(), p, options); got.Stop != nil || got.Incumbent.Objective != want {
					t.Errorf("%s, seed %d: got %+v, want %v", name, seed, got, want)
				}
			}
			if called := calls.calls.Load() > 0; called != (without == 0) {
				t.Errorf("%s, without %b: %d calls", name, without, calls.calls.Load())
			}
		}
	}
}

func TestAConstraintIsEnforcedByBranching(t *testing.T) {
	for seed := range uint64(20) {
		p := knapsack(rand.New(rand.NewPCG(seed, 4)), 12)
		p.Cost[0], p.Cost[1] = -3, -2
		options := Options{
			Parts: func() plugin.Parts {
				return plugin.Parts{Constraints: []plugin.Constraint{notBoth{columns: [2]int32{0, 1}}}}
			},
			Check: checking(p, func(x []float64) bool { return x[0]+x[1] > 1 }), Without: part.Extras,
		}
		got, want := Solve(t.Context(), p, options), byEnumeration(p, options.Check)
		if got.Stop != nil || got.Incumbent.Objective != want {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
	}
}

// Each cost is the sum of its column's weights, so that the bound stays level and the tree grows wide.
func TestALongSearchGetsAllWorkersAndTheSameTreeOnAnyThreads(t *testing.T) {
	p := knapsack(rand.New(rand.NewPCG(1, 5)), 60)
	p.Rows = append(p.Rows, knapsack(rand.New(rand.NewPCG(2, 5)), 60).Rows...)
	p.Rows = append(p.Rows, knapsack(rand.New(rand.NewPCG(3, 5)), 60).Rows...)
	for j := range p.Cost {
		p.Cost[j] = 0
		for _, row := range p.Rows {
			p.Cost[j] -= row.Value[j]
		}
	}
	var results []Progress
	for _, threads := range []int{1, 2} {
		var workers atomic.Int64
		options, calls := bare(p), counted{new(atomic.Int64)}
		options.Threads, options.NodeLimit, options.Without = threads, 150_000, part.Restarts|part.PlainStart
		options.Parts = func() plugin.Parts {
			workers.Add(1)
			return plugin.Parts{Separators: []plugin.Separator{covers{calls}}}
		}
		results = append(results, Solve(t.Context(), p, options).Progress)
		if workers.Load() != int64(full.mostWorkers) {
			t.Errorf("%d workers, for %d nodes", workers.Load(), results[0].Nodes)
		}
	}
	if a, b := results[0], results[1]; a.Pivots != b.Pivots || a.Bound != b.Bound || a.Open != b.Open ||
		!slices.Equal(a.Incumbent.X, b.Incumbent.X) {
		t.Errorf("%+v on one thread, and %+v on two", a, b)
	}
}
