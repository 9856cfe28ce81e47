package lp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// Objective is a further linear objective, which chooses among the optima of those before it.
type Objective struct {
	Name   string
	Sense  Sense
	Offset float64
	Terms  []Term // those of one variable add up
	// The objective before this one may fall short of its optimum for this one's sake: by Absolute, or by
	// Relative times that optimum's magnitude, whichever is more.
	Absolute, Relative float64
}

// AddObjective adds an objective that comes after the variables' costs, and after all objectives that have been added.
func (b *Builder) AddObjective(o Objective) {
	o.Terms = slices.Clone(o.Terms)
	b.model.Then = append(b.model.Then, o)
}

func (m *Model) validateObjectives() error {
	if len(m.Then) > 0 && m.IsQuadratic() {
		return errors.New("a quadratic objective cannot have others after it")
	}
	for k, o := range m.Then {
		var fault string
		switch {
		case o.Sense != Minimize && o.Sense != Maximize:
			fault = "a sense that is neither Minimize nor Maximize"
		case !(o.Absolute >= 0 && o.Relative >= 0) || !arith.Finite(o.Absolute+o.Relative):
			fault = "a tolerance that is negative or not finite"
		case slices.ContainsFunc(o.Terms, func(t Term) bool { return t.Var < 0 || int(t.Var) >= len(m.Cost) }):
			fault = "a variable that the model lacks"
		case !arith.Finite(o.Offset),
			slices.ContainsFunc(o.Terms, func(t Term) bool { return !arith.Finite(t.Coefficient) }):
			fault = "a number that is not finite"
		default:
			continue
		}
		return fmt.Errorf("the objective Then[%d] has %s", k, fault)
	}
	return nil
}
