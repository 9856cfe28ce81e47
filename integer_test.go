package lpabo_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
	"github.com/lpabo/lpabo/mps"
)

// agreeInIntegers takes the answer in units in which the objective is a factor smaller.
func agreeInIntegers(t *testing.T, m *lp.Model, r *lpabo.Result, want lptest.Answer, factor float64) error {
	optimal := r.Status == lp.Optimal
	switch {
	case r.Status != want.Status, optimal && !lptest.Near(r.Objective/factor, want.Optimum, 1e-7):
		return fmt.Errorf("got %s %v (%s), want %s %v",
			r.Status, r.Objective/factor, r.Message, want.Status, want.Optimum)
	case optimal && (!(r.Search.Gap <= 1e-9) || r.Dual == nil):
		return fmt.Errorf("the optimum %v has %+v, and the notes %v", r.Objective, *r.Search, r.Notes)
	case r.Status == lp.Infeasible && r.RowRay == nil:
		return nil
	case r.Status != lp.Infeasible && discrete.Check(discrete.WithWholeBounds(m), r.Value) != nil:
		return discrete.Check(m, r.Value)
	}
	return verifies(t, m, r)
}

// checkRelaxation lets a fault that is not clear be forgiven, if the result names it. A big M can make one.
func checkRelaxation(t *testing.T, m *lp.Model, seed int) {
	want, r := lptest.Exactly(m).Solve(), solve(t, m, lpabo.Options{Relax: true})
	if want.Status == lp.Infeasible && !want.Clear && len(r.Forgiven) > 0 {
		return
	}
	if err := agree(m, r, want.Status, want.Optimum, bound); err != nil {
		t.Fatalf("seed %d, relaxed: %v", seed, err)
	}
}

// In these units, the rays of the search's own formulation leak too much.
func TestAnIntegerModelsRayPassesInTheUsersUnits(t *testing.T) {
	for _, seed := range []uint64{4919, 80801} {
		random := rand.New(rand.NewPCG(seed, 1))
		m, _ := lptest.InOtherUnits(lptest.RandomInteger(random), random)
		r := solve(t, m, lpabo.Options{NoPresolve: true})
		if err := verifies(t, m, r); err != nil || r.Status != lp.Unbounded {
			t.Errorf("seed %d is %s: %v", seed, r.Status, err)
		}
	}
}

func TestIntegerModelsAgreeWithEnumeration(t *testing.T) {
	eachSeed(t, 3000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		want := lptest.Enumerate(m)
		if seed%10 == 0 {
			checkRelaxation(t, m, seed)
		}
		other, factor := lptest.InOtherUnits(m, random)
		for k, m := range [...]*lp.Model{m, other} {
			options := lpabo.Options{NoPresolve: (seed+k)%3 == 0, Threads: 1}
			if (seed/4+k)%2 == 0 { // with a node limit, so small a model gets the full search
				options.NodeLimit = math.MaxInt32
			}
			r := solve(t, m, options)
			unit := math.Pow(factor, float64(k))
			if k > 0 && r.Status == lp.Optimal && want.Status == lp.Optimal && r.Forgiven == nil &&
				m.Sense.Sign()*(r.Objective/unit-want.Optimum) < 0 {
				// The rounding of other units may tilt a flat ray. The better point must then hold in fractions.
				if violation, err := lptest.Judge(m, r.Value); err == nil && violation <= dataRounding {
					want.Optimum = r.Objective / unit
				}
			}
			if err := agreeInIntegers(t, m, r, want, unit); err != nil {
				t.Fatalf("seed %d, units %d: %v\n%s", seed, k, err, lptest.Format(m))
			}
		}
	})
}

