package lpabo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

type steps struct {
	iterates []trace.Iterate
	bases    []trace.Basis
	nodes    []trace.Node
}

func traced(t *testing.T, m *lp.Model, options lpabo.Options) (s steps, _ *lpabo.Result) {
	t.Helper()
	r, err := pipeline.Run(t.Context(), pipeline.Request{Model: m, Options: options, Observer: &trace.Observer{
		Begin:   func(*lp.Model) {},
		Iterate: func(it trace.Iterate) { s.iterates = append(s.iterates, it) },
		Basis:   func(b trace.Basis) { s.bases = append(s.bases, b) },
		Node:    func(n trace.Node) { s.nodes = append(s.nodes, n) },
	}})
	if err != nil {
		t.Fatal(err)
	}
	return s, r
}

func (s steps) pivots() (count int) {
	for k := 1; k < len(s.bases); k++ {
		for j, state := range s.bases[k].States {
			if state == lp.Basic && s.bases[k-1].States[j] != lp.Basic {
				count++
			}
		}
	}
	return count
}

func TestATraceHasTheStepsThatWereTaken(t *testing.T) {
	eachSeed(t, 400, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 8)
		if seed%2 == 0 {
			m, _ = lptest.Planted(random, 8, false)
		}
		status, optimum := solveExactly(m)
		s, r := traced(t, m, lpabo.Options{Method: lpabo.MethodSimplex})
		err := agree(m, r, status, optimum, bound)
		// An objective whose terms cancel gets a second solve, for a vertex with smaller ones.
		if err == nil && seed%2 == 0 && (s.pivots() != r.Pivots && optimum != 0 || s.iterates != nil ||
			!lptest.Near(s.bases[len(s.bases)-1].Objective, optimum, bound)) {
			err = fmt.Errorf("%d pivots are shown of %d", s.pivots(), r.Pivots)
		}
		s, r = traced(t, m, lpabo.Options{})
		if err == nil && r.Recovery == nil && (len(s.iterates) != r.Iterations+1 || s.bases != nil) {
			err = fmt.Errorf("%d iterates are shown of %d", len(s.iterates), r.Iterations)
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	})
}

// Dantzig's rule visits every vertex of Klee and Minty's cube, and cycles on Beale's example unless something steps in.
func TestATraceFollowsDantzigsRule(t *testing.T) {
	for text, most := range map[string][2]int{
		"max 100 x + 10 y + z|st| x <= 1| 20 x + y <= 100| 200 x + 20 y + z <= 10000|end": {7, 7},
		"min -0.75 a + 150 b - 0.02 c + 6 d|st| 0.25 a - 60 b - 0.04 c + 9 d <= 0| 0.5 a - 90 b - 0.02 c + 3 d <= 0|" +
			" c <= 1|end": {2, 60},
	} {
		s, r := traced(t, lptest.Parse(t, text), lpabo.Options{Method: lpabo.MethodSimplex})
		if r.Status != lp.Optimal || s.pivots() < most[0] || s.pivots() > most[1] {
			t.Errorf("%s after %d pivots of %s", r.Status, s.pivots(), text)
		}
	}
}

// Each node's objective is that of the model as written, with the decisions above it.
func TestTracedNodesAreThoseOfPlainBranchAndBound(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		s, r := traced(t, m, lpabo.Options{})
		err := agreeInIntegers(t, m, r, lptest.Enumerate(m), 1)
		if err == nil && r.Search.Nodes > 1 && s.nodes[0].Outcome != trace.Unbounded && len(s.nodes) != r.Search.Nodes {
			err = fmt.Errorf("%d nodes are shown of %d", len(s.nodes), r.Search.Nodes)
		}
		for k := 0; k < len(s.nodes) && err == nil && isPlain(m); k++ {
			below := *m
			below.ColLower, below.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
			for n := s.nodes[k]; n.Parent > 0; n = s.nodes[n.Parent-1] {
				if d := n.Decision; d.Upper {
					below.ColUpper[d.Column] = min(below.ColUpper[d.Column], d.Bound)
				} else {
					below.ColLower[d.Column] = max(below.ColLower[d.Column], d.Bound)
				}
			}
			want, n := lptest.Exactly(&below).Solve(), s.nodes[k]
			if (want.Status == lp.Optimal) != (n.Value != nil) ||
				n.Value != nil && !lptest.Near(n.Objective, want.Optimum, bound) {
				err = fmt.Errorf("node %+v should have %+v", n, want)
			}
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	})
}

// isPlain leaves out the models in which the search adds columns or rounds limits.
func isPlain(m *lp.Model) bool {
	for i, lower := range m.RowLower {
		if !math.IsInf(lower+m.RowUpper[i], 0) {
			return false
		}
	}
	return m.Sets == nil && m.Threshold == nil &&
		!slices.ContainsFunc(slices.Concat(m.ColLower, m.ColUpper), func(v float64) bool { return v != math.Round(v) })
}
