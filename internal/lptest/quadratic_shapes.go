package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpabo/lpabo/lp"
)

func built(b *lp.Builder) *lp.Model {
	m, _ := b.Model() // the shapes are valid
	return m
}

// Portfolio trades the return of some assets against their risk, which comes from 40 common factors and
// from each asset's own noise.
func Portfolio(assets int) *lp.Model {
	const factors, exposures = 40, 10
	var b lp.Builder
	random, inf := rand.New(rand.NewPCG(uint64(assets), 1)), math.Inf(1)
	loadings, budget := make([][]lp.Term, factors), []lp.Term(nil)
	for range assets {
		x := b.AddVar("", -0.05-0.05*random.NormFloat64(), 0, 20/float64(assets))
		b.AddProduct(x, x, 0.01+0.1*random.Float64())
		for _, k := range random.Perm(factors)[:exposures] {
			loadings[k] = append(loadings[k], x.Times(0.3*random.NormFloat64()))
		}
		budget = append(budget, x.Times(1))
	}
	for _, terms := range loadings {
		exposure := b.AddVar("", 0, -inf, inf)
		b.AddProduct(exposure, exposure, 1)
		b.AddConstraint("", 0, 0, append(terms, exposure.Times(-1))...)
	}
	b.AddConstraint("", 1, 1, budget...)
	return built(&b)
}

// Lasso fits 200 weights, of which few matter, to some samples, with a penalty on their magnitudes.
func Lasso(samples int) *lp.Model {
	const features, measured, relevant = 200, 15, 20
	var b lp.Builder
	random, inf := rand.New(rand.NewPCG(uint64(samples), 2)), math.Inf(1)
	for range features {
		b.AddVar("", 0, -inf, inf)
	}
	for w := range lp.Var(features) {
		size := b.AddVar("", 0.005*float64(samples), 0, inf)
		b.AddConstraint("", 0, inf, size.Times(1), w.Times(-1))
		b.AddConstraint("", 0, inf, size.Times(1), w.Times(1))
	}
	for range samples {
		residual, observed := b.AddVar("", 0, -inf, inf), 0.3*random.NormFloat64()
		b.AddProduct(residual, residual, 1)
		terms := []lp.Term{residual.Times(1)}
		for _, k := range random.Perm(features)[:measured] {
			a := random.NormFloat64()
			if terms = append(terms, lp.Var(k).Times(a)); k < relevant {
				observed += a * float64(k%5-2)
			}
		}
		b.AddConstraint("", observed, observed, terms...)
	}
	return built(&b)
}

// Control steers a chain of six masses on springs along a moving target, over some stages, with
// bounded forces. Its first rows give the state at the start.
func Control(stages int) *lp.Model {
	const masses, step = 6, 0.1
	var b lp.Builder
	var position, speed [masses]lp.Var
	state := func(t int) {
		for k := range masses {
			position[k] = b.AddVar("", -2*math.Sin(0.03*float64(t)+float64(k)), -0.8, 0.8)
			speed[k] = b.AddVar("", 0, -3, 3)
			b.AddProduct(position[k], position[k], 1)
			b.AddProduct(speed[k], speed[k], 0.2)
			if k > 0 {
				b.AddProduct(speed[k], speed[k-1], -0.1)
			}
		}
	}
	state(0)
	for k := range masses {
		b.AddConstraint("", 0.1*float64(k%3), 0.1*float64(k%3), position[k].Times(1))
		b.AddConstraint("", 0, 0, speed[k].Times(1))
	}
	for t := range stages {
		x, v := position, speed
		state(t + 1)
		for k := range masses {
			force := b.AddVar("", 0, -0.5, 0.5)
			b.AddProduct(force, force, 0.05)
			b.AddConstraint("", 0, 0, position[k].Times(1), x[k].Times(-1), speed[k].Times(-step))
			b.AddConstraint("", 0, 0, speed[k].Times(1), v[k].Times(-1), force.Times(-step),
				x[k].Times(2*step), x[max(k-1, 0)].Times(-step), x[min(k+1, masses-1)].Times(-step))
		}
	}
	return built(&b)
}
