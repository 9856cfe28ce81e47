package parametric

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// Solve is lpabo.Solve, which imports this package. So solve_test.go has to set it.
var Solve func(context.Context, *lp.Model, api.Options) (*api.Result, error)

var everywhere = [2]Number{Float(math.Inf(-1)), Float(math.Inf(1))}

// study starts from the basis of a solve, as the command does.
func study(t *testing.T, m *lp.Model, inFractions bool) (*Study, *api.Result) {
	t.Helper()
	r, err := Solve(t.Context(), m, api.Options{Crossover: api.CrossoverOn, Exact: inFractions, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := newStudy(t.Context(), Start{m, r.Status, slices.Concat(r.ColBasis, r.RowBasis)}, inFractions)
	if err != nil {
		t.Fatal(err)
	}
	return s, r
}

// eachModel gives LPABO_RANDOM models of small whole numbers, most of them degenerate. Every third has decimals.
func eachModel(t *testing.T, size int, test func(*rand.Rand, *lp.Model) error) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	for seed, failures := 0, 0; seed < cmp.Or(count, 300) && failures < 3; seed++ {
		random := rand.New(rand.NewPCG(uint64(seed), 29))
		m, _ := lptest.Planted(random, size, false)
		if seed%4 == 3 {
			m.Cost[random.IntN(len(m.Cost))] += float64(random.IntN(9) - 4)
			for i := range min(1, len(m.RowLower)) {
				by := float64(random.IntN(9) - 4)
				m.RowLower[i], m.RowUpper[i] = m.RowLower[i]+by, m.RowUpper[i]+by
			}
		}
		if seed%3 == 2 {
			inOtherUnits(random, m)
		}
		if err := test(random, m); err != nil {
			failures++
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	}
}

// inOtherUnits multiplies each row and column by a power of ten, and keeps each number a short decimal.
func inOtherUnits(random *rand.Rand, m *lp.Model) {
	shift := func(v *float64, by int) {
		if !math.IsInf(*v, 0) {
			*v, _ = strconv.ParseFloat(fmt.Sprintf("%ve%d", *v, by), 64)
		}
	}
	rows, a := make([]int, len(m.RowLower)), m.A.RawMatrix()
	for i := range rows {
		rows[i] = random.IntN(13) - 6
		shift(&m.RowLower[i], rows[i])
		shift(&m.RowUpper[i], rows[i])
	}
	for j := range m.Cost {
		by := random.IntN(13) - 6
		shift(&m.Cost[j], by)
		shift(&m.ColLower[j], -by)
		shift(&m.ColUpper[j], -by)
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			shift(&a.Data[p], by+rows[a.Ind[p]])
		}
	}
}

func randomParameter(random *rand.Rand, m *lp.Model) Parameter {
	if len(m.RowLower) == 0 || random.IntN(5) < 2 {
		return Parameter{Variable: random.IntN(len(m.Cost))}
	}
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	j := len(m.Cost) + random.IntN(len(m.RowLower))
	if random.IntN(5) == 0 {
		j = random.IntN(len(m.Cost))
	}
	if lower[j] == upper[j] && random.IntN(5) > 0 {
		return Parameter{j, true, true}
	}
	isLower := random.IntN(2) == 0
	return Parameter{j, isLower, !isLower}
}

func answerAt(r *lptest.Rational, t Parameter, value *big.Rat) lptest.Answer {
	if !t.Lower && !t.Upper {
		return r.WithCost(t.Variable, value).Solve()
	}
	if r = r.WithLimit(t.Variable, t.Lower, t.Upper, value); r == nil {
		return lptest.Answer{Status: lp.Infeasible}
	}
	return r.Solve()
}

var tiny, _ = new(big.Rat).SetString("1e-60")

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// checkPiece asks the oracle at both ends and in the middle, which is a proof for a convex function.
func checkPiece(r *lptest.Rational, t Parameter, p Piece) error {
	far := new(big.Rat).Inv(tiny)
	from, to := cmp.Or(p.From.Rat(), new(big.Rat).Neg(far)), cmp.Or(p.To.Rat(), far)
	if p.Status != lp.Optimal && from.Cmp(to) < 0 {
		from, to = add(from, tiny), sub(to, tiny)
	}
	var objectives []*big.Rat
	for _, at := range []*big.Rat{from, new(big.Rat).Quo(add(from, to), big.NewRat(2, 1)), to} {
		got := answerAt(r, t, at)
		if objectives = append(objectives, got.Exact); got.Status != p.Status {
			return fmt.Errorf("at %s it is %s", at.FloatString(9), got.Status)
		}
	}
	if p.Status != lp.Optimal {
		return nil
	}
	if first, last := p.First.Rat(), p.Last.Rat(); first != nil && first.Cmp(objectives[0]) != 0 ||
		last != nil && last.Cmp(objectives[2]) != 0 || sub(objectives[1], objectives[0]).Cmp(sub(objectives[2],
		objectives[1])) != 0 {
		return fmt.Errorf("the objectives are %v", objectives)
	}
	rise := sub(objectives[2], objectives[0])
	if from.Cmp(to) < 0 && rise.Quo(rise, sub(to, from)).Cmp(p.Slope.Rat()) != 0 {
		return fmt.Errorf("the slope is %v", rise)
	}
	return nil
}

func near(a, b Number, size float64) bool {
	x, y := a.Float64(), b.Float64()
	return x == y || math.IsNaN(x) && math.IsNaN(y) || math.Abs(x-y) <= 1e-9*max(size, math.Abs(y))
}

func describe(pieces []Piece) (text string) {
	for _, p := range pieces {
		text += fmt.Sprintln(p.From.Float64(), p.To.Float64(), p.Status, p.First.Float64(), p.Last.Float64(),
			p.Slope.Float64(), p.Entering, p.Leaving)
	}
	return text
}

func checkPieces(m *lp.Model, t Parameter, window [2]Number, pieces []Piece) error {
	end := window[0]
	for k, p := range pieces {
		if err := checkPiece(lptest.InDecimals(m), t, p); err != nil {
			return fmt.Errorf("piece %d: %w", k, err)
		}
		bends := k > 0 && p.Status == lp.Optimal && pieces[k-1].Status == lp.Optimal
		if p.From.Float64() != end.Float64() || bends && (p.Slope.Rat().Cmp(pieces[k-1].Slope.Rat()) == 0 ||
			p.Entering == nil || len(p.Entering) != len(p.Leaving)) {
			return fmt.Errorf("piece %d does not follow the one before it", k)
		}
		end = p.To
	}
	if end.Float64() != window[1].Float64() {
		return fmt.Errorf("they end at %v", end.Float64())
	}
	return nil
}

func TestSweepAgreesWithTheOracle(t *testing.T) {
	kinds := map[string]int{}
	eachModel(t, 7, func(random *rand.Rand, m *lp.Model) error {
		parameter, window, rounded := randomParameter(random, m), everywhere, everywhere
		if from := int64(random.IntN(21) - 10); random.IntN(4) == 0 {
			to := from + random.Int64N(8)
			window = [2]Number{Fraction(big.NewRat(from, 1)), Fraction(big.NewRat(to, 1))}
			rounded = [2]Number{Float(float64(from)), Float(float64(to))}
		}
		inFractions, _ := study(t, m, true)
		want, err := inFractions.Sweep(parameter, window[0], window[1])
		if err = cmp.Or(err, checkPieces(m, parameter, window, want)); err != nil {
			return fmt.Errorf("%+v in fractions: %w\n%s", parameter, err, describe(want))
		}
		floating, _ := study(t, m, false)
		got, err := floating.Sweep(parameter, rounded[0], rounded[1])
		if err != nil || !slices.EqualFunc(got, want, func(p, q Piece) bool {
			return p.Status == q.Status && near(p.From, q.From, 1e-3) && near(p.To, q.To, 1e-3) &&
				near(p.First, q.First, 1) && near(p.Last, q.Last, 1) && near(p.Slope, q.Slope, 1e-3)
		}) {
			return fmt.Errorf("%+v: %w, got\n%swant\n%s", parameter, err, describe(got), describe(want))
		}
		for _, p := range want {
			kinds[string(p.Status)]++
			kinds["bends"] += min(1, len(p.Entering))
		}
		return nil
	})
	t.Log(kinds)
	if min(kinds["optimal"], kinds["infeasible"], kinds["unbounded"], kinds["bends"]) < 20 {
		t.Errorf("the models lack some kind of piece: %v", kinds)
	}
}

// wantedPrice moves a row's active sides a little.
func wantedPrice(m *lp.Model, r *api.Result, i int, by *big.Rat) Number {
	activity := r.Exact.Activity[i]
	is := func(side float64) bool {
		decimal, finite := new(big.Rat).SetString(fmt.Sprint(side))
		return finite && decimal.Cmp(activity) == 0
	}
	t := Parameter{len(m.Cost) + i, is(m.RowLower[i]), is(m.RowUpper[i])}
	if !t.Lower && !t.Upper {
		return Number{}
	}
	moved := answerAt(lptest.InDecimals(m), t, add(activity, by))
	if moved.Status != lp.Optimal {
		return Float(math.NaN())
	}
	return Fraction(new(big.Rat).Quo(sub(moved.Exact, r.Exact.Objective), by))
}

func TestPricesAndUniquenessAgreeWithTheOracle(t *testing.T) {
	kinds := map[string]int{}
	eachModel(t, 7, func(_ *rand.Rand, m *lp.Model) error {
		inFractions, r := study(t, m, true)
		if r.Status != lp.Optimal {
			return nil
		}
		floating, rounded := study(t, m, false)
		unique := lptest.InDecimals(m).HasOneOptimum(r.Exact.Objective)
		kinds[fmt.Sprint("unique ", unique)]++
		for _, s := range []*Study{inFractions, floating} {
			if got, err := s.Optima(0); err != nil || got.Unique != unique {
				return fmt.Errorf("unique: got %v, %w; in fractions %v", got.Unique, err, s == inFractions)
			}
			prices, err := s.Prices()
			for i := 0; i < len(prices) && err == nil; i++ {
				down, up := wantedPrice(m, r, i, new(big.Rat).Neg(tiny)), wantedPrice(m, r, i, tiny)
				// A side that binds at one optimum only has no price on its way out, and may have one on its way in.
				if s == floating && !unique && !lptest.Near(rounded.Activity[i], r.Activity[i], 1e-13) {
					continue
				}
				if got := prices[i]; !near(got.Down, down, 1e-9) || !near(got.Up, up, 1e-9) {
					err = fmt.Errorf("row %d: got %v and %v, want %v and %v; in fractions %v", i,
						got.Down.Float64(), got.Up.Float64(), down.Float64(), up.Float64(), s == inFractions)
				}
				kinds[fmt.Sprint("two prices ", !near(down, up, 0))]++
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	t.Log(kinds)
	if min(kinds["unique true"], kinds["unique false"], kinds["two prices true"]) < 20 {
		t.Errorf("the models lack some kind: %v", kinds)
	}
}

// optimalVertices tries every choice of as many limits as there are columns.
func optimalVertices(m *lp.Model, optimum float64) (found [][]float64) {
	n := len(m.Cost)
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	var lines, planes [][]float64
	for j := range n {
		lines = append(lines, make([]float64, n))
		lines[j][j] = 1
	}
	for k, line := range append(lines, lptest.Dense(m)...) {
		for _, side := range slices.Compact([]float64{lower[k], upper[k]}) {
			if !math.IsInf(side, 0) {
				planes = append(planes, append(slices.Clone(line), side))
			}
		}
	}
	if len(planes) < n {
		return nil
	}
	for _, chosen := range combin.Combinations(len(planes), n) {
		a, b, x := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil), make([]float64, n)
		for k, p := range chosen {
			a.SetRow(k, planes[p][:n])
			b.SetVec(k, planes[p][n])
		}
		if math.Abs(mat.Det(a)) < 0.5 || mat.NewVecDense(n, x).SolveVec(a, b) != nil {
			continue
		}
		at, _ := m.Check(lp.Point{Value: x, ReducedCost: make([]float64, n), Dual: make([]float64, len(m.RowLower))})
		if at.Errors.Primal < 1e-11 && math.Abs(at.Objective-optimum) < 1e-8 && indexOf(found, x) < 0 {
			found = append(found, x)
		}
	}
	return found
}

func indexOf(points [][]float64, x []float64) int {
	return slices.IndexFunc(points, func(p []float64) bool {
		return slices.EqualFunc(p, x, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 })
	})
}

func TestAllOptimalVerticesAreFound(t *testing.T) {
	several := 0
	eachModel(t, 4, func(_ *rand.Rand, m *lp.Model) error {
		_, r := study(t, m, false)
		if r.Status != lp.Optimal || slices.ContainsFunc(slices.Concat(m.A.RawMatrix().Data, m.Cost, m.ColLower,
			m.ColUpper, m.RowLower, m.RowUpper), func(v float64) bool {
			return v != math.Round(v) || math.Abs(v) > 500 && !math.IsInf(v, 0)
		}) {
			return nil
		}
		want := optimalVertices(m, r.Objective)
		several += min(1, len(want)/3)
		for _, inFractions := range []bool{false, true} {
			s, _ := study(t, m, inFractions)
			got, err := s.Optima(1000)
			if want == nil { // the face holds a line, and has no vertex
				if err != nil || got.Ray == nil {
					return fmt.Errorf("no ray: %w", err)
				}
				continue
			}
			var points [][]float64
			for _, vertex := range got.Vertices {
				var x []float64
				for _, v := range vertex {
					x = append(x, v.Float64())
				}
				points = append(points, x)
			}
			if err != nil || !got.Complete || len(points) != len(want) ||
				slices.ContainsFunc(want, func(x []float64) bool { return indexOf(points, x) < 0 }) {
				return fmt.Errorf("got %v, complete %v, %w; want %v", points, got.Complete, err, want)
			}
		}
		return nil
	})
	if several < 10 {
		t.Errorf("only %d models have several optimal vertices", several)
	}
}

// Each of the 120 vertices has 2,000 bases.
func TestVerticesOfAnAssignmentProblem(t *testing.T) {
	m := lptest.Assignments(1, 5)
	clear(m.Cost)
	for most, want := range map[int]int{7: 7, 500: 120} {
		s, _ := study(t, m, false)
		got, err := s.Optima(most)
		if err != nil || len(got.Vertices) != want || got.More != (most < 120) || got.Complete == got.More {
			t.Errorf("of at most %d: got %d, complete %v, more %v, %v",
				most, len(got.Vertices), got.Complete, got.More, err)
		}
	}
}

func TestASweepTakesAboutAPivotForEachBreakpoint(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(1, 1)), 60, 120)
	for _, parameter := range []Parameter{{Variable: 3}, {Variable: 125, Lower: true, Upper: true}} {
		s, _ := study(t, m, false)
		pieces, err := s.Sweep(parameter, everywhere[0], everywhere[1])
		if err != nil || len(pieces) < 10 || s.Pivots() > len(pieces)+2 {
			t.Errorf("%d pivots for %d pieces, and %v", s.Pivots(), len(pieces), err)
		}
	}
}

// overTwelveDecades returns a model whose numbers have nothing in common, so that no units suit them all.
func overTwelveDecades(random *rand.Rand) *lp.Model {
	number := func() float64 {
		v, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", (1+random.IntN(9))*(1-2*random.IntN(2)), random.IntN(13)-6), 64)
		return v
	}
	b := lp.Builder{Sense: lp.Sense(random.IntN(2))}
	point := make([]float64, 2+random.IntN(6))
	for j := range point {
		lower, upper := -float64(random.IntN(3)/2), math.Abs(number())
		if point[j] = []float64{0, lower, upper}[random.IntN(3)]; random.IntN(3) == 0 {
			upper = math.Inf(1)
		}
		b.AddVar("", number(), lower, upper)
	}
	for range 1 + random.IntN(4) {
		var terms []lp.Term
		activity := 0.0
		for j, x := range point {
			if a := number(); random.IntN(3) > 0 {
				terms, activity = append(terms, lp.Term{Var: lp.Var(j), Coefficient: a}), activity+a*x
			}
		}
		side, _ := strconv.ParseFloat(fmt.Sprintf("%.4g", activity+math.Abs(activity)/100+math.Abs(number())), 64)
		b.AddConstraint("", math.Inf(-1), side, terms...)
	}
	m, _ := b.Model()
	return m
}

// agree checks that a curve has an exact one's status and objective in the middle of each piece of either. Like
// a solve, it may be off by the rounding of the largest terms: the parameter's own, and those of its piece's ends.
func agree(got, want []Piece, ownTerms float64) error {
	const shortest, off, rounding, farthest = 1e-5, 1e-6, 1e-10, 1e14
	at := func(pieces []Piece, v Number) Piece {
		return pieces[slices.IndexFunc(pieces, func(p Piece) bool { return v.Float64() <= p.To.Float64() })]
	}
	for _, p := range slices.Concat(got, want) {
		from, to := p.From.Float64(), p.To.Float64()
		from, to = max(from, min(to, 0)*3-1), min(to, max(from, 0)*3+1)
		if to-from <= shortest*max(-from, to)+rounding*ownTerms || max(-from, to) > farthest {
			continue
		}
		middle := Float((from + to) / 2)
		a, b := at(got, middle), at(want, middle)
		x, y := a.ObjectiveAt(middle).Float64(), b.ObjectiveAt(Fraction(middle.Rat())).Float64()
		allowed := off*(1+math.Abs(y)+math.Abs(b.Slope.Float64()*middle.value)) +
			rounding*min(math.Abs(a.First.value), math.Abs(a.Last.value))
		if a.Status != b.Status || math.Abs(x-y) > allowed {
			return fmt.Errorf("at %v: %s %v, want %s %v, of\n%s",
				middle.value, a.Status, x, b.Status, y, describe(want))
		}
	}
	return nil
}

// ownTerms returns the size of a moving cost, or of what a moving side bounds at the model's own optimum.
func ownTerms(m *lp.Model, r *api.Result, t Parameter) (size float64) {
	if t.isCost() {
		return math.Abs(m.Cost[t.Variable])
	}
	for j, x := range r.Value {
		if i := t.Variable - len(m.Cost); i >= 0 {
			size += math.Abs(m.A.At(i, j)) * (1 + math.Abs(x))
		}
	}
	return size
}

func TestSweepsOverTwelveDecadesAgainstExact(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	floated := 0
	for seed := range cmp.Or(count, 500) {
		random := rand.New(rand.NewPCG(uint64(seed), 34))
		m := overTwelveDecades(random)
		parameter := randomParameter(random, m)
		_, r := study(t, m, false)
		var curves [2][]Piece
		for _, in := range []Arithmetic{Suitable, Floating} {
			s, err := Ask(t.Context(), Start{m, r.Status, slices.Concat(r.ColBasis, r.RowBasis)}, in,
				func(s *Study) (err error) {
					curves[in], err = s.Sweep(parameter, everywhere[0], everywhere[1])
					return err
				})
			switch {
			case err == nil && in == Suitable && s.isExact():
				err = checkPieces(m, parameter, everywhere, curves[in])
			case err == nil && !s.isExact():
				floated++
				if in == Floating {
					err = agree(curves[Floating], curves[Suitable], ownTerms(m, r, parameter))
				}
			}
			if err != nil {
				t.Errorf("seed %d, %+v: got\n%s%v\n%s", seed, parameter, describe(curves[in]), err, lptest.Format(m))
			}
		}
	}
	t.Log(floated, "walks in floating point")
	if floated < cmp.Or(count, 500)/3 {
		t.Errorf("only %d walks have stayed in floating point", floated)
	}
}

// fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestASweepMayBeStoppedAnywhere(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(1, 1)), 150, 300)
	_, r := study(t, m, false)
	from := Start{m, r.Status, slices.Concat(r.ColBasis, r.RowBasis)}
	for asked := 0; ; asked += 1 + asked/20 {
		ctx := &fuse{context.Background(), asked}
		_, err := Ask(ctx, from, Floating, func(s *Study) error {
			_, err := s.Sweep(Parameter{Variable: 305, Lower: true, Upper: true}, everywhere[0], everywhere[1])
			return err
		})
		if err == nil && asked > 0 {
			return
		} else if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: %v", asked, err)
		}
	}
}
