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

	slacks, others, _ := splitSlacks(s.a)
	for name, side := range map[string]side{"rows": s.newRowSide(), "columns": s.newColumnSide(slacks, others)} {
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

func TestARowWithoutASlackCountsAsAnEquation(t *testing.T) {
	a := ofOnes(3, nil, []int32{0}, []int32{0, 1, 2}, []int32{1}, []int32{1}).matrix
	if slacks, others, equations := splitSlacks(a); equations != 1 || len(slacks) != 3 || len(others) != 1 {
		t.Errorf("slacks %v, others %v, %d equations", slacks, others, equations)
	}
}
