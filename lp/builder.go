package lp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Var is a variable of a [Builder]: its index in Value and ReducedCost.
type Var int

// Constraint is a constraint of a [Builder]: its index in Activity and Dual.
type Constraint int

// Term is a coefficient times a variable.
type Term struct {
	Var         Var
	Coefficient float64
}

// Times returns the term coefficient · v.
func (v Var) Times(coefficient float64) Term { return Term{v, coefficient} }

// Entry is a variable's coefficient in a constraint.
type Entry struct {
	Constraint  Constraint
	Coefficient float64
}

// Times returns the entry of a new variable that has this coefficient in c.
func (c Constraint) Times(coefficient float64) Entry { return Entry{c, coefficient} }

// Builder makes a model from named variables and constraints. Its zero value
// is an empty model to minimise. Mistakes are reported by [Builder.Model].
type Builder struct {
	Name   string
	Sense  Sense
	Offset float64

	model             Model
	entries, products csc.Triplets
	err               error
}

// AddVar adds a variable with its cost and bounds. The name may be empty.
func (b *Builder) AddVar(name string, cost, lower, upper float64) Var {
	m := &b.model
	m.ColNames = append(m.ColNames, name)
	m.Cost = append(m.Cost, cost)
	m.ColLower = append(m.ColLower, lower)
	m.ColUpper = append(m.ColUpper, upper)
	return Var(len(m.Cost) - 1)
}

// AddColumn is [Builder.AddVar] for a variable with entries in earlier constraints.
// Entries in one constraint add up.
func (b *Builder) AddColumn(name string, cost, lower, upper float64, entries ...Entry) Var {
	v := b.AddVar(name, cost, lower, upper)
	for _, e := range entries {
		if e.Constraint >= 0 && int(e.Constraint) < len(b.model.RowLower) {
			b.entries.Add(int(e.Constraint), int(v), e.Coefficient)
		} else {
			b.unknown(b.model.Describe(Place{Index: int(v)}), "constraint", int(e.Constraint))
		}
	}
	return v
}

// AddConstraint adds lower ≤ Σ terms ≤ upper. Terms of one variable add up.
// The name may be empty.
func (b *Builder) AddConstraint(name string, lower, upper float64, terms ...Term) Constraint {
	m := &b.model
	row := len(m.RowLower)
	m.RowNames = append(m.RowNames, name)
	m.RowLower = append(m.RowLower, lower)
	m.RowUpper = append(m.RowUpper, upper)
	for _, t := range terms {
		if t.Var >= 0 && int(t.Var) < len(m.Cost) {
			b.entries.Add(row, int(t.Var), t.Coefficient)
		} else {
			b.unknown(m.Describe(Place{true, row}), "variable", int(t.Var))
		}
	}
	return Constraint(row)
}

// SetCost changes a variable's cost.
func (b *Builder) SetCost(v Var, cost float64) {
	if b.knows("SetCost", v) {
		b.model.Cost[v] = cost
	}
}

// SetBounds changes a variable's bounds.
func (b *Builder) SetBounds(v Var, lower, upper float64) {
	if b.knows("SetBounds", v) {
		b.model.ColLower[v], b.model.ColUpper[v] = lower, upper
	}
}

// SetSides changes a constraint's sides.
func (b *Builder) SetSides(c Constraint, lower, upper float64) {
	if m := &b.model; c >= 0 && int(c) < len(m.RowLower) {
		m.RowLower[c], m.RowUpper[c] = lower, upper
	} else {
		b.unknown("SetSides", "constraint", int(c))
	}
}

// knows reports whether a variable is this builder's, and else notes the mistake.
func (b *Builder) knows(user string, v Var) bool {
	known := v >= 0 && int(v) < len(b.model.Cost)
	if !known {
		b.unknown(user, "variable", int(v))
	}
	return known
}

// unknown notes the use of a handle that is not this builder's.
func (b *Builder) unknown(user, kind string, handle int) {
	b.mistake(fmt.Errorf("%s uses %s %d, which this builder did not make", user, kind, handle))
}

// mistake keeps the first mistake.
func (b *Builder) mistake(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Model returns the model built so far. The builder can go on being used.
func (b *Builder) Model() (*Model, error) {
	from := &b.model
	m := &Model{
		Name: b.Name, Sense: b.Sense, Offset: b.Offset,
		Cost: slices.Clone(from.Cost), ColLower: slices.Clone(from.ColLower), ColUpper: slices.Clone(from.ColUpper),
		RowLower: slices.Clone(from.RowLower), RowUpper: slices.Clone(from.RowUpper),
		RowNames: slices.Clone(from.RowNames), ColNames: slices.Clone(from.ColNames),
		A: b.entries.Compress(len(from.RowLower), len(from.Cost)), Q: b.products.Square(len(from.Cost)),
	}
	b.copyIntegrality(m)
	b.copyIndicators(m)
	for _, o := range from.Then {
		o.Terms = slices.Clone(o.Terms)
		m.Then = append(m.Then, o)
	}
	err := errors.Join(b.err, unique(m.ColNames, "variables"), unique(m.RowNames, "constraints"), m.Validate())
	if err != nil {
		return nil, err
	}
	return m, nil
}

func unique(names []string, kind string) error {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if name != "" && seen[name] {
			return fmt.Errorf("two %s are named %q", kind, name)
		}
		seen[name] = true
	}
	return nil
}
