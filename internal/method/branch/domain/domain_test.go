package domain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// randomProblem has eight columns from 0 to 2, and returns all its points.
func randomProblem(random *rand.Rand) (p *mip.Problem, points [][]float64) {
	const columns, values = 8, 3
	p = &mip.Problem{
		Cost: make([]float64, columns), Lower: make([]float64, columns),
		Upper: slices.Repeat([]float64{values - 1}, columns), Integer: slices.Repeat([]bool{true}, columns),
	}
	for range 9 {
		row := mip.Row{Lower: math.Inf(-1), Upper: float64(random.IntN(3))}
		for _, j := range random.Perm(columns)[:4] {
			a := float64((1 + random.IntN(4)) * (1 - 2*random.IntN(2)))
			row.Index, row.Value, row.Upper = append(row.Index, int32(j)), append(row.Value, a), row.Upper+a
		}
		p.Rows = append(p.Rows, row)
	}
	for code := range int(math.Pow(values, columns)) {
		x := make([]float64, columns)
		for j := range x {
			x[j], code = float64(code%values), code/values
		}
		if !slices.ContainsFunc(p.Rows, func(r mip.Row) bool { return r.Activity(x) > r.Upper }) {
			points = append(points, x)
		}
	}
	return p, points
}

// A search by propagation and learning alone finds each point once, and no clause excludes one.
func TestLearningLosesNoPoint(t *testing.T) {
	clauses := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, points := randomProblem(random)
		d := New(p)
		var count func() int
		count = func() (found int) {
			order := random.Perm(len(p.Cost))
			k := slices.IndexFunc(order, func(j int) bool { return !d.IsFixed(int32(j)) })
			if k < 0 {
				return 1
			}
			first, level := mip.AtMost(int32(order[k]), d.Lower(int32(order[k]))), d.Level()
			for _, l := range []mip.Literal{first, first.Negated()} {
				if d.Decide(l) {
					found += count()
				} else if clause := d.Learn(); len(clause) > 1 {
					for _, x := range points {
						holds := func(l mip.Literal) bool { return l.Side.Sign()*x[l.Side.Column()] >= l.Value }
						if !slices.ContainsFunc(clause, holds) {
							t.Fatalf("seed %d: %v excludes %v", seed, clause, x)
						}
					}
					d.Add(clause)
					clauses++
				}
				d.Backtrack(level)
			}
			return found
		}
		if !d.Propagate() || count() != len(points) {
			t.Errorf("seed %d: not all of %d points were found", seed, len(points))
		}
	}
	if clauses < 100 {
		t.Errorf("only %d clauses were learnt", clauses)
	}
}