// Without their upper bounds, the integers have at least the points that they had.
func TestSearchEndsOnIntegersWithoutBounds(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		boxed := lptest.Enumerate(m)
		if boxed.Status != lp.Optimal {
			return
		}
		for j, integer := range m.Integer {
			if integer && random.IntN(2) == 0 {
				m.ColUpper[j] = math.Inf(1)
			}
		}
		r := solve(t, m, lpabo.Options{NodeLimit: 20_000, Threads: 1})
		worse := r.Status == lp.Optimal && m.Sense.Sign()*(r.Objective-boxed.Optimum) > 1e-7
		if err := verifies(t, m, r); err != nil || worse || r.Status != lp.Optimal && r.Status != lp.Unbounded {
			t.Errorf("seed %d: %s %v for %v, %v\n%s", seed, r.Status, r.Objective, boxed.Optimum, err, lptest.Format(m))
		}
	})
}

func TestIntegerModelsSurviveEachFormat(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		want := lptest.Enumerate(m)
		var text bytes.Buffer
		write, read := mps.Write, mps.Read
		if seed%2 == 0 {
			write, read = lpformat.Write, lpformat.Read
		}
		if _, err := write(&text, m); err != nil {
			t.Fatal(err)
		}
		back, _, err := read(bytes.NewReader(text.Bytes()))
		if err == nil && back.IsInteger() {
			err = agreeInIntegers(t, back, solve(t, back, lpabo.Options{}), want, 1)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, &text)
		}
	})
}

func TestEachDialectOfSetsAndThresholds(t *testing.T) {
	const (
		rows    = "NAME|ROWS| N c| L r|COLUMNS|"
		columns = " x c -1 r 1| y c -2 r 1| z c -3 r 1|"
		bounds  = "RHS| b r 9|BOUNDS| UP b x 5| UP b y 1| UP b z 2|"
		plain   = "min| -x - 2y - 3z|st| x + y + z <= 9|bounds| x <= 5| y <= 1| z <= 2|"
		solver  = "min: -x - 2y - 3z; r: x + y + z <= 9; x <= 5; y <= 1; z <= 2;|"
	)
	for text, want := range map[string]float64{
		rows + columns + bounds + "SOS| S1 SOS s 1| SOS x 1| SOS y 2| SOS z 3|ENDATA":             -6,
		rows + columns + bounds + "SOS| S2 s| x 1| y 2| z 3|ENDATA":                               -8,
		rows + columns + bounds + "SOS| S2 SOS S1 1| S1 x 2| S1 y 1| S1 z 3|ENDATA":               -11,
		rows + columns + bounds + "SETS| S1| x:1| y:2|ENDATA":                                     -11,
		rows + " S2 s 'MARKER' 'SOSORG'|" + columns + " e 'MARKER' 'SOSEND'|" + bounds + "ENDATA": -8,
		rows + columns + bounds + " LO b x 10| SC b x 12|ENDATA":                                  -8,
		rows + columns + bounds + " LO b x 7.5| PL b x| SI b x|ENDATA":                            -11,
		plain + "sos| s: S2:: x:1 y:2 z:3|end":                                                    -8,
		plain + "SOS||S1::| x: -1| z: 2.5| t: s1:: y:1, z:2|end":                                  -7,
		plain + " 10 <= x <= 12|semis| x|end":                                                     -8,
		solver + "sos2|s: x:1, y:2, z:3;|t: x:1, z:2;|":                                           -8,
		solver + "SOS|s: x:5, y, z <= 1:2;|":                                                      -6,
		"min: -x - 2y - 3z; r: x + y + z <= 9; y <= 1; z <= 2; x >= 7.5; x <= 20;|sin x;|":        -11,
		"min: -x - 2y - 3z; r: x + y + z <= 9; y <= 1; z <= 2; x >= 7.5; x <= 20;|sec x;|":        -12,
	} {
		path := filepath.Join(t.TempDir(), "model")
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "|", "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		m, _, err := lpabo.ReadFile(path)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if r := solve(t, m, lpabo.Options{}); r.Objective != want {
			t.Errorf("%s: %s %v, want %v", text, r.Status, r.Objective, want)
		}
	}
}

