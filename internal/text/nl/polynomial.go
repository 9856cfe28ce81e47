package nl

import (
	"cmp"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// polynomial has a degree of at most 2. Its operations use up their operands.
type polynomial struct {
	constant written.Number
	terms    []monomial
}

// monomial is a coefficient times two columns, the greater first, or times one and none.
type monomial struct {
	first, second int32
	value         float64
}

const none = -1

func (f polynomial) degree() int {
	if slices.ContainsFunc(f.terms, func(t monomial) bool { return t.second != none }) {
		return 2
	}
	return min(len(f.terms), 1)
}

func (f polynomial) clone() polynomial { return polynomial{f.constant, slices.Clone(f.terms)} }

func (f polynomial) plus(g polynomial) polynomial {
	if len(f.terms) < len(g.terms) { // so that no chain of sums takes quadratic time
		f, g = g, f
	}
	return polynomial{written.Plain(f.constant.Value + g.constant.Value), append(f.terms, g.terms...)}
}

func (f polynomial) scaled(by float64) polynomial {
	for k := range f.terms {
		f.terms[k].value *= by
	}
	return polynomial{written.Plain(f.constant.Value * by), f.terms}
}

// times multiplies two linear polynomials, and leaves them as they are.
func (f polynomial) times(g polynomial) polynomial {
	product := f.clone().scaled(g.constant.Value)
	for _, u := range g.terms {
		product.terms = append(product.terms, monomial{u.first, none, f.constant.Value * u.value})
		for _, t := range f.terms {
			product.terms = append(product.terms,
				monomial{max(t.first, u.first), min(t.first, u.first), t.value * u.value})
		}
	}
	return product
}

// merged adds up like terms, and drops zeros.
func (f polynomial) merged() polynomial {
	compare := func(a, b monomial) int { return cmp.Or(cmp.Compare(a.first, b.first), cmp.Compare(a.second, b.second)) }
	slices.SortStableFunc(f.terms, compare)
	terms := f.terms[:0]
	for _, t := range f.terms {
		if last := len(terms) - 1; last >= 0 && compare(terms[last], t) == 0 {
			terms[last].value += t.value
		} else {
			terms = append(terms, t)
		}
	}
	return polynomial{f.constant, slices.DeleteFunc(terms, func(t monomial) bool { return t.value == 0 })}
}

// addTo adds the terms to the objective of a linear model.
func (f polynomial) addTo(m *lp.Model) {
	var products csc.Triplets
	for _, t := range f.terms {
		if t.second == none {
			m.Cost[t.first] += t.value
		} else {
			products.AddProduct(int(t.first), int(t.second), t.value)
		}
	}
	m.Q = products.Square(len(m.Cost))
}
