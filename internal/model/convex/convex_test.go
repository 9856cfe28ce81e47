package convex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/lp"
)

func TestRefusalNamesTheColumns(t *testing.T) {
	for objective, want := range map[string]string{
		"min|a^2 - b^2":                  `downward along column "b"`,
		"max|a^2 - b^2":                  `upward along column "a"`,
		"min|a^2 + b^2 + b * c":          `columns "b" and "c"`,
		"min|a^2 + b^2 + 2.000003 a * b": `columns "`,
		"min|e^2 + f^2 + e * f + a^2 + b^2 + c^2 - 1.2 a * b - 1.2 b * c - 1.2 a * c": `columns "`,
	} {
		_, err := convex.Test(t.Context(), lptest.Parse(t, objective+"|st|end"), convex.Options{})
		if _, refused := errors.AsType[*convex.Error](err); !refused || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), `"e"`) {
			t.Errorf("%s: %v", objective, err)
		}
	}
}

// gram returns a model whose Q is BᵀB less a share of its diagonal, with each entry mapped, in wild units.
func gram(t *testing.T, random *rand.Rand, rank, n int, less float64, entry func(float64) float64) *lp.Model {
	factor, q := mat.NewDense(n, rank, nil), mat.NewSymDense(n, nil)
	factor.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, factor)
	q.SymOuterK(1, factor)
	var b lp.Builder
	x := make([]lp.Var, n)
	for j := range x {
		x[j] = b.AddVar("", 0, 0, 1)
		q.SetSym(j, j, (1-less)*q.At(j, j))
		for i := range j + 1 {
			q.SetSym(i, j, entry(q.At(i, j)))
		}
	}
	b.AddQuadratic(x, q)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return lptest.NewUnitChange(random, m, lptest.AllUnits).Apply(m)
}

func TestSingularMatricesInAnyUnits(t *testing.T) {
	asItIs := func(v float64) float64 { return v }
	sevenDigits := func(v float64) float64 {
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 6, 64), 64) // it is a number
		return v
	}
	for seed := range 200 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		n := 8 + random.IntN(60)
		rank := 1 + random.IntN(n/2)
		if barely, err := convex.Test(t.Context(), gram(t, random, rank, n, 0, asItIs), convex.Options{}); barely ||
			err != nil {
			t.Errorf("seed %d, singular: %v, %v", seed, barely, err)
		}
		rounded := gram(t, random, rank, n, 0, sevenDigits)
		if barely, err := convex.Test(t.Context(), rounded, convex.Options{}); !barely || err != nil {
			t.Errorf("seed %d, rounded: %v, %v", seed, barely, err)
		}
		less := math.Pow(10, -4+3*random.Float64())
		if _, err := convex.Test(t.Context(), gram(t, random, rank, n, less, asItIs), convex.Options{}); err == nil {
			t.Errorf("seed %d: an eigenvalue of %v has passed", seed, -less)
		}
	}
}