func TestSolverSearchesAfterEachChange(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, seed int, random *rand.Rand) {
		s := newSolver(t, lptest.RandomInteger(random), lpabo.Options{Threads: 1})
		for step := range 8 {
			m, columns, rows := s.Model()
			r, want := byIndex(resolve(t, s), columns, rows), lptest.Enumerate(m)
			if r.Status != want.Status || r.Status == lp.Optimal && !lptest.Near(r.Objective, want.Optimum, 1e-7) {
				t.Fatalf("seed %d, step %d: %s %v, want %+v\n%s",
					seed, step, r.Status, r.Objective, want, lptest.Format(m))
			}
			v := columns[random.IntN(len(columns))]
			switch kind := random.IntN(4); {
			case kind == 0 && len(columns) > 1:
				s.RemoveVar(v)
			case kind == 1:
				s.SetThreshold(v, float64(random.IntN(3)))
			case kind == 2 && len(columns) < 12:
				added := s.AddVar("", float64(random.IntN(9)-4), 0, 1)
				s.SetInteger(added, true)
				s.AddSet(lp.Set{Type: 1, Members: []lp.Term{v.Times(1), added.Times(2)}})
			default:
				s.SetCost(v, float64(random.IntN(19)-9))
			}
		}
	})
}

func TestSearchStopsWithATrueBound(t *testing.T) {
	for _, kind := range lptest.Plans {
		m := kind.Make(rand.New(rand.NewPCG(2, 4)), 12)
		optimum := solve(t, m, lpabo.Options{}).Objective
		for _, options := range []lpabo.Options{{NodeLimit: 1}, {NodeLimit: 30}, {Gap: 0.05}, {IterationLimit: 400}} {
			r := solve(t, m, options)
			room := 1e-9 * math.Abs(optimum)
			if r.Search.Bound > optimum+room || r.Objective < optimum-room ||
				r.Status == lp.Optimal && r.Search.Gap > max(options.Gap, 1e-9) ||
				r.Status != lp.Optimal && r.Status != lp.Limit ||
				options.NodeLimit > 0 && r.Search.Nodes > options.NodeLimit {
				t.Errorf("%s, %+v: %s %v with %+v, for %v",
					kind.Name, options, r.Status, r.Objective, *r.Search, optimum)
			}
		}
	}
}

func TestSearchHeedsACancellationAndGoesOnInLittleMemory(t *testing.T) {
	m := lptest.Plans[len(lptest.Plans)-1].Make(rand.New(rand.NewPCG(2, 4)), 30)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := lpabo.Solve(ctx, m, lpabo.Options{Progress: func(p lpabo.Progress) {
		if !math.IsNaN(p.PrimalObjective) {
			cancel()
		}
	}})
	if err != nil || r.Status != lp.Interrupted || !(r.Search.Bound < r.Objective) || verifies(t, m, r) != nil {
		t.Errorf("%v, %s %v with %+v", err, r.Status, r.Objective, r.Search)
	}
	r = solve(t, m, lpabo.Options{MemoryLimit: 400 << 10, NodeLimit: 50_000})
	if r.Status != lp.Limit || r.Search.Nodes != 50_000 { // depth first, the open nodes stay few
		t.Errorf("%s: %s, with %+v", r.Status, r.Message, r.Search)
	}
}

func ExampleSolve_integer() {
	b := lp.Builder{Sense: lp.Maximize}
	vans, lorries := b.AddVar("vans", 5, 0, 10), b.AddVar("lorries", 8, 0, 10)
	b.SetInteger(vans, true)
	b.SetInteger(lorries, true)
	b.AddConstraint("drivers", 0, 6, vans.Times(1), lorries.Times(1))
	b.AddConstraint("budget", 0, 45, vans.Times(5), lorries.Times(9))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Value, "bound", result.Search.Bound)
	// Output: optimal 40 [0 5] bound 40
}
