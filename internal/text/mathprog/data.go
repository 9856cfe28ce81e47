package mathprog

import (
	"fmt"
	"slices"
)

// dataReader reads the blocks of a data section into the objects' contents.
type dataReader struct {
	*evaluator
	lexer
	now token

	// The slice in force: the tuple so far, and the components that the records fill in.
	key        []value
	open       []int
	transposed bool
}

func (r *dataReader) advance() token {
	t := r.now
	r.now = r.nextDatum()
	return t
}

func (r *dataReader) accept(text string) bool {
	found := r.now.is(text)
	if found {
		r.advance()
	}
	return found
}

func (r *dataReader) expect(text, purpose string) {
	if !r.accept(text) {
		r.now.fail(fmt.Sprintf("%q is needed %s, before %s", text, purpose, r.now.describe()))
	}
}

// peek returns the token after the present one.
func (r *dataReader) peek() *token {
	ahead := r.lexer
	t := ahead.nextDatum()
	return &t
}

func (r *dataReader) read() {
	r.advance()
	if r.accept("data") {
		r.expect(";", "after data")
	}
	for r.now.kind != endToken && !r.now.is("end") {
		switch t := r.advance(); {
		case t.is("set"):
			r.setBlock()
		case t.is("param") && r.now.isOneOf(":", "default"):
			r.tabbingBlock()
		case t.is("param"):
			r.parameterBlock()
		case !t.is(";"):
			t.fail("a block of data starts with set or param, and not with " + t.describe() +
				suggest(string(t.text), slices.Values([]string{"set", "param", "end"})))
		}
	}
}

func (r *dataReader) isSymbol() bool { return r.now.kind != endToken && r.now.kind != markToken }

// symbolFor takes a number or a text.
func (r *dataReader) symbolFor(o *object) value {
	r.poll()
	return r.valueOf(r.advance(), o)
}

func (r *dataReader) valueOf(t token, o *object) value {
	switch t.kind {
	case numberToken:
		return r.decimal(t.text, t.number)
	case wordToken:
		return r.intern(t.text)
	case textToken:
		return r.intern([]byte(t.unquoted()))
	default:
		t.fail(fmt.Sprintf("a record of %s lacks a subscript or a value before %s", o.name, t.describe()))
		return zero
	}
}

// wholeSlice puts the slice in force in which every component is open.
func (r *dataReader) wholeSlice(dimension int) {
	r.key, r.open, r.transposed = make([]value, dimension), r.open[:0], false
	for k := range dimension {
		r.open = append(r.open, k)
	}
}

// slice reads one after its opening bracket.
func (r *dataReader) slice(o *object, closing string, dimension int) {
	at := r.now.place
	r.key, r.open, r.transposed = r.key[:0], r.open[:0], false
	for len(r.key) == 0 || r.accept(",") {
		if r.accept("*") {
			r.open, r.key = append(r.open, len(r.key)), append(r.key, zero)
		} else {
			r.key = append(r.key, r.symbolFor(o))
		}
	}
	r.expect(closing, "to close the bracket")
	if len(r.key) != dimension {
		at.fail(fmt.Sprintf("this has %s, but %s needs %d", counted(len(r.key), "component"), o.name, dimension))
	}
}

// fill reads the open components.
func (r *dataReader) fill(o *object) {
	for _, k := range r.open {
		r.key[k] = r.symbolFor(o)
		r.accept(",")
	}
}

// startsTable takes the colon or the (tr) that opens a table.
func (r *dataReader) startsTable() bool {
	if !r.now.is("(") || !r.peek().is("tr") {
		return r.accept(":")
	}
	before := *r
	r.advance()
	r.advance()
	if !r.accept(")") { // a tuple, whose first component is called so
		*r = before
		return false
	}
	r.accept(":")
	r.transposed = true
	return true
}

// table reads the headings, and calls cell for each entry with the key at its place.
func (r *dataReader) table(o *object, cell func()) {
	if len(r.open) != 2 {
		r.now.fail(fmt.Sprintf("a table gives 2 components, but %s needs %d here", o.name, len(r.open)))
	}
	var headings []value
	for !r.accept(":=") {
		headings = append(headings, r.symbolFor(o))
		r.accept(",")
	}
	down, across := r.open[0], r.open[1]
	if r.transposed {
		down, across = across, down
	}
	for r.isSymbol() {
		r.key[down] = r.symbolFor(o)
		for k, heading := range headings {
			r.accept(",")
			if !r.isSymbol() {
				r.now.fail(fmt.Sprintf("the row %s of %s ends after %d of its %d entries", r.symbol(r.key[down]),
					o.name,
					k, len(headings)))
			}
			r.key[across] = heading
			cell()
		}
	}
}
