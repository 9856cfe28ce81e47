package mathprog

import (
	"bytes"
	"maps"
	"slices"
)

// change is a value that takes the place of a parameter's member, whether data, a default or the model give that.
type change struct {
	key   []value
	value value
	place
}

// readChanges takes texts such as "demand[Riga]=30". It returns those that name no parameter.
func (e *evaluator) readChanges(texts []string) (others []string) {
	for _, text := range texts {
		// As data, that is: demand [Riga] 30.
		source := &Source{Name: "--set", Text: []byte(text)}
		sign := bytes.LastIndexByte(source.Text, '=')
		name, _, _ := bytes.Cut(source.Text[:max(0, sign)], []byte("["))
		o := e.objects[string(bytes.TrimSpace(name))]
		if o == nil || o.kind != parameter {
			others = append(others, text)
			continue
		}
		source.Text[sign] = ' '
		r := &dataReader{evaluator: e, lexer: lexer{place{source, 0}}}
		r.advance()
		at := r.advance().place
		r.wholeSlice(0)
		if o.domain != nil {
			r.expect("[", "for the subscripts of "+o.name)
			r.slice(o, "]", o.domain.size())
		}
		if len(r.open) > 0 || !r.isSymbol() {
			at.fail("a change is one member and its value, as in price=4 or demand[Riga]=30")
		}
		v := r.symbolFor(o)
		if v.isText() && !o.symbolic {
			v = r.spelledNumber(o, r.key, v, at)
		}
		if r.now.kind != endToken {
			r.now.fail("a change has one value; put a text with spaces in quotes, and write a fraction as a decimal")
		}
		o.changes = append(o.changes, change{r.key, v, at})
	}
	return others
}

// applyChanges does so when a parameter is first used. By then, its domain's sets have their data.
func (e *evaluator) applyChanges(o *object) {
	changes := o.changes
	o.changes = nil
	saved := e.save(o.domain)
	for _, c := range changes {
		if _, outside := e.enter(o.domain, c.key); outside != nil {
			c.fail(e.whyOutside(o, c.key, outside))
		}
		e.checkValue(o, c.key, c.value, c.place)
		if k, added := o.members.add(c.key); added {
			o.values = append(o.values, c.value)
		} else {
			o.values[k] = c.value
		}
	}
	e.restore(o.domain, saved)
}

// finishChanges warns of those that have had no effect on the model. It returns the names of all parameters.
func (e *evaluator) finishChanges() (parameters []string) {
	for _, name := range slices.Sorted(maps.Keys(e.objects)) {
		o := e.objects[name]
		if o.kind == parameter {
			parameters = append(parameters, name)
		}
		if o.changes != nil {
			e.warn(o.place, name+" is changed, but nothing before the solve uses it")
		}
	}
	return parameters
}
