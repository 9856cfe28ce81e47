package local

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// queens asks for one in each row of a board, and at most one in each column and diagonal. A queen costs its
// distance from the main diagonal.
func queens(n int) *mip.Problem {
	p := &mip.Problem{
		Offset: 7, Lower: make([]float64, n*n), Upper: slices.Repeat([]float64{1}, n*n),
		Integer: slices.Repeat([]bool{true}, n*n), Rows: slices.Repeat([]mip.Row{{Upper: 1}}, 6*n),
	}
	for j := range n * n {
		row, column := j/n, j%n
		p.Cost, p.Rows[row].Lower = append(p.Cost, math.Abs(float64(row-column))), 1
		for _, i := range [...]int{row, n + column, 2*n + row + column, 5*n + row - column} {
			p.Rows[i].Index, p.Rows[i].Value = append(p.Rows[i].Index, int32(j)), append(p.Rows[i].Value, 1)
		}
	}
	return p
}

func check(t *testing.T, p *mip.Problem, s *Search) {
	t.Helper()
	for i, row := range p.Rows {
		if activity := row.Activity(s.X); activity < row.Lower-1e-9 || activity > row.Upper+1e-9 {
			t.Fatalf("row %d has the activity %v", i, activity)
		}
	}
	for j, v := range s.X {
		if v < p.Lower[j] || v > p.Upper[j] || p.Integer[j] && v != math.Round(v) {
			t.Fatalf("column %d has the value %v", j, v)
		}
	}
	if want := p.Objective(s.X); math.Abs(s.Objective()-want.Value()) > 1e-9 {
		t.Fatalf("the objective is %v, and not %v", want.Value(), s.Objective())
	}
}

func TestEachPointIsFeasibleAndBelowTheCutoff(t *testing.T) {
	p := queens(30)
	s := New(p, slices.Repeat([]float64{0.4}, len(p.Cost)), rand.New(rand.NewPCG(1, 1)))
	for cutoff, points := math.Inf(1), 0; points < 5; points++ {
		s.SetCutoff(cutoff)
		if !s.Run(2e7) || s.Objective() > cutoff {
			t.Fatalf("it has %d points after the work %d, and the objective %v", points, s.Work, s.Objective())
		}
		check(t, p, s)
		cutoff = s.Objective() - 1
	}
}

func TestItMovesGeneralAndContinuousColumnsAndHeedsItsDeadline(t *testing.T) {
	inf := math.Inf(1)
	p := &mip.Problem{
		Cost: []float64{1, 1}, Lower: []float64{-inf, 0}, Upper: []float64{inf, 0.75}, Integer: []bool{true, false},
		Rows: []mip.Row{{Index: []int32{0, 1}, Value: []float64{1, 1}, Lower: 1000.5, Upper: 1000.5}},
	}
	s := New(p, []float64{0, 0}, rand.New(rand.NewPCG(1, 1)))
	if !s.Run(1e4) {
		t.Fatalf("it has ended at %v", s.X)
	}
	check(t, p, s)
	s.SetCutoff(1000)
	if s.Run(1e5) || s.Work > 1.1e5 {
		t.Errorf("it has ended at %v after the work %d", s.X, s.Work)
	}
}
