package lpabo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// These are the kinds of model on which rounding is most likely to stall or mislead a method.

// million is 1 in the whole numbers that stand for decimals here.
const million = 1_000_000

func decimal(millionths int) float64 { return float64(millionths) / million }

// decimalRows returns sparse rows, with a power of ten from the given ones in each entry.
func decimalRows(random *rand.Rand, rows, cols int, powers ...int) [][]int {
	a := make([][]int, rows)
	for i := range a {
		a[i] = make([]int, cols)
		for range 2 + random.IntN(6) {
			a[i][random.IntN(cols)] = (1 + random.IntN(9)) * (1 - 2*random.IntN(2)) * powers[random.IntN(len(powers))]
		}
	}
	return a
}

// aroundOptimum returns a model with a degenerate optimum in whole numbers, and its objective.
func aroundOptimum(t *testing.T, random *rand.Rand, a [][]int, isEquation func(i int) bool) (*lp.Model, float64) {
	t.Helper()
	limits := func(at int, fixed bool) (lower, upper float64, multiplier int) {
		room := func() float64 {
			return [...]float64{0, float64(million * (1 + random.IntN(4))), math.Inf(1), math.Inf(1)}[random.IntN(4)]
		}
		below, above := room(), room()
		if fixed {
			below, above = 0, 0
		}
		if below == 0 {
			multiplier += random.IntN(3)
		}
		if above == 0 {
			multiplier -= random.IntN(3)
		}
		return (float64(at) - below) / million, (float64(at) + above) / million, multiplier
	}
	x, cost, sides := make([]int, len(a[0])), make([]int, len(a[0])), make([][2]float64, len(a))
	for j := range x {
		x[j] = random.IntN(11) - 5
	}
	for i, row := range a {
		activity, y := 0, 0
		for j, v := range row {
			activity += v * x[j]
		}
		sides[i][0], sides[i][1], y = limits(activity, isEquation(i))
		for j, v := range row {
			cost[j] += y * v
		}
	}
	var b lp.Builder
	optimum := 0
	for j := range x {
		lower, upper, z := limits(million*x[j], false)
		b.AddVar("", decimal(cost[j]+million*z), lower, upper)
		optimum += (cost[j] + million*z) * x[j]
	}
	for i, row := range a {
		var terms []lp.Term
		for j, v := range row {
			terms = append(terms, lp.Var(j).Times(decimal(v)))
		}
		b.AddConstraint("", sides[i][0], sides[i][1], terms...)
	}
	return built(t, &b), decimal(optimum)
}

func built(t *testing.T, b *lp.Builder) *lp.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// dependentEquations adds combinations of equations, which rounding to binary makes inconsistent.
func dependentEquations(t *testing.T, random *rand.Rand, cols int) (*lp.Model, float64) {
	t.Helper()
	rows := cols + cols/10
	a := decimalRows(random, rows, cols, million/100, million/10, million/10, million)
	equations := 2 + random.IntN(rows-2)
	for range cols / 2 {
		row := make([]int, cols)
		for range 2 + random.IntN(3) {
			tenths, source := random.IntN(41)-20, random.IntN(equations+len(a)-rows)
			if source >= equations {
				source += rows - equations
			}
			if slices.ContainsFunc(a[source], func(v int) bool { return v%10 != 0 }) {
				continue
			}
			for j, v := range a[source] {
				row[j] += tenths * v / 10
			}
		}
		a = append(a, row)
	}
	return aroundOptimum(t, random, a, func(i int) bool { return i < equations || i >= rows })
}

// withFarBounds puts a huge number in place of each infinite bound, as some modellers do.
func withFarBounds(m *lp.Model, far float64) *lp.Model {
	for j := range m.Cost {
		m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], -far), min(m.ColUpper[j], far)
	}
	return m
}

// rampingUnits is a unit commitment. A unit that starts off stays off, and the duals of its ramp
// rows grow by the ramp's factor with each period.
func rampingUnits(t *testing.T, random *rand.Rand, units, periods int) *lp.Model {
	t.Helper()
	var b lp.Builder
	outputs, ramp := make([][]lp.Term, periods), float64(2+random.IntN(30))
	for unit := range units {
		var before lp.Var
		for period := range periods {
			output := b.AddVar("", float64(1+random.IntN(5)+5*min(unit%3, 1)), 0, math.Inf(1))
			on := b.AddVar("", float64(1+random.IntN(3)), 0, 1)
			b.AddConstraint("", math.Inf(-1), 0, output.Times(1), on.Times(-float64(20+random.IntN(41))))
			if period > 0 {
				b.AddConstraint("", math.Inf(-1), 0, on.Times(1), before.Times(-ramp))
			} else if unit%3 == 0 {
				b.AddConstraint("", math.Inf(-1), 0, on.Times(1))
			}
			outputs[period], before = append(outputs[period], output.Times(1)), on
		}
	}
	for _, terms := range outputs {
		b.AddConstraint("", float64(1+random.IntN(10*units)), math.Inf(1), terms...)
	}
	return built(t, &b)
}

// solvesBriskly demands the given answer on every path, with a vertex where one is asked for,
// in few pivots. Models of few columns must have ranges too.
func solvesBriskly(t *testing.T, name string, m *lp.Model, status lp.Status, optimum float64) {
	t.Helper()
	const pivotsPerLine, fewColumns = 20, 45
	for path, options := range everyPath {
		vertex := status == lp.Optimal && options.Crossover != lpabo.CrossoverOff
		options.Ranging = vertex && len(m.Cost) <= fewColumns
		r := solve(t, m, options)
		if err := agree(m, r, status, optimum, bound); err != nil {
			t.Errorf("%s, path %d: %v", name, path, err)
		} else if r.Pivots > pivotsPerLine*(len(m.Cost)+len(m.RowLower)) {
			t.Errorf("%s, path %d: %d pivots for %+v", name, path, r.Pivots, m.Size())
		} else if vertex && r.ColBasis == nil || options.Ranging && r.CostRange == nil {
			t.Errorf("%s, path %d: no vertex with ranges: %v", name, path, r.Notes)
		}
	}
}

