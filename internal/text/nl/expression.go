package nl

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/model/written"
)

// The operators that a quadratic expression can have.
const (
	opPlus, opMinus, opTimes, opDivide = 0, 1, 2, 3
	opPower, opNegate, opSum           = 5, 16, 54
	opFixedPower, opSquare             = 76, 77
)

// deepest bounds the nesting, and so the stack. A sum that is written as a chain needs a level a term.
const deepest = 100_000

const nonlinear = "nonlinear expressions"

// readExpression reads a tree in prefix order, and multiplies it out.
func (p *parser) readExpression(depth int) polynomial {
	switch p.key() {
	case 'n':
		return polynomial{constant: p.number()}
	case 's':
		return polynomial{constant: p.whole(2)}
	case 'l':
		return polynomial{constant: p.whole(4)}
	case 'v':
		return p.variable(p.count())
	case 'o':
		if depth < deepest {
			return p.readOperation(p.count(), depth+1)
		}
		p.fail(fmt.Sprintf("an expression is nested deeper than the limit of %d", deepest))
	case 'f', 'h':
		p.unsupported(nonlinear)
	}
	p.fail("an expression should stand here")
	return polynomial{}
}

// variable returns a column, or what a defined variable stands for.
func (p *parser) variable(j int) polynomial {
	f, defined := p.defined[j]
	if j < p.Columns {
		f.terms = []monomial{{int32(j), none, 1}}
	} else if !defined {
		p.fail(fmt.Sprintf("variable %d is neither a column nor defined", j))
	}
	if !p.affords(len(f.terms)) {
		return polynomial{}
	}
	return f.clone()
}

// affords counts work on some terms against the limit, since a short file can multiply out to any size.
func (p *parser) affords(terms int) bool {
	p.made += terms
	p.err = cmp.Or(p.err, p.text.Count(p.made, "terms in its expressions"))
	return p.err == nil
}

func (p *parser) readOperation(operator, depth int) (f polynomial) {
	operand := func() polynomial { return p.readExpression(depth) }
	switch operator {
	case opPlus:
		return operand().plus(operand())
	case opMinus:
		return operand().plus(p.scale(operand(), -1))
	case opNegate:
		return p.scale(operand(), -1)
	case opTimes:
		return p.multiply(operand(), operand())
	case opDivide:
		f, divisor := operand(), p.constant(operand())
		if divisor == 0 {
			p.fail("an expression is divided by 0")
		}
		return p.scale(f, 1/divisor)
	case opPower, opFixedPower:
		return p.raise(operand(), p.constant(operand()))
	case opSquare:
		return p.raise(operand(), 2)
	case opSum:
		p.record()
		p.each(p.count(), func() { f = f.plus(operand()) })
	default:
		p.unsupported(nonlinear)
	}
	return f
}

func (p *parser) constant(f polynomial) float64 {
	if len(f.terms) > 0 {
		p.unsupported(nonlinear)
	}
	return f.constant.Value
}

func (p *parser) scale(f polynomial, by float64) polynomial {
	const cheaperBy = 16 // than making a term, and it takes no memory
	if !p.affords(len(f.terms) / cheaperBy) {
		return polynomial{}
	}
	return f.scaled(by)
}

func (p *parser) multiply(f, g polynomial) polynomial {
	if len(f.terms) > 0 && len(g.terms) > 0 {
		f, g = f.merged(), g.merged()
	}
	switch {
	case len(g.terms) == 0:
		return p.scale(f, g.constant.Value)
	case len(f.terms) == 0:
		return p.scale(g, f.constant.Value)
	case f.degree()+g.degree() > 2:
		p.unsupported(nonlinear)
	case p.affords(len(f.terms) * len(g.terms)):
		return f.times(g)
	}
	return polynomial{}
}

func (p *parser) raise(f polynomial, exponent float64) polynomial {
	switch exponent {
	case 1:
		return f
	case 2:
		return p.multiply(f.clone(), f)
	case 0:
		return polynomial{constant: written.Plain(1)}
	}
	return polynomial{constant: written.Plain(math.Pow(p.constant(f), exponent))}
}

// readDefinition reads a defined variable: its linear terms, and then an expression.
func (p *parser) readDefinition() {
	j, terms, _ := p.count(), p.count(), p.count()
	var f polynomial
	p.each(terms, func() {
		p.record()
		f = f.plus(p.variable(p.count()).scaled(p.number().Value))
	})
	if j < p.Columns {
		p.fail(fmt.Sprintf("variable %d is a column, and cannot be defined", j))
	}
	p.defined[j] = f.plus(p.readExpression(0)).merged()
	p.affords(1)
}
