package lpformat

import (
	"bytes"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
)

// The objective's quadratic terms stand in [ ... ] / 2. They mean what they say, so they may also
// stand outside the brackets, and the brackets may lack the division.

// product is a coefficient times two columns.
type product struct {
	i, j  int
	value float64
}

// cutQuadratic takes a square bracket or an exponent.
func (p *parser) cutQuadratic(t *algebra.Token, text []byte) error {
	if text[0] != '^' {
		kind := algebra.CloseSquare
		if p.inSquare = text[0] == '['; p.inSquare {
			kind = algebra.OpenSquare
		}
		p.Take(t, kind, 1)
		return nil
	}
	rest := bytes.TrimLeft(text[1:], " \t")
	size := algebra.NumberLength(rest)
	if exponent, _ := input.Number(rest[:size]); exponent != 2 {
		return input.Unsupported("powers other than the quadratic ^2")
	}
	p.Take(t, algebra.Squared, len(text)-len(rest)+size)
	return nil
}

// secondFactor returns the variable that makes a term quadratic, unless that is refused.
func (p *parser) secondFactor(at place, earlier, j int) int {
	if at != inObjective {
		p.RefuseAt(p.PreviousLine, input.Unsupported(input.QuadraticRows).Error())
	} else if earlier >= 0 {
		p.RefuseAt(p.PreviousLine, input.Unsupported("products of more than two variables").Error())
	}
	return j
}

func (p *parser) addProduct(i, j int, value float64) {
	p.products = append(p.products, product{i, j, value})
	p.Count(len(p.products), "quadratic terms")
}

// readSquareBracket adds a multiple of its terms to the objective.
func (p *parser) readSquareBracket(at place, factor float64) {
	if at != inObjective {
		p.Unsupported(input.QuadraticRows)
	} else if p.readsSquare {
		p.Refuse("a square bracket stands inside another")
	}
	first, linear, constant := len(p.products), p.Sum.Count, written.Number{}
	p.Advance()
	if p.readsSquare = true; p.Token.Kind != algebra.CloseSquare && p.Err == nil {
		constant = p.readSum(at)
	}
	p.readsSquare = false
	if p.Sum.Count > linear || constant.Value != 0 {
		p.Refuse("only squares and products, such as x^2 and x * y, may stand in square brackets")
	} else if !p.Accept(algebra.CloseSquare) {
		p.Expected("+, - or ]")
	}
	if operator := p.Token.Kind; p.Accept(algebra.Slash) || p.Accept(algebra.Star) {
		if p.Token.Kind != algebra.Number {
			p.Expected("a number")
		}
		factor = p.readFactor(written.Plain(factor), operator).Value
	}
	for k := first; k < len(p.products); k++ {
		p.products[k].value *= factor
	}
}

// quadratic returns Q, for a model of n columns.
func (p *parser) quadratic(n int) *sparse.CSC {
	var entries csc.Triplets
	for _, e := range p.products {
		entries.AddProduct(e.i, e.j, e.value)
	}
	q := entries.Square(n)
	if q != nil {
		q.DoNonZero(func(_, j int, v float64) {
			if !arith.Finite(v) {
				p.RefuseAt(0, "%s has an infinite quadratic term", p.ColName(j))
			}
		})
	}
	return q
}

// products writes Q. An entry off the diagonal counts twice.
func (w *writer) products() {
	if !w.model.IsQuadratic() {
		return
	}
	w.put(" + [")
	w.model.Q.DoNonZero(func(i, j int, v float64) {
		if i == j && v != 0 {
			w.term(v, w.colNames[j]+"^2")
		} else if i > j && v != 0 {
			w.term(2*v, w.colNames[j]+" * "+w.colNames[i])
		}
	})
	w.put(" ] / 2")
}
