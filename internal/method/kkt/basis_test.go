package kkt

import (
	"math"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

func withBasis(t *testing.T, a *csc.Matrix, decades float64) (trial, *basisPCG) {
	t.Helper()
	c := newTrial(newSystem(nil, matrices{a: a, byRow: a.Transpose(nil)}, nil, team.New(1)), decades, 0)
	b := newBasisPCG(c.System, 0)
	if !b.precondition(t.Context(), math.MaxFloat64) {
		t.Fatal("no basis")
	}
	return c, b
}

func TestABasisSolvesExactlyForTheChangedG(t *testing.T) {
	for _, tolerance := range []float64{10, 1e-6} {
		c, b := withBasis(t, graph(200, 3), 6)
		if !b.solve(t.Context(), c.dx, c.dy, c.r, Tolerance{Scaled: tolerance}) {
			t.Fatal("no solution")
		}
		largest := 0.0
		for _, change := range c.Changed {
			c.G[change.Column] += change.By
			largest = max(largest, math.Abs(change.By)*math.Sqrt(c.Theta[change.Column]))
		}
		if residual := c.residual(0); residual > 1e-9 || largest > tolerance || largest < tolerance/100 {
			t.Errorf("within %g: the residual is %g, and the largest change %g", tolerance, residual, largest)
		}
	}
}

func TestPivotsLeaveNoLargeEntryWhenThetaChanges(t *testing.T) {
	c, b := withBasis(t, graph(200, 3), 12)
	slices.Reverse(c.Theta)
	if !b.precondition(t.Context(), math.MaxFloat64) {
		t.Fatal("no basis")
	}
	largest := 0.0
	for j, theta := range c.Theta {
		b.loadColumn(int32(j))
		for _, k := range b.column.Index {
			largest = max(largest, math.Abs(b.column.Value[k])*b.inverseScale[k]*math.Sqrt(theta))
		}
	}
	if largest > 10*leastGain { // it was about a million
		t.Errorf("an entry of T is %g", largest)
	}
}

func TestABasisLeavesOutADependentRow(t *testing.T) {
	const nodes = 100
	a := graph(nodes, 3)
	a.Start = a.Start[:3*nodes+1] // without the slacks, the rows add up to 0
	c, b := withBasis(t, a, 6)
	clear(c.r)
	c.r[0], c.r[1] = 1, -1
	solved := b.solve(t.Context(), c.dx, c.dy, c.r, Tolerance{Scaled: 1e-10})
	if !solved || len(c.Changed) != nodes-1 || c.residual(0) > 1e-7 {
		t.Errorf("%d columns are basic, and the residual is %g", len(c.Changed), c.residual(0))
	}
}

func TestABasisKeepsToItsBudget(t *testing.T) {
	c, b := withBasis(t, graph(200, 3), 0)
	b.budget = b.spent() + passesTime(c.A)
	if b.solve(t.Context(), c.dx, c.dy, c.r, Tolerance{Scaled: 1e-10}) || b.precondition(t.Context(), 1) {
		t.Error("it has gone on")
	}
}
