package ipm

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/team"
)

func TestEitherSideGivesTheDirectionOfTheFactor(t *testing.T) {
	s := &solver{ctx: t.Context(), workers: team.New(1), settings: usual}
	s.form = newForm(randomPacking(t, 12, 2), false)
	if err := s.analyze(); err != nil {
		t.Fatal(err)
	}
	n, random, r := s.newton, rand.New(rand.NewPCG(7, 8)), make([]float64, len(s.b))
	for _, v := range [][]float64{n.theta, n.g, n.diagonal, r} {
		for k := range v {
			v[k] = 0.5 + random.Float64()
		}
	}
	want, got := s.newVectors(), s.newVectors()
	if err := n.factor(s.ctx); err != nil {
		t.Fatal(err)
	}
	n.solve(s.ctx, want.x, want.y, r)

	for name, side := range map[string]side{"rows": s.newRowSide(), "columns": s.newColumnSide()} {
		c := newGradients(side, s.workers, 1)
		c.budget, c.allowed = 1000, 1e-12
		c.precondition(s.ctx)
		for range 2 { // the second resumes from the first
			if !c.descend(s.ctx, got.x, got.y, r) || !floats.EqualApprox(got.all, want.all, 1e-9) {
				t.Errorf("by %s: %v, want %v", name, got.all, want.all)
			}
		}
	}
}

func TestTheColumnSideNeedsSlacksOrALargeDelta(t *testing.T) {
	long := [][]int32{{0, 1, 2, 3}, {1, 2}}
	for _, c := range []struct {
		slacks       [][]int32
		keepsColumns bool
		want         int
	}{
		{[][]int32{{0}, {1}, {2}, {3}}, false, 2},
		{[][]int32{{0}, {1}, {2}, {2}}, false, 4},
		{[][]int32{{0}, {1}, {2}, {2}}, true, 2},
		{[][]int32{{0}, {1}}, true, 4},
	} {
		if got := countUnknowns(ofOnes(4, nil, append(c.slacks, long...)...).matrix, c.keepsColumns); got != c.want {
			t.Errorf("%+v: %d unknowns", c, got)
		}
	}
}
