// Package lptest makes models for the tests of the other packages.
package lptest

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
)

// Every test that uses this package shows a read of memory that is unset, or has been handed back.
// Benchmarks are spared the time that this takes.
func init() {
	if !slices.ContainsFunc(os.Args, func(arg string) bool { return strings.HasPrefix(arg, "-test.bench=") }) {
		workspace.Poison()
	}
}

// Parse reads a model in LP format, in which "|" may stand for a line break.
func Parse(tb testing.TB, text string) *lp.Model {
	tb.Helper()
	m, _, err := lpformat.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// Format returns a model in LP format, for a failure's message.
func Format(m *lp.Model) string {
	var text strings.Builder
	if _, err := lpformat.Write(&text, m); err != nil {
		return err.Error()
	}
	return text.String()
}

// Near reports whether a value is within a relative tolerance of the wanted one.
func Near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*(1+math.Abs(want)) && !math.IsInf(want, 0)
}

// Same reports whether two models have the same numbers in the same order.
func Same(a, b *lp.Model) bool {
	flat := func(m *lp.Model) string {
		bare := *m
		bare.Name, bare.ObjectiveName, bare.RowNames, bare.ColNames = "", "", nil, nil
		return Format(&bare)
	}
	return a.Size().Rows == b.Size().Rows && flat(a) == flat(b)
}

// Dense returns the matrix by rows.
func Dense(m *lp.Model) [][]float64 {
	rows := make([][]float64, len(m.RowLower))
	for i := range rows {
		rows[i] = make([]float64, len(m.Cost))
	}
	mat.NonZeroDoer(m.A).DoNonZero(func(i, j int, v float64) { rows[i][j] = v })
	return rows
}

// Disguise returns the same problem with its rows and columns shuffled, each
// multiplied by ±factor(), and with the other sense if reverse is set. Its
// optimum is then the negative of m's.
func Disguise(m *lp.Model, random *rand.Rand, factor func() float64, reverse bool) *lp.Model {
	rows, cols := len(m.RowLower), len(m.Cost)
	d := &lp.Model{Sense: m.Sense, Offset: m.Offset, Cost: make([]float64, cols)}
	move := func(lower, upper []float64) (place []int, factors, newLower, newUpper []float64) {
		n := len(lower)
		place, factors, newLower, newUpper = random.Perm(n), make([]float64, n), make([]float64, n), make([]float64, n)
		for k, to := range place {
			factors[k] = factor() * float64(1-2*random.IntN(2))
			a, b := lower[k]*factors[k], upper[k]*factors[k]
			if factors[k] < 0 {
				a, b = b, a
			}
			newLower[to], newUpper[to] = a, b
		}
		return place, factors, newLower, newUpper
	}
	var rowPlace, colPlace []int
	var rowFactor, colFactor []float64
	rowPlace, rowFactor, d.RowLower, d.RowUpper = move(m.RowLower, m.RowUpper)
	colPlace, colFactor, d.ColLower, d.ColUpper = move(m.ColLower, m.ColUpper)
	sign := 1.0
	if reverse {
		d.Sense, d.Offset, sign = 1-m.Sense, -m.Offset, -1
	}
	for j, c := range m.Cost {
		d.Cost[colPlace[j]] = sign * c / colFactor[j]
	}
	var entries csc.Triplets
	m.A.DoNonZero(func(i, j int, v float64) { entries.Add(rowPlace[i], colPlace[j], v*rowFactor[i]/colFactor[j]) })
	d.A = entries.Compress(rows, cols)
	d.Q = mapQ(m.Q, sign, func(j int) float64 { return 1 / colFactor[j] }, func(j int) int { return colPlace[j] })
	return d
}

// UpTo30 returns a source of factors between 1/30 and 30, for [Disguise].
func UpTo30(random *rand.Rand) func() float64 {
	return func() float64 { return math.Pow(30, 2*random.Float64()-1) }
}

// Chain returns a feasible, bounded model of about n rows that presolve can
// unravel link by link, with one row and one column that meet all the others.
func Chain(n int) *lp.Model {
	var b lp.Builder
	inf := math.Inf(1)
	hub := b.AddVar("", -1, 0, inf)
	previous := b.AddVar("", 1, 0, 100)
	all := []lp.Term{previous.Times(1)}
	for k := range n / 3 {
		next, spare := b.AddVar("", float64(k%5-2), 0, float64(100+k%7)), b.AddVar("", 1, 0, inf)
		b.AddConstraint("", 0, 0, next.Times(1), previous.Times(-1))
		b.AddConstraint("", 1, inf, next.Times(1), spare.Times(2))
		b.AddConstraint("", -inf, float64(2*n-k), hub.Times(1), spare.Times(1))
		all, previous = append(all, next.Times(float64(1+k%3)), spare.Times(1)), next
	}
	b.AddConstraint("", -inf, float64(20*n), append(all, hub.Times(1))...)
	m, _ := b.Model() // the data above is valid
	return m
}

// Assignments returns independent assignment problems of a size, with costs from 1 to 3.
// Their vertices are degenerate and rarely unique.
func Assignments(blocks, size int) *lp.Model {
	var b lp.Builder
	random := rand.New(rand.NewPCG(uint64(size), 0))
	for range blocks {
		lines := make([][]lp.Term, 2*size)
		for k := range size * size {
			term := b.AddVar("", float64(1+random.IntN(3)), 0, math.Inf(1)).Times(1)
			lines[k/size], lines[size+k%size] = append(lines[k/size], term), append(lines[size+k%size], term)
		}
		for _, terms := range lines {
			b.AddConstraint("", 1, 1, terms...)
		}
	}
	m, _ := b.Model() // the data above is valid
	return m
}

// Lifted returns a model with some copies of each row and column, in which each entry
// joins the copies in a random way. It folds back to m, so its optimum is copies times m's.
func Lifted(m *lp.Model, random *rand.Rand, copies int) *lp.Model {
	rows, cols := len(m.RowLower), len(m.Cost)
	var entries csc.Triplets
	m.A.DoNonZero(func(i, j int, v float64) {
		for from, to := range random.Perm(copies) {
			entries.Add(from*rows+i, to*cols+j, v)
		}
	})
	return &lp.Model{
		Sense: m.Sense, Offset: float64(copies) * m.Offset, A: entries.Compress(copies*rows, copies*cols),
		Cost:     slices.Repeat(m.Cost, copies),
		ColLower: slices.Repeat(m.ColLower, copies), ColUpper: slices.Repeat(m.ColUpper, copies),
		RowLower: slices.Repeat(m.RowLower, copies), RowUpper: slices.Repeat(m.RowUpper, copies),
	}
}

// Triples covers each line of the affine space of three elements in some dimensions by its points.
// No point and no line can be told from another, and at the optimum each point has a third.
func Triples(dimensions int) *lp.Model {
	var b lp.Builder
	points := make([]lp.Var, int(math.Pow(3, float64(dimensions))))
	for p := range points {
		points[p] = b.AddVar("", 1, 0, 1)
	}
	for p := range points {
		for q := range p {
			third := 0
			for place := 1; place < len(points); place *= 3 {
				third += (6 - p/place%3 - q/place%3) % 3 * place
			}
			if third < q {
				b.AddConstraint("", 1, math.Inf(1), points[p].Times(1), points[q].Times(1), points[third].Times(1))
			}
		}
	}
	m, _ := b.Model() // it is valid
	return m
}
