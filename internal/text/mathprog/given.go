package mathprog

import (
	"fmt"
	"maps"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// Data sections and tables give the objects their members in these ways.

// forData returns the object of a name that is to get data.
func (s *syntax) forData(name *token, k objectKind) *object {
	o := s.objects[string(name.text)]
	switch {
	case o == nil:
		name.fail(fmt.Sprintf("the model has no %s %s%s", k, name.describe(),
			suggest(string(name.text), maps.Keys(s.objects))))
	case o.kind != k:
		name.fail(fmt.Sprintf("%s is a %s, and not a %s", o.name, o.kind, k))
	case o.assign != nil:
		name.fail(fmt.Sprintf(
			"%s takes no data, since line %d of the model computes it; use default there in place of :=",
			o.name, o.line()))
	}
	return o
}

// begin takes note that an object gets its data. Only an indexed set may get them in several blocks.
func (o *object) begin(at place) {
	if o.given != nil && (o.kind == parameter || o.domain == nil || o.given != at.in) {
		at.fail(o.name + " has data already, from " + o.given.Name)
	} else if o.given == nil && o.members.count > 0 {
		at.fail(o.name + " has been used before it gets these data")
	}
	o.given = at.in
}

// give adds a member of a set or a parameter.
func (s *symbols) give(o *object, key []value, at place) {
	if o.keyedBySet {
		o.members.push(key)
	} else if k, added := o.members.add(key); !added {
		at.fail(fmt.Sprintf("%s is given twice, first on line %d", s.member(o, key),
			place{o.given, o.givenAt[k]}.line()))
	}
	o.givenAt = append(arith.Reserve(o.givenAt, 1), at.at)
}

func (s *symbols) giveValue(o *object, key []value, v value, at place) {
	if v.isText() && !o.symbolic {
		v = s.spelledNumber(o, key, v, at)
	}
	s.give(o, key, at)
	o.values = append(arith.Reserve(o.values, 1), v)
}

func (s *symbols) spelledNumber(o *object, key []value, text value, at place) value {
	switch s.text(text) {
	case "Infinity", "+Infinity":
		return highest
	case "-Infinity":
		return lowest
	case "param", "set", "end":
		at.fail("the data of " + o.name + " need a semicolon at their end")
	}
	at.fail(fmt.Sprintf("%s needs a number, and not %s; is a subscript or a value missing before it?",
		s.member(o, key), s.symbol(text)))
	return zero
}

func (s *symbols) giveSet(o *object, key []value, at place) *set {
	s.give(o, key, at)
	members := newSet(o.dimension)
	o.sets, members.lasting = append(o.sets, members), true
	return members
}

func (s *symbols) giveMember(o *object, members *set, key []value, at place) {
	if _, added := members.add(key); !added {
		at.fail(s.tuple(key) + " stands twice in the set " + o.name)
	}
}
