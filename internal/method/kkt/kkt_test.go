package kkt

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// graph returns the incidence matrix of a random graph, which has no small separator, and a slack for each row.
func graph(nodes, degree int) *csc.Matrix {
	random, a := rand.New(rand.NewPCG(1, 2)), csc.New(nil, nodes, (degree+1)*nodes, 0)
	for k := range degree * nodes {
		from, to := k%nodes, (k+1+random.IntN(nodes-1))%nodes
		a.Append([]int32{int32(min(from, to)), int32(max(from, to))}, []float64{1, -1})
	}
	for i := range nodes {
		a.Append([]int32{int32(i)}, []float64{1})
	}
	return a
}

// trial is a right-hand side with room for its solution.
type trial struct {
	*System
	dx, dy, r []float64
}

// newTrial fills a system with random data, whose θ spreads over a number of decades.
func newTrial(s *System, decades, delta float64) trial {
	random := rand.New(rand.NewPCG(7, 8))
	c := trial{s, make([]float64, len(s.G)), make([]float64, s.A.Rows), make([]float64, s.A.Rows)}
	for j := range s.G {
		s.G[j], s.Theta[j] = random.NormFloat64(), math.Pow(10, decades*(random.Float64()-0.5))
	}
	for i := range c.r {
		c.r[i], s.Delta[i] = random.NormFloat64(), delta
	}
	return c
}

// residual measures the solution in the package's two equations, with a share of δ.
func (c trial) residual(deltaShare float64) (worst float64) {
	rows := floats.ScaleTo(make([]float64, len(c.r)), -1, c.r)
	for j, g := range c.G {
		index, values := c.A.Column(j)
		csc.AddScaled(rows, c.dx[j], index, values)
		worst = max(worst, math.Abs(csc.Dot(index, values, c.dy)-c.dx[j]/c.Theta[j]-g))
	}
	for i, sum := range rows {
		worst = max(worst, math.Abs(sum+deltaShare*c.Delta[i]*c.dy[i]))
	}
	return worst
}

func (c trial) solve(t *testing.T, solver Solver, tolerance float64) {
	t.Helper()
	if err := solver.Factor(t.Context()); err != nil {
		t.Fatal(err)
	}
	solver.Solve(t.Context(), c.dx, c.dy, c.r, Tolerance{tolerance, tolerance, tolerance})
}

// keeping returns the direct solver that keeps the columns above a length.
func keeping(t *testing.T, a *csc.Matrix, length int) *direct {
	t.Helper()
	m, kept := matrices{a: a}.quasiDefinite(nil, length)
	factor, err := cholesky.Analyze(t.Context(), m, nil)
	if err != nil {
		t.Fatal(err)
	}
	return newDirect(newSystem(nil, matrices{a: a, byRow: a.Transpose(nil)}, kept, team.New(1)), factor, 0)
}

func TestEverySolverSolvesTheSameSystem(t *testing.T) {
	a := graph(30, 3)
	iterative := func(by func(*System) side) (*System, Solver) {
		d := keeping(t, a, a.Rows)
		h := &hybrid{direct: d, pcg: newPCG(by(d.System), d.workers, 1, 0), nextBasis: math.MaxInt}
		h.pcg.budget = 1000
		return d.System, h
	}
	for name, build := range map[string]func() (*System, Solver){
		"normal":      func() (*System, Solver) { d := keeping(t, a, a.Rows); return d.System, d },
		"augmented":   func() (*System, Solver) { d := keeping(t, a, augmented); return d.System, d },
		"PCG by rows": func() (*System, Solver) { return iterative(func(s *System) side { return s.newRowSide() }) },
		"PCG by columns": func() (*System, Solver) {
			return iterative(func(s *System) side { return s.newColumnSide() })
		},
	} {
		system, solver := build()
		c, wasIterative := newTrial(system, 1, 0.5), solver.Stats().Iterative
		c.solve(t, solver, 1e-12)
		first := c.residual(1)
		solver.Solve(t.Context(), c.dx, c.dy, c.r, Tolerance{Primal: 1e-12, Dual: 1e-12}) // PCG resumes from the first
		if max(first, c.residual(1)) > 1e-10 || solver.Stats().Iterative != wasIterative {
			t.Errorf("%s leaves %g and %g", name, first, c.residual(1))
		}
	}
}

func TestRefinementRemovesTheEffectOfDelta(t *testing.T) {
	a := graph(30, 3)
	for _, length := range []int{a.Rows, augmented} {
		d := keeping(t, a, length)
		c := newTrial(d.System, 2, 1e-3)
		c.solve(t, d, 0)
		_, before := d.Residual(c.dx, c.dy, c.r, 1)
		if math.Abs(before-c.residual(0)) > 1e-10 || before < 1e-5 {
			t.Errorf("the residual is %g, and said to be %g", c.residual(0), before)
		}
		if after := d.Refine(c.dx, c.dy, 1e-12, Effort{Steps: 10}); after > 1e-12 || c.residual(0) > 1e-10 {
			t.Errorf("refinement leaves %g, and says %g", c.residual(0), after)
		}
	}
}

func newHybridTrial(t *testing.T, decades float64) (*hybrid, trial) {
	t.Helper()
	system, solver, err := New(t.Context(), graph(3000, 8), nil, team.New(1), Options{})
	h, isHybrid := solver.(*hybrid)
	if err != nil || !isHybrid || h.draft == nil {
		t.Fatalf("%T, %v", solver, err)
	}
	return h, newTrial(system, decades, 1e-8)
}

func TestASpanningTreeTakesOverFromTheDiagonalAsThetaSpreads(t *testing.T) {
	for decades, byTree := range map[float64]bool{0: false, 12: true} {
		h, c := newHybridTrial(t, decades)
		c.solve(t, h, 1e-2)
		if h.pcg == nil || (h.pcg.tree.factor != nil) != byTree || c.residual(1) > 2e-2 {
			t.Errorf("over %v decades: %+v leaves %g", decades, h.Stats(), c.residual(1))
		}
	}
}

func TestASlowStartBringsTheDissectionForward(t *testing.T) {
	for slowness, waits := range map[float64]bool{0: true, slowStart: false} {
		h, c := newHybridTrial(t, 0)
		c.solve(t, h, 1e-2)
		h.pcg.spent += slowness * h.pcg.stepTime
		h.Solve(t.Context(), c.dx, c.dy, c.r, Tolerance{Primal: 1, Dual: 1})
		if (h.draft != nil) != waits || h.pcg == nil {
			t.Errorf("after %g more steps, want PCG, and the dissection to wait: %t", slowness, waits)
		}
	}
}

func TestTheFactorTakesOverWhenPCGExceedsItsBudget(t *testing.T) {
	h, c := newHybridTrial(t, 2)
	h.pcg.budget = h.pcg.stepTime
	c.solve(t, h, 1e-9)
	if h.Stats().Iterative || h.draft != nil || c.residual(1) > 1e-9 {
		t.Errorf("%+v leaves %g", h.Stats(), c.residual(1))
	}
}
