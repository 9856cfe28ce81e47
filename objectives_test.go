package lpabo_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
	"github.com/lpabo/lpabo/mps"
)

// addObjectives gives a model two more. If it may concede, one before them sometimes has a tolerance.
func addObjectives(m *lp.Model, random *rand.Rand, concedes bool) {
	for range 2 {
		o := lp.Objective{Sense: lp.Sense(random.IntN(2)), Offset: float64(random.IntN(3))}
		for j := range m.Cost {
			o.Terms = append(o.Terms, lp.Var(j).Times(float64(random.IntN(5)-2)))
		}
		if concedes && random.IntN(2) == 0 {
			o.Absolute, o.Relative = float64(random.IntN(3)), float64(random.IntN(2))/4
		}
		m.Then = append(m.Then, o)
	}
}

// inOrder holds each objective by a row of its own, and asks an oracle for the next. It returns the last one's answer,
// and the least and the greatest value that each may then have.
func inOrder(m *lp.Model, oracle func(*lp.Model) lptest.Answer) (last lptest.Answer, allowed [][2]float64) {
	held := *m
	for _, g := range goal.All(m) {
		stage := goal.With(&held, []goal.Goal{g})
		last = oracle(stage)
		if last.Status == lp.Infeasible && allowed != nil { // only the rounding of the rows below can do that
			return lptest.Answer{Status: lp.Optimal}, allowed
		} else if last.Status != lp.Optimal {
			break
		}
		slack := max(g.Absolute, g.Relative*math.Abs(last.Optimum))
		within := [2]float64{last.Optimum, last.Optimum + slack}
		if g.Sense == lp.Maximize {
			within = [2]float64{last.Optimum - slack, last.Optimum}
		}
		const room = 1e-11 // since the optimum has been rounded
		var b lp.Builder
		for j := range held.Cost {
			b.AddVar("", 0, held.ColLower[j], held.ColUpper[j])
		}
		lower := append(slices.Clip(held.RowLower), within[0]-stage.Offset-room)
		upper := append(slices.Clip(held.RowUpper), within[1]-stage.Offset+room)
		for i, row := range append(lptest.Dense(&held), stage.Cost) {
			var terms []lp.Term
			for j, v := range row {
				terms = append(terms, lp.Var(j).Times(v))
			}
			b.AddConstraint("", lower[i], upper[i], terms...)
		}
		next, _ := b.Model()
		held.A, held.RowLower, held.RowUpper, held.RowNames = next.A, lower, upper, nil
		allowed = append(allowed, within)
	}
	return last, allowed
}

func checkInOrder(r *lpabo.Result, want lptest.Answer, allowed [][2]float64) error {
	if r.Status != want.Status {
		return fmt.Errorf("got %s (%s), want %s", r.Status, r.Message, want.Status)
	}
	for k, within := range allowed {
		if v, room := r.Objectives[k], 1e-6*(1+math.Abs(within[0])); v < within[0]-room || v > within[1]+room {
			return fmt.Errorf("got %v, want %v", r.Objectives, allowed)
		}
	}
	if r.Status == lp.Optimal && !(r.Errors.Primal <= bound) {
		return fmt.Errorf("the errors are %+v", r.Errors)
	}
	return nil
}

func TestSeveralObjectivesAgreeWithTheOracle(t *testing.T) {
	eachSeed(t, 400, func(t *testing.T, seed int, random *rand.Rand) {
		m, _ := lptest.Planted(random, 7, false)
		addObjectives(m, random, seed%2 == 0)
		want, allowed := inOrder(m, func(m *lp.Model) lptest.Answer { return lptest.Exactly(m).Solve() })
		for _, options := range []lpabo.Options{{}, {Method: lpabo.MethodSimplex}, {Exact: true}} {
			r := solve(t, m, options)
			err := checkInOrder(r, want, allowed)
			if seed%2 == 1 && r.Status == lp.Optimal && err == nil && !options.Exact {
				err = proved(m, r)
			}
			if options.Exact && err == nil && r.Exact == nil {
				err = fmt.Errorf("not exact: %v", r.Notes)
			}
			if err != nil {
				t.Errorf("seed %d, %s, exact %v: %v\n%s", seed, options.Method, options.Exact, err, lptest.Format(m))
			}
		}
	})
}

func TestSeveralObjectivesInIntegers(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		addObjectives(m, random, seed%2 == 0)
		want, allowed := inOrder(m, lptest.Enumerate)
		if err := checkInOrder(solve(t, m, lpabo.Options{}), want, allowed); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	})
}

func TestSeveralObjectivesSurviveBothFormats(t *testing.T) {
	type format struct {
		write func(io.Writer, *lp.Model) ([]string, error)
		read  func(io.Reader) (*lp.Model, []string, error)
	}
	eachSeed(t, 100, func(t *testing.T, seed int, random *rand.Rand) {
		m, _ := lptest.Planted(random, 7, false)
		addObjectives(m, random, true)
		for _, f := range []format{{mps.Write, mps.Read}, {lpformat.Write, lpformat.Read}} {
			var text bytes.Buffer
			if _, err := f.write(&text, m); err != nil {
				t.Fatal(err)
			}
			written := text.String()
			if back, _, err := f.read(&text); err != nil || !lptest.Same(back, m) {
				t.Errorf("seed %d: %v\n%s", seed, err, written)
			}
		}
	})
}

func TestObjectivesOfOnePriorityAreBlendedExactly(t *testing.T) {
	m := lptest.Parse(t, "min multi-objectives| a: Priority=1 Weight=1/3| x| top: Priority=5 Weight=-1| x + y|"+
		" b: Priority=1 Weight=1/7| y + 1|st| x + y <= 1|end")
	r := solve(t, m, lpabo.Options{Exact: true})
	if m.ObjectiveName != "top" || m.Sense != lp.Maximize || m.Then[0].Name != "a+b" ||
		goal.All(m)[1].ExactlyAt(r.Exact.Value).Cmp(big.NewRat(2, 7)) != 0 {
		t.Errorf("got %v of\n%s", r.Objectives, lptest.Format(m))
	}
}

func TestWhatNeedsOneObjectiveIsRefused(t *testing.T) {
	m := lptest.Parse(t, "min multi-objectives| a: Priority=1| x| b: y|st| x + y >= 1|end")
	_, ranging := lpabo.Solve(t.Context(), m, lpabo.Options{Ranging: true})
	_, lasting := lpabo.NewSolver(m, lpabo.Options{})
	m.Then[0].Terms[0].Var = 2
	if ranging == nil || lasting == nil || m.Validate() == nil {
		t.Errorf("got %v, %v and %v", ranging, lasting, m.Validate())
	}
}
