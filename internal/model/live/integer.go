package live

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// SetInteger says whether a column must be whole.
func (m *Model) SetInteger(v lp.Var, integer bool) error {
	j, err := m.Columns.Index(int(v))
	if err == nil {
		m.Integer = arith.Padded(m.Integer, len(m.Cost))
		m.Integer[j] = integer
	}
	return err
}

// SetThreshold changes a column's threshold.
func (m *Model) SetThreshold(v lp.Var, threshold float64) error {
	j, err := m.Columns.Index(int(v))
	if err != nil {
		return err
	} else if !(math.Abs(threshold) < accuracy.Infinity) {
		return m.about(false, j, fmt.Errorf("the threshold %v is not finite", threshold))
	}
	m.Threshold = arith.Padded(m.Threshold, len(m.Cost))
	m.Threshold[j] = threshold
	return nil
}

// AddSet takes an ordered set of handles.
func (m *Model) AddSet(s lp.Set) error {
	if s.Type != 1 && s.Type != 2 {
		return fmt.Errorf("the type %d is not 1 or 2", s.Type)
	}
	s.Members = slices.Clone(s.Members)
	seen := make(map[int]bool, len(s.Members))
	for k, member := range s.Members {
		j, err := m.Columns.Index(int(member.Var))
		switch {
		case err != nil:
			return err
		case seen[j]:
			return m.about(false, j, errors.New("it is in the set twice"))
		case !arith.Finite(member.Coefficient):
			return m.about(false, j, fmt.Errorf("the weight %v is not finite", member.Coefficient))
		}
		seen[j], s.Members[k].Var = true, lp.Var(j)
	}
	m.Sets = append(m.Sets, s)
	return nil
}

func copySets(sets []lp.Set) []lp.Set {
	sets = slices.Clone(sets)
	for k := range sets {
		sets[k].Members = slices.Clone(sets[k].Members)
	}
	return sets
}

// renumberSets follows the last commit. A removed member's neighbours become each other's.
func (m *Model) renumberSets() {
	for k := range m.Sets {
		s := &m.Sets[k]
		for n, member := range s.Members {
			s.Members[n].Var = lp.Var(m.Columns.to[member.Var])
		}
		s.Members = slices.DeleteFunc(s.Members, func(member lp.Term) bool { return member.Var == Vacant })
	}
}
