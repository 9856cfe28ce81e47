package mathprog

import "fmt"

// Each function here reads one level of the operators, from the loosest to the tightest.

func (p *parser) expression() *node {
	defer p.nest()()
	return p.chain(logicalKind, map[string]operator{"or": orOp, "||": orOp}, p.conjunction)
}

func (p *parser) conjunction() *node {
	return p.chain(logicalKind, map[string]operator{"and": andOp, "&&": andOp}, p.negation)
}

// chain reads operands of one kind with operators between them.
func (p *parser) chain(k kind, operators map[string]operator, operand func() *node) *node {
	left := operand()
	for {
		op, found := operators[string(p.token().text)]
		if !found {
			return left
		}
		at := p.advance().place
		right := operand()
		left = p.node(op, k, at, p.need(k, left), p.need(k, right))
		if k == setKind {
			p.joinDimensions(left)
		}
	}
}

func (p *parser) joinDimensions(n *node) {
	left, right := n.args[0], n.args[1]
	if n.op != crossOp {
		n.dimension = p.sameDimension(left, right)
		return
	}
	n.dimension = left.dimension + right.dimension
	if n.dimension > mostDimension {
		n.fail(fmt.Sprintf("the members of a set may have %d components at most", mostDimension))
	}
}

// sameDimension takes two sets, of which either may be the empty one.
func (p *parser) sameDimension(left, right *node) int {
	if p.need(setKind, left).op == listOp && len(left.args) == 0 {
		left.dimension = p.need(setKind, right).dimension
	}
	return p.needDimension(right, left.dimension).dimension
}

func (p *parser) negation() *node {
	at := p.token().place
	if !p.accept("not", "!") {
		return p.comparison()
	}
	defer p.nest()()
	return p.node(notOp, logicalKind, at, p.need(logicalKind, p.negation()))
}

func (p *parser) comparison() *node {
	left := p.union()
	at := p.token().place
	if r, found := relations[string(p.token().text)]; found {
		p.advance()
		n := p.node(compareOp, logicalKind, at, p.need(scalarKind, left), p.need(scalarKind, p.union()))
		n.relation = r
		return n
	}
	negated := p.ahead(1).isOneOf("in", "within") && p.accept("not", "!")
	switch {
	case p.accept("in"):
		left = p.asTuple(left)
		left = p.node(inOp, logicalKind, at, left, p.needDimension(p.union(), left.dimension))
	case p.accept("within"):
		right := p.union()
		p.sameDimension(left, right)
		left = p.node(withinOp, logicalKind, at, left, right)
	}
	if negated {
		return p.node(notOp, logicalKind, at, left)
	}
	return left
}

func (p *parser) asTuple(n *node) *node {
	if n.kind != tupleKind {
		n = p.node(tupleOp, tupleKind, n.place, p.need(scalarKind, n))
		n.dimension = 1
	}
	return n
}

func (p *parser) union() *node {
	return p.chain(setKind, map[string]operator{"union": unionOp, "diff": diffOp, "symdiff": symdiffOp}, p.intersection)
}

func (p *parser) intersection() *node {
	return p.chain(setKind, map[string]operator{"inter": interOp}, p.product)
}

func (p *parser) product() *node {
	return p.chain(setKind, map[string]operator{"cross": crossOp}, p.progression)
}

func (p *parser) progression() *node {
	from := p.concatenation()
	if !p.accept("..") {
		return from
	}
	to, step := p.need(scalarKind, p.concatenation()), p.literal(one, from.place)
	if p.accept("by") {
		step = p.need(scalarKind, p.concatenation())
	}
	n := p.node(rangeOp, setKind, from.place, p.need(scalarKind, from), to, step)
	n.dimension = 1
	return n
}

func (p *parser) concatenation() *node {
	return p.chain(scalarKind, map[string]operator{"&": concatenateOp}, p.terms)
}

// terms keeps a sum flat, since a program may have written one of any length.
func (p *parser) terms() *node {
	sum := p.term()
	for flat := false; p.token().isOneOf("+", "-", "less"); {
		t := p.advance()
		right := p.need(linearKind, p.term())
		if t.is("less") {
			sum, flat = p.node(lessOp, scalarKind, t.place, p.need(scalarKind, sum), p.need(scalarKind, right)), false
			continue
		}
		if t.is("-") {
			right = p.node(negateOp, right.kind, t.place, right)
		}
		if !flat {
			sum, flat = p.node(termsOp, p.need(linearKind, sum).kind, sum.place, sum), true
		}
		sum.args, sum.kind = append(sum.args, right), max(sum.kind, right.kind)
		p.dependOn(sum, right)
	}
	return sum
}

func (p *parser) term() *node {
	operators := map[string]operator{"*": multiplyOp, "/": divideOp, "div": divOp, "mod": modOp}
	for left := p.signed(); ; {
		op, found := operators[string(p.token().text)]
		if !found {
			return left
		}
		at := p.advance().place
		right := p.signed()
		p.needLinear(op, at, p.need(linearKind, left), p.need(linearKind, right))
		left = p.node(op, max(left.kind, right.kind), at, left, right)
	}
}

func (p *parser) needLinear(op operator, at place, left, right *node) {
	const why = ", which is not linear"
	switch {
	case op == multiplyOp && left.kind == linearKind && right.kind == linearKind:
		at.fail("this multiplies the variable " + variableIn(left).name + " by the variable " + variableIn(right).name +
			why)
	case op == divideOp && right.kind == linearKind:
		at.fail("this divides by the variable " + variableIn(right).name + why)
	case op == powerOp && left.kind == linearKind:
		at.fail("this is a power of the variable " + variableIn(left).name + why)
	case op != multiplyOp && op != divideOp:
		p.need(scalarKind, left)
		p.need(scalarKind, right)
	}
}

func (p *parser) signed() *node {
	defer p.nest()()
	t := p.token()
	if !p.accept("+", "-") {
		return p.power()
	}
	operand := p.need(linearKind, p.signed())
	if t.is("+") {
		return p.node(termsOp, operand.kind, t.place, operand)
	}
	return p.node(negateOp, operand.kind, t.place, operand)
}

func (p *parser) power() *node {
	base := p.primary()
	at := p.token().place
	if !p.accept("^", "**") {
		return base
	}
	exponent := p.signed()
	p.needLinear(powerOp, at, base, exponent)
	return p.node(powerOp, scalarKind, at, base, exponent)
}
