package goal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// Ranked is a goal as LP and MPS files give it.
type Ranked struct {
	Goal
	Priority float64
	Weight   written.Number
}

// WithRanked is [With] for the goals of a file. If they are wanted apart, they keep its order and are not added up.
func WithRanked(m *lp.Model, all []Ranked, wantedApart bool) (*lp.Model, error) {
	goals := apart(all)
	if !wantedApart {
		goals = inOrder(all)
	}
	for k := range goals {
		g := &goals[k]
		if g.Terms = merged(g.Terms); !arith.Finite(g.Offset.Value) ||
			slices.ContainsFunc(g.Terms, func(t Term) bool { return !arith.Finite(t.Value) }) {
			return nil, fmt.Errorf("the objective %q has an infinite number", g.Name)
		}
	}
	return With(m, goals), nil
}

// apart returns the goals as they are, but for the sense of one with a negative weight.
func apart(all []Ranked) (goals []Goal) {
	for _, r := range all {
		if r.Weight.Value < 0 {
			r.Sense = 1 - r.Sense
		}
		goals = append(goals, r.Goal)
	}
	return goals
}

// inOrder puts the highest priority first. Goals of one priority become their weighted sum, with the largest of their
// tolerances.
func inOrder(all []Ranked) (goals []Goal) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b Ranked) int { return cmp.Compare(b.Priority, a.Priority) })
	for len(all) > 0 {
		count := 1
		for count < len(all) && all[count].Priority == all[0].Priority {
			count++
		}
		level := apart(all[:1])[0]
		if count > 1 || all[0].Weight.Value == 0 {
			level = blend(all[:count])
		}
		goals, all = append(goals, level), all[count:]
	}
	return goals
}

func blend(parts []Ranked) Goal {
	sum, exactly := Goal{Sense: parts[0].Sense}, &written.Notes{}
	for k, r := range parts {
		if k > 0 {
			sum.Name += "+"
		}
		sum.Name, sum.Offset = sum.Name+r.Name, exactly.Sum(sum.Offset, exactly.Product(r.Weight, r.Offset))
		sum.Absolute, sum.Relative = max(sum.Absolute, r.Absolute), max(sum.Relative, r.Relative)
		for _, t := range r.Terms {
			sum.Terms = append(sum.Terms, Term{t.Column, exactly.Product(r.Weight, t.Number)})
		}
	}
	return sum
}

// Attributes are the names of what a file may say of a goal, in the order of an MPS file.
var Attributes = [...]string{"Priority", "Weight", "AbsTol", "RelTol"}

// Set takes the attribute of a number.
func (r *Ranked) Set(attribute int, n written.Number) error {
	if math.IsInf(n.Value, 0) || attribute >= 2 && n.Value < 0 {
		return fmt.Errorf("%s cannot be %v", Attributes[attribute], n.Value)
	}
	if *[...]*float64{&r.Priority, &r.Weight.Value, &r.Absolute, &r.Relative}[attribute] = n.Value; attribute == 1 {
		r.Weight = n
	}
	return nil
}

// AttributesOf returns the attributes that give goal k of a model its place and its sense.
func AttributesOf(goals []Goal, k int) [len(Attributes)]float64 {
	g := goals[k]
	return [...]float64{float64(len(goals) - k), g.Sense.Sign() * goals[0].Sense.Sign(), g.Absolute, g.Relative}
}
