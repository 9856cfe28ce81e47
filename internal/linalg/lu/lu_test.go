package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

func never() bool { return false }

// column returns column j of a, or the unit column that stands in for Missing.
func column(f *Factors, a *csc.Matrix, j int32, position int) *Vector {
	v := NewVector(a.Rows, 0)
	if j == Missing {
		v.Set(f.RowAt(position), -1)
		return v
	}
	rows, values := a.Column(int(j))
	for p, i := range rows {
		v.Set(i, values[p])
	}
	return v
}

// checkInverse tests B⁻¹B = I by columns and by rows.
func checkInverse(t *testing.T, f *Factors, a *csc.Matrix, basis []int32) {
	t.Helper()
	for k, j := range basis {
		solved, row := column(f, a, j, k), NewVector(a.Rows, 0)
		row.Set(int32(k), 1)
		f.Solve(solved)
		f.SolveTransposed(row)
		for n, other := range basis {
			want, product := 0.0, 0.0
			if n == k {
				want = 1
			}
			for i, v := range column(f, a, other, n).Value {
				product += v * row.Value[i]
			}
			if math.Abs(solved.Value[n]-want) > 1e-8 || math.Abs(product-want) > 1e-8 {
				t.Fatalf("entry (%d, %d) is %g by columns and %g by rows", k, n, solved.Value[n], product)
			}
		}
	}
}

func TestFactorAndReplace(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := 4 + random.IntN(70)
		a := csc.New(m, 0, 0)
		var candidates []int32
		for j := range int32(2 * m) {
			for _, i := range random.Perm(m)[:1+random.IntN(4)] {
				a.Push(int32(i), float64(1+random.IntN(3))*float64(1-2*random.IntN(2)))
			}
			a.EndColumn()
			if random.IntN(4) < 1+int(seed%3) { // too few, about right, too many
				candidates = append(candidates, j)
			}
		}
		var f Factors
		basis := f.Factor(a, candidates, 1e-9, never)
		checkInverse(t, &f, a, basis)
		for _, j := range candidates { // each one left out lies in the span of those taken
			v := column(&f, a, j, 0)
			f.Solve(v)
			if slices.ContainsFunc(v.Index, func(k int32) bool {
				return basis[k] == Missing && math.Abs(v.Value[k]) > 1e-8
			}) {
				t.Fatalf("seed %d: column %d was independent", seed, j)
			}
		}
		for range 15 {
			j := int32(random.IntN(2 * m))
			v := column(&f, a, j, 0)
			f.Solve(v)
			position := slices.MaxFunc(v.Index, func(p, q int32) int {
				return int(math.Copysign(1, math.Abs(v.Value[p])-math.Abs(v.Value[q])))
			})
			f.Replace(position, v)
			basis[position] = j
		}
		checkInverse(t, &f, a, basis)
	}
}
