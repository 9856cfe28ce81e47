package mathprog

import (
	"fmt"
	"slices"
	"strings"
)

var (
	keywords = []string{
		"set", "param", "var", "s.t.", "subject", "minimize", "maximize", "solve", "check", "display", "printf",
		"for", "table", "data", "end",
	}
	amplStatements = []string{
		"option", "let", "include", "model", "data", "reset", "repeat", "fix", "unfix", "drop", "restore", "problem",
		"objective", "expand", "commands", "print", "read", "write", "shell", "suffix", "node", "arc", "if",
	}
)

func (p *parser) model() {
	for p.token().kind != endToken {
		p.scope, p.tallest = nil, 0
		if s := p.statement(); s != nil && p.solved {
			p.after = append(p.after, s)
		} else if s != nil {
			p.before = append(p.before, s)
		}
	}
}

// statement returns nil for one that leaves nothing to be run.
func (p *parser) statement() *statement {
	switch t := p.token(); {
	case p.accept(";"):
	case p.accept("set"):
		p.setDeclaration()
	case p.accept("param"):
		p.parameterDeclaration()
	case p.accept("var"):
		p.variableDeclaration()
	case p.accept("minimize", "maximize"):
		return p.objectiveDeclaration(t.is("maximize"))
	case p.accept("solve"):
		if p.solved {
			t.fail("a model may have only one solve")
		}
		p.solved = true
		p.expect(";", "after solve")
	case p.accept("table"):
		return p.table()
	case t.isOneOf("check", "display", "printf", "for"):
		return p.action()
	case t.isOneOf("subject", "subj") && p.ahead(1).is("to"):
		p.advance()
		p.advance()
		return p.constraintDeclaration()
	case p.accept("s.t."), p.isFresh(t) && p.namesConstraint():
		return p.constraintDeclaration()
	case t.is("option") && (p.ahead(1).is("solver") || strings.HasSuffix(string(p.ahead(1).text), "_options")):
		p.warn(t.place, "AMPL's choice of a solver is skipped")
		for !p.token().isOneOf(";", "") {
			p.advance()
		}
	default:
		p.failStatement(t)
	}
	return nil
}

// namesConstraint reports whether a colon follows the name, after its alias and its domain.
func (p *parser) namesConstraint() bool {
	k := 1
	if p.ahead(k).kind == textToken {
		k++
	}
	return p.ahead(k).is(":") || p.ahead(k).is("{") && !p.token().isOneOf(amplStatements...)
}

func (p *parser) failStatement(t *token) {
	word := string(t.text)
	switch {
	case t.isOneOf(amplStatements...) && t.isOneOf("model", "data"):
		t.fail(word + " with a file is a statement of AMPL that MathProg lacks; give the model's own file, and --data")
	case t.isOneOf(amplStatements...):
		t.fail(word + " is a statement of AMPL that MathProg lacks")
	case p.ahead(1).isOneOf(":", "{"):
		p.needFresh("constraint")
	}
	hint := suggest(word, slices.Values(keywords))
	if hint == "" {
		hint = "; a constraint needs a name and a colon"
	}
	t.fail("no statement starts with " + t.describe() + hint)
}

// action reads a statement that may stand in a loop.
func (p *parser) action() *statement {
	defer p.nest()()
	outside, t := p.scope, p.advance()
	defer func() { p.scope = outside }()
	s := &statement{place: t.place, domain: p.optionalDomain()}
	p.accept(":")
	switch {
	case t.is("check"):
		s.kind, s.items = checkStatement, []*node{p.need(logicalKind, p.expression())}
	case t.is("display"):
		s.kind = displayStatement
		for s.items == nil || p.accept(",") {
			s.items = append(s.items, p.displayItem())
		}
	case t.is("printf"):
		p.printf(s)
	case t.is("for") && s.domain != nil:
		s.kind, s.body = forStatement, p.loopBody()
		return s
	case t.is("for"):
		t.fail("for needs an indexing expression, as in for {i in I}")
	default:
		t.fail("a loop may have only check, display, printf and for, and not " + t.describe())
	}
	p.expect(";", "to end "+string(t.text))
	return s
}

