package ipm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// started returns a solver at its starting point.
func started(t *testing.T, m *lp.Model) *solver {
	t.Helper()
	s := &solver{ctx: t.Context(), options: Options{Tolerance: accuracy.Default}, workers: team.New(1), settings: usual}
	s.form = newForm(nil, m, false)
	s.scale(true, false)
	a := *s.a // which the solver lets go of
	if s.analyze() != nil || s.start() != nil {
		t.Fatal("no start")
	}
	*s.a = a
	s.measure()
	return s
}

// factored returns a solver for a random model, ready for its first directions.
func factored(t *testing.T, seed uint64) *solver {
	t.Helper()
	s := started(t, lptest.Generic(t, rand.New(rand.NewPCG(seed, 1)), 20, 35))
	if err := s.factor(); err != nil {
		t.Fatal(err)
	}
	return s
}

// checkNewton tests the current direction against the system in direction.go, for the wanted
// first-order change of each product.
func checkNewton(t *testing.T, s *solver, change func(pair int) float64) {
	t.Helper()
	d, it := s.current, s.it
	rb, rc, ru := make([]float64, len(s.b)), make([]float64, len(s.c)), make([]float64, s.boxed)
	for j := range s.c {
		rows, values := s.a.Column(j)
		csc.AddScaled(rb, d.x[j], rows, values)
		rc[j] = csc.Dot(rows, values, d.y)
	}
	floats.Add(rc[:s.bounded], d.z)
	floats.Sub(rc[:s.boxed], d.v)
	floats.AddTo(ru, d.x[:s.boxed], d.w)
	const within = 1e-7
	if !floats.EqualApprox(rb, s.rb, within) || !floats.EqualApprox(rc, s.rc, within) ||
		!floats.EqualApprox(ru, s.ru, within) {
		t.Error("the direction does not remove the residuals")
	}
	for k, p := range it.primal {
		if got := it.dual[k]*d.primal[k] + p*d.dual[k]; math.Abs(got-change(k)) > within*s.mu {
			t.Fatalf("product %d changes by %g, want %g", k, got, change(k))
		}
	}
}

func TestPredictorAndCorrectorSolveTheirNewtonSystems(t *testing.T) {
	for seed := range uint64(20) {
		s := factored(t, seed)
		product := func(k int) float64 { return s.it.primal[k] * s.it.dual[k] }
		target := s.predict()
		checkNewton(t, s, func(k int) float64 { return -product(k) })
		if !(target > 0 && target < s.mu) {
			t.Errorf("seed %d: the target is %g, and μ %g", seed, target, s.mu)
		}
		secondOrder := slices.Clone(s.current.primal)
		floats.Mul(secondOrder, s.current.dual)
		reach := s.current.reach.limited()
		trust := min(1, math.Sqrt(reach.primal*reach.dual)/trustedStep)
		s.correct(target)
		checkNewton(t, s, func(k int) float64 { return target - product(k) - trust*secondOrder[k] })
	}
}

func TestCentralityCorrectorsLengthenTheStep(t *testing.T) {
	var before, after float64
	for seed := range uint64(20) {
		s := factored(t, seed)
		target := s.predict()
		s.correct(target)
		plain := s.current.reach.limited()
		s.centre(target)
		centred := s.current.reach.limited()
		if centred.primal < plain.primal || centred.dual < plain.dual {
			t.Errorf("seed %d: the steps %v became %v", seed, plain, centred)
		}
		before, after = before+plain.shortest(), after+centred.shortest()
	}
	if after < 1.1*before {
		t.Errorf("the steps add up to %g, and to %g without correctors", after, before)
	}
}

func TestAStepKeepsThePairsPositiveAndShrinksTheResiduals(t *testing.T) {
	for seed := range uint64(20) {
		s := started(t, lptest.Generic(t, rand.New(rand.NewPCG(seed, 1)), 20, 35))
		rb, rc := slices.Clone(s.rb), slices.Clone(s.rc)
		if err := s.iterate(); err != nil {
			t.Fatal(err)
		}
		s.measure()
		floats.Scale(1-s.taken.primal, rb)
		floats.Scale(1-s.taken.dual, rc)
		if floats.Min(s.it.primal) <= 0 || floats.Min(s.it.dual) <= 0 ||
			!floats.EqualApprox(rb, s.rb, 1e-7) || !floats.EqualApprox(rc, s.rc, 1e-7) {
			t.Errorf("seed %d: after the steps %v", seed, s.taken)
		}
	}
}
