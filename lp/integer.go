package lp

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
)

// Set is a special ordered set. Of its members, in the order of their weights, at most Type may be
// nonzero, and those must be neighbours.
type Set struct {
	Name string
	Type int // 1 or 2
	// Members has each variable once, with its weight as the coefficient. Equal weights keep their order.
	Members []Term
}

// IsInteger reports whether the model has an integer or semi-continuous column, an ordered set or an indicator.
func (m *Model) IsInteger() bool {
	return len(m.Sets)+len(m.Indicators) > 0 || slices.Contains(m.Integer, true) ||
		slices.ContainsFunc(m.Threshold, func(t float64) bool { return t != 0 })
}

// SetInteger says whether a variable must be a whole number. With the bounds 0 and 1 it is then binary.
func (b *Builder) SetInteger(v Var, integer bool) {
	if m := &b.model; b.knows("SetInteger", v) {
		m.Integer = arith.Padded(m.Integer, len(m.Cost))
		m.Integer[v] = integer
	}
}

// SetThreshold makes a variable semi-continuous, as [Model.Threshold] says.
func (b *Builder) SetThreshold(v Var, threshold float64) {
	if m := &b.model; b.knows("SetThreshold", v) {
		m.Threshold = arith.Padded(m.Threshold, len(m.Cost))
		m.Threshold[v] = threshold
	}
}

// AddSet adds a special ordered set.
func (b *Builder) AddSet(s Set) {
	s.Members = slices.Clone(s.Members)
	b.model.Sets = append(b.model.Sets, s)
}

// copyIntegrality gives m that of the model under construction.
func (b *Builder) copyIntegrality(m *Model) {
	from := &b.model
	if from.Integer != nil {
		m.Integer = arith.Padded(slices.Clone(from.Integer), len(m.Cost))
	}
	if from.Threshold != nil {
		m.Threshold = arith.Padded(slices.Clone(from.Threshold), len(m.Cost))
	}
	for _, s := range from.Sets {
		m.Sets = append(m.Sets, Set{s.Name, s.Type, slices.Clone(s.Members)})
	}
}

func (m *Model) validateIntegrality() error {
	for j, t := range m.Threshold {
		if !(math.Abs(t) < accuracy.Infinity) {
			return fmt.Errorf("%s has the threshold %v", m.Describe(Place{Index: j}), t)
		}
	}
	if len(m.Sets) == 0 {
		return nil
	}
	lastSet := make([]int, len(m.Cost)) // counted from 1
	for k, s := range m.Sets {
		name := fmt.Sprintf("set %q", s.Name)
		if s.Name == "" {
			name = fmt.Sprintf("set %d", k+1)
		}
		if s.Type != 1 && s.Type != 2 {
			return fmt.Errorf("%s has the type %d, and not 1 or 2", name, s.Type)
		}
		for _, member := range s.Members {
			switch j := int(member.Var); {
			case j < 0 || j >= len(m.Cost):
				return fmt.Errorf("%s has variable %d, which the model does not have", name, j)
			case lastSet[j] == k+1:
				return fmt.Errorf("%s has %s twice", name, m.Describe(Place{Index: j}))
			case !arith.Finite(member.Coefficient):
				return fmt.Errorf("%s gives %s the weight %v", name, m.Describe(Place{Index: j}), member.Coefficient)
			}
			lastSet[member.Var] = k + 1
		}
	}
	return nil
}
