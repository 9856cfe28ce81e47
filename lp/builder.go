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

// Builder makes a model from named variables and constraints. Its zero value
// is an empty model to minimise. Mistakes are reported by [Builder.Model].
type Builder struct {
	Name   string
	Sense  Sense
	Offset float64

	model   Model
	entries csc.Triplets
	err     error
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
		} else if b.err == nil {
			b.err = fmt.Errorf("%s uses variable %d, which this builder did not make",
				m.Describe(Place{true, row}), t.Var)
		}
	}
	return Constraint(row)
}

// Model returns the model built so far. The builder can go on being used.
func (b *Builder) Model() (*Model, error) {
	from := &b.model
	m := &Model{
		Name: b.Name, Sense: b.Sense, Offset: b.Offset,
		Cost: slices.Clone(from.Cost), ColLower: slices.Clone(from.ColLower), ColUpper: slices.Clone(from.ColUpper),
		RowLower: slices.Clone(from.RowLower), RowUpper: slices.Clone(from.RowUpper),
		RowNames: slices.Clone(from.RowNames), ColNames: slices.Clone(from.ColNames),
		A: b.entries.Compress(len(from.RowLower), len(from.Cost)),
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