func (p *parser) loopBody() (body []*statement) {
	if !p.accept("{") {
		return []*statement{p.action()}
	}
	for !p.accept("}") {
		if !p.accept(";") {
			body = append(body, p.action())
		}
	}
	return body
}

// displayItem takes the name of an object, with no subscripts, for all of its members.
func (p *parser) displayItem() *node {
	if o := p.objects[string(p.token().text)]; o != nil && p.ahead(1).isOneOf(",", ";") {
		n := p.node(referenceOp, scalarKind, p.advance().place)
		n.object = o
		p.classify(n)
		if n.kind == linearKind {
			p.need(scalarKind, n)
		}
		return p.node(listOp, tupleKind, n.place, n)
	}
	n := p.expression()
	if n.kind == linearKind || n.kind == tupleKind {
		p.need(scalarKind, n)
	}
	return n
}

func (p *parser) printf(s *statement) {
	s.kind, s.items = printfStatement, []*node{p.scalar()}
	for p.accept(",") {
		item := p.union()
		if item.kind != logicalKind {
			p.need(scalarKind, item)
		}
		s.items = append(s.items, item)
	}
	s.appends = p.token().is(">>")
	if p.accept(">", ">>") {
		s.file = p.scalar()
	}
}

func (p *parser) table() *statement {
	o := p.declare(tableObject)
	delete(p.objects, o.name) // nothing refers to a table, so its name stays free
	s := &statement{kind: tableInStatement, domain: o.domain, place: o.place}
	if o.domain == nil {
		p.expect("IN", "for a table that is read, or a domain and OUT for one that is written")
	} else {
		s.kind = tableOutStatement
		p.expect("OUT", "for a table that has a domain")
	}
	inside := p.scope
	p.scope = nil
	driver := p.scalar()
	if driver.op == literalOp {
		p.needCSV(driver, driver.literal)
	}
	p.accept(",")
	s.items, s.file, p.scope = []*node{driver}, p.scalar(), inside
	p.expect(":", "after the table's file")
	if s.kind == tableInStatement {
		p.inputFields(s)
	} else {
		p.outputFields(s)
	}
	p.expect(";", "to end the table")
	return s
}

func (s *symbols) needCSV(driver *node, name value) {
	if !strings.EqualFold(s.text(name), "CSV") {
		driver.fail("the table driver " + s.text(name) + " is not supported; save the table as CSV")
	}
}

func (p *parser) inputFields(s *statement) {
	if !p.token().is("[") {
		s.object = p.dataObject(setObject)
		p.expect("<", "in the arrow <- after the set")
		p.expect("-", "in the arrow <- after the set")
	}
	p.expect("[", "for the fields that have the subscripts")
	for s.keys == nil || p.accept(",") {
		s.keys = append(s.keys, *p.fieldName())
	}
	p.expect("]", "to close the fields")
	if o := s.object; o != nil && (o.domain != nil || o.dimension != len(s.keys)) {
		s.keys[0].fail(fmt.Sprintf("%s is no plain set with %s", o.name, counted(len(s.keys), "component")))
	}
	for p.accept(",") {
		f := field{place: p.token().place, object: p.dataObject(parameter)}
		if size := f.object.domain.size(); size != len(s.keys) {
			f.fail(fmt.Sprintf("%s has %s, but the table gives %d", f.object.name, counted(size, "subscript"),
				len(s.keys)))
		}
		f.name = f.object.name
		if p.accept("~") {
			f.name = string(p.fieldName().text)
		}
		s.fields = append(s.fields, f)
	}
}

func (p *parser) dataObject(k objectKind) *object { return p.forData(p.advance(), k) }

func (p *parser) fieldName() *token {
	t := p.advance()
	if t.kind != wordToken {
		t.fail("the name of a field is needed before " + t.describe())
	}
	return t
}

func (p *parser) outputFields(s *statement) {
	for s.fields == nil || p.accept(",") {
		first := p.token()
		f := field{name: string(first.text), item: p.scalar(), place: first.place}
		if p.accept("~") {
			f.name = string(p.fieldName().text)
		} else if first.kind != wordToken {
			p.expect("~", "with a name for this field")
		}
		s.fields = append(s.fields, f)
	}
}