func readCase(t *testing.T, name string) *lp.Model {
	t.Helper()
	m, _, err := lpabo.ReadFile(filepath.Join("testdata/cases", name))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestStressCases(t *testing.T) {
	for _, c := range readTSV(t, "testdata/cases/expected.tsv") {
		if kind, _, _ := strings.Cut(c["file"], "-"); kind == "far" || kind == "stall" {
			solvesBriskly(t, c["file"], readCase(t, c["file"]), lp.Optimal, number(c["objective"]))
		}
	}
}

func TestDependentEquationsDoNotStall(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, seed int, random *rand.Rand) {
		const mostForOracle = 30
		cols := 8 + seed%120
		m, optimum := dependentEquations(t, random, cols)
		if cols <= mostForOracle {
			optimum = lptest.InDecimals(m).Solve().Optimum
		}
		solvesBriskly(t, fmt.Sprint("seed ", seed), m, lp.Optimal, optimum)
	})
}

func TestFarBoundsSpoilNothing(t *testing.T) {
	eachSeed(t, 600, func(t *testing.T, seed int, random *rand.Rand) {
		var m *lp.Model
		if size := 4 + seed%37; seed%2 == 0 {
			m, _ = lptest.Planted(random, size, false)
		} else {
			a := decimalRows(random, 1+2*size/3, size, million)
			m, _ = aroundOptimum(t, random, a, func(i int) bool { return i%5 == 0 })
		}
		status, optimum := solveExactly(withFarBounds(m, math.Pow10(9+random.IntN(11))))
		solvesBriskly(t, fmt.Sprint("seed ", seed), m, status, optimum)
	})
}

func TestHugeDualsNeedNoRecovery(t *testing.T) {
	m := readCase(t, "far-duals-grow-along-a-chain.lp")
	if r := solve(t, m, lpabo.Options{Crossover: lpabo.CrossoverOff}); r.Recovery != nil || r.Pivots > 0 {
		t.Errorf("it took the recovery steps %v, and %d pivots", r.Recovery, r.Pivots)
	}
	eachSeed(t, 40, func(t *testing.T, seed int, random *rand.Rand) {
		m := rampingUnits(t, random, 2+seed%6, 3+random.IntN(46))
		truth := solve(t, m, lpabo.Options{Exact: true})
		if truth.Exact == nil {
			t.Fatalf("seed %d is not proved: %v", seed, truth.Notes)
		}
		solvesBriskly(t, fmt.Sprint("seed ", seed), m, truth.Status, truth.Objective)
	})
}

// sameRanges compares the ranges of a basis with those in fractions. It reports whether it could.
func sameRanges(t *testing.T, name string, m *lp.Model) bool {
	t.Helper()
	r := solve(t, m, lpabo.Options{Ranging: true})
	truth := solve(t, m, lpabo.Options{Ranging: true, Exact: true, Start: r})
	if r.CostRange == nil || truth.Exact == nil || truth.CostRange == nil || !sameBasis(r, truth, m) {
		return false
	}
	// Where the rounding of the data to binary has moved the vertex itself, no range can be exact.
	near := func(a, b float64) bool { return lptest.Near(a, b, 1e-8) }
	if !slices.EqualFunc(slices.Concat(r.Value, r.Dual), slices.Concat(truth.Value, truth.Dual), near) {
		return false
	}
	got := slices.Concat(r.CostRange, r.SideRange)
	for k, want := range slices.Concat(truth.CostRange, truth.SideRange) {
		same := func(a, b float64) bool { return a == b || lptest.Near(a, b, 1e-5) }
		if !same(got[k].Lower, want.Lower) || !same(got[k].Upper, want.Upper) {
			t.Errorf("%s: range %d of %d is %v, and exactly %v", name, k, len(m.Cost), got[k], want)
		}
	}
	return true
}

func TestRangesOfIllScaledModelsAreThoseInFractions(t *testing.T) {
	if name := "far-range-on-ill-scaled-data.mps"; !sameRanges(t, name, readCase(t, name)) {
		t.Error("the two solves end at different bases")
	}
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		cols := 5 + seed%40
		a := decimalRows(random, 1+2*cols/3, cols, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9)
		m, optimum := aroundOptimum(t, random, a, func(i int) bool { return i%5 == 0 })
		solvesBriskly(t, fmt.Sprint("seed ", seed), m, lp.Optimal, optimum)
		sameRanges(t, fmt.Sprint("seed ", seed), m)
	})
}

func TestBasisThatStaysOffFarBoundsIsNotedAndVerifies(t *testing.T) {
	m := readCase(t, "far-bounds-leave-no-vertex.mps")
	r := solve(t, m, lpabo.Options{})
	if !slices.Contains(r.ColBasis, lp.Free) || !hasNote(r, "as if they were free") {
		t.Errorf("the basis is %v, with the notes %v", r.ColBasis, r.Notes)
	}
	if err := verifies(t, m, r); err != nil {
		t.Error(err)
	}
	exact := solve(t, m, lpabo.Options{Exact: true})
	if exact.Exact == nil || slices.Contains(exact.ColBasis, lp.Free) {
		t.Errorf("in fractions, the basis is %v, with the notes %v", exact.ColBasis, exact.Notes)
	}
}
