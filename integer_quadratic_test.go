package lpabo_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// addSquares gives a model a convex Q in whole numbers, of any rank and pattern.
func addSquares(m *lp.Model, random *rand.Rand) {
	n := len(m.Cost)
	q, sparsity := mat.NewSymDense(n, nil), 1+random.IntN(4)
	for range 1 + random.IntN(n+1) {
		f := mat.NewVecDense(n, nil)
		for j := range n {
			if random.IntN(sparsity) == 0 {
				f.SetVec(j, float64(random.IntN(7)-3))
			}
		}
		q.SymRankOne(q, m.Sense.Sign(), f)
	}
	entries, raised := sparse.NewDOK(n, n), random.IntN(3)
	for i := range n {
		q.SetSym(i, i, q.At(i, i)+m.Sense.Sign()*float64(raised*random.IntN(4)))
		for j := range i + 1 {
			if v := q.At(i, j); v != 0 {
				entries.Set(i, j, v)
				entries.Set(j, i, v)
			}
		}
	}
	m.Q = entries.ToCSC()
}

// Each choice of the integers leaves a QP, which the barrier solves and proves on its own.
func TestIntegerQPsAgreeWithEnumeration(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		if seed%5 == 0 {
			m = lptest.WithIndicators(m, random)
		}
		addSquares(m, random)
		sign, want := m.Sense.Sign(), lptest.Answer{Status: lp.Infeasible}
		lptest.EachChoice(m, func(rest *lp.Model) {
			found := lptest.Answer{Status: lp.Optimal, Optimum: discrete.Objective(rest, rest.ColLower).Value()}
			if !slices.Equal(rest.ColLower, rest.ColUpper) {
				if found = lptest.QuadraticStatus(rest); found.Status == lp.Optimal {
					found.Optimum = solve(t, rest, lpabo.Options{Threads: 1}).Objective
				}
			}
			if found.Status == lp.Unbounded || found.Status == lp.Optimal &&
				(want.Status == lp.Infeasible || want.Status == lp.Optimal && sign*found.Optimum < sign*want.Optimum) {
				want = found
			}
		})
		r := solve(t, m, lpabo.Options{NoPresolve: seed%3 == 0, Threads: 1, NodeLimit: seed / 4 % 2 * math.MaxInt32})
		if err := agreeInIntegers(t, m, r, want, 1); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	})
}

// portfolio has a covariance of a few factors, and allows few assets, each in a fair amount.
func portfolio(t *testing.T, random *rand.Rand, assets, most int) *lp.Model {
	const factors = 4
	var b lp.Builder
	inf, loadings := math.Inf(1), mat.NewDense(assets, factors, nil)
	loadings.Apply(func(int, int, float64) float64 { return 0.05 + 0.05*random.NormFloat64() }, loadings)
	var q mat.SymDense
	q.SymOuterK(1, loadings)
	fund, earn, few := b.AddConstraint("", 1, 1), b.AddConstraint("", 0.07, inf), b.AddConstraint("", 0, float64(most))
	x := make([]lp.Var, assets)
	for j := range x {
		x[j] = b.AddColumn("", 0, 0, 0.4, fund.Times(1), earn.Times(0.02+0.08*random.Float64()))
		on := b.AddColumn("", 0, 0, 1, few.Times(1))
		b.SetInteger(on, true)
		b.AddConstraint("", -inf, 0, x[j].Times(1), on.Times(-0.4))
		b.AddConstraint("", 0, inf, x[j].Times(1), on.Times(-0.05))
		q.SetSym(j, j, q.At(j, j)+0.01+0.03*random.Float64())
	}
	b.AddQuadratic(x, &q)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Without perspective cuts, such a portfolio takes thousands of nodes.
func TestAPortfolioTakesFewNodes(t *testing.T) {
	m := portfolio(t, rand.New(rand.NewPCG(1, 1)), 50, 6)
	r := solve(t, m, lpabo.Options{})
	if err := verifies(t, m, r); err != nil || r.Status != lp.Optimal || r.Search.Nodes > 500 {
		t.Error(err, r.Status, r.Search)
	}
}

// A singular Q that is written to six digits is slightly indefinite. Only its rows bound these shares.
func TestARoundedSingularQIsSearchedAsQuickly(t *testing.T) {
	const assets, periods = 20, 8
	random := rand.New(rand.NewPCG(2, 2))
	m := portfolio(t, random, assets, 3)
	returns, entries := mat.NewDense(assets, periods, nil), sparse.NewDOK(2*assets, 2*assets)
	returns.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, returns)
	for i := range assets {
		m.ColUpper[2*i] = math.Inf(1)
		for j := range assets {
			entries.Set(2*i, 2*j, math.Round(1e6*mat.Dot(returns.RowView(i), returns.RowView(j)))/1e6)
		}
	}
	m.Q = entries.ToCSC()
	r := solve(t, m, lpabo.Options{NodeLimit: 1000})
	if err := verifies(t, m, r); err != nil || r.Status != lp.Optimal {
		t.Error(err, r.Status, r.Search)
	}
}
