package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/proof/certify"
	"github.com/lpabo/lpabo/lp"
)

// exactFile checks a file in fractions. Package certify checks its proof. The file is
// then written again from that proof, and must say nothing else.
func exactFile(ctx context.Context, m *lp.Model, file *report.Solution, e *api.Exact) (v verdict) {
	model, err := rational.Of(m)
	if err != nil {
		return verdict{Fault: err}
	}
	v.Status, v.Exact = file.Status, e
	v.Lines = [][2]string{{"Arithmetic", "rational, with no tolerance"}}
	v.Fault = certify.Check(ctx, model, &rational.Solution{
		Status: file.Status, Objective: e.Objective, Value: e.Value, ReducedCost: e.ReducedCost,
		Activity: e.Activity, Dual: e.Dual, RowRay: e.RowRay, ColRay: e.ColRay,
	})
	if v.Fault != nil {
		return v
	}
	v.Fault = v.readClaims(model, file)
	if v.Fault != nil {
		return v
	}
	want := report.NewSolution(report.New(m, &v.Result, 0), m, &v.Result)
	v.Fault = sameClaims(m, file, want)
	if want.ObjectiveExact != nil {
		v.Lines = append(v.Lines, [2]string{"Objective", want.ShownObjective()})
	}
	left := append(unchecked(file), "bound_ray", "that the basis is independent")
	v.Lines = append(v.Lines, [2]string{"Not checked", strings.Join(left, ", ")})
	return v
}

// readClaims completes the result that a file with a valid proof stands for.
func (v *verdict) readClaims(m *rational.Model, file *report.Solution) error {
	e, nan := v.Exact, math.NaN()
	vectors := [...][]*big.Rat{e.Value, e.ReducedCost, e.Activity, e.Dual, e.RowRay, e.ColRay}
	if slices.ContainsFunc(vectors[:], func(v []*big.Rat) bool { return slices.Contains(v, nil) }) ||
		v.Status != lp.Optimal && (e.Objective != nil || e.Dual != nil || e.ReducedCost != nil) {
		return errors.New("the file has fractions that do not belong to its status")
	}
	v.Value, v.ReducedCost, v.ColRay = rational.Round(e.Value), rational.Round(e.ReducedCost), rational.Round(e.ColRay)
	v.Activity, v.Dual, v.RowRay = rational.Round(e.Activity), rational.Round(e.Dual), rational.Round(e.RowRay)
	v.Objective = nan
	if v.Status != lp.Optimal {
		return v.readConflict(m.Rounded, file.Conflict)
	}
	v.Objective, _ = e.Objective.Float64()
	var words []string
	for _, c := range file.Columns {
		words = append(words, c.Basis)
		readRange(c.Range, &v.CostRange, &e.CostRange)
	}
	for _, r := range file.Rows {
		words = append(words, r.Basis)
		readRange(r.Range, &v.SideRange, &e.SideRange)
	}
	if !file.Vertex && strings.Join(words, "") == "" {
		return nil
	}
	return v.readBasis(m, words)
}

func readRange(r *report.Range, plain *[]lp.Interval, exact *[]api.ExactInterval) {
	if r == nil {
		*plain, *exact = append(*plain, lp.Interval{Lower: math.NaN()}), append(*exact, api.ExactInterval{})
		return
	}
	*plain = append(*plain, lp.Interval{Lower: math.Inf(-1), Upper: math.Inf(1)})
	*exact = append(*exact, api.ExactInterval{Lower: r.LowerExact.Rat(), Upper: r.UpperExact.Rat()})
}

func (v *verdict) readConflict(m *lp.Model, c *report.Conflict) error {
	if c == nil {
		return nil
	}
	places := map[[2]string]lp.Place{}
	for j := range m.Cost {
		places[[2]string{"column", m.ColName(j)}] = lp.Place{Index: j}
	}
	for i := range m.RowLower {
		places[[2]string{"row", m.RowName(i)}] = lp.Place{Row: true, Index: i}
	}
	for _, member := range c.Members {
		at, found := places[[2]string{member.Kind, member.Name}]
		if !found {
			return fmt.Errorf("the conflict names the %s %q, which the model lacks", member.Kind, member.Name)
		}
		v.Conflict = append(v.Conflict, api.Limit{Place: at, Upper: member.Side == "upper"})
	}
	return nil
}

func (v *verdict) readBasis(m *rational.Model, words []string) error {
	e, basic, states := v.Exact, 0, make([]lp.Basis, len(words))
	values, multipliers := slices.Concat(e.Value, e.Activity), slices.Concat(e.ReducedCost, e.Dual)
	for k, word := range words {
		isAt := func(bound *big.Rat) bool { return bound != nil && bound.Cmp(values[k]) == 0 }
		switch {
		case word == lp.Basic.String() && multipliers[k].Sign() == 0:
			basic++
		case word == lp.AtLower.String() && isAt(m.Lower[k]):
			states[k] = lp.AtLower
		case word == lp.AtUpper.String() && isAt(m.Upper[k]):
			states[k] = lp.AtUpper
		case word == lp.Free.String() && m.Lower[k] == nil && m.Upper[k] == nil && values[k].Sign() == 0:
			states[k] = lp.Free
		default:
			return contradictedBasis(m.Rounded, m.Place(k), word)
		}
	}
	v.ColBasis, v.RowBasis = states[:len(m.Cost)], states[len(m.Cost):]
	return countBasic(basic, len(v.RowBasis))
}

// sameClaims compares a file with what it should be. A field that is absent claims nothing.
func sameClaims(m *lp.Model, file, want *report.Solution) error {
	err := samePairs("the model",
		[]report.Pair{{Field: "objective", Plain: file.Objective, Exact: file.ObjectiveExact}},
		[]report.Pair{{Plain: want.Objective, Exact: want.ObjectiveExact}})
	for j := 0; j < len(want.Columns) && err == nil; j++ {
		err = samePairs(m.Describe(lp.Place{Index: j}), file.Columns[j].Pairs(), want.Columns[j].Pairs())
	}
	for i := 0; i < len(want.Rows) && err == nil; i++ {
		name := m.Describe(lp.Place{Row: true, Index: i})
		err = cmp.Or(samePairs(name, file.Rows[i].Pairs(), want.Rows[i].Pairs()),
			sameFlag("whether "+name+" is binding", file.Rows[i].Binding, want.Rows[i].Binding))
	}
	for k := 0; want.Conflict != nil && k < len(want.Conflict.Members) && err == nil; k++ {
		claim, limit := file.Conflict.Members[k], want.Conflict.Members[k]
		err = samePairs("the conflict", []report.Pair{{Field: "value", Plain: claim.Value, Exact: claim.ValueExact}},
			[]report.Pair{{Plain: limit.Value, Exact: limit.ValueExact}})
	}
	return cmp.Or(err, sameSize(m, file),
		sameFlag("whether its vertex is degenerate", file.Degenerate, want.Degenerate),
		sameFlag("whether other optima are possible", file.OtherOptima, want.OtherOptima))
}

func samePairs(owner string, claims, want []report.Pair) error {
	for k, claim := range claims {
		switch exact := want[k].Exact; {
		case claim.Exact != nil && (exact == nil || claim.Exact != exact && claim.Exact.Rat().Cmp(exact.Rat()) != 0):
			return fmt.Errorf("the %s_exact of %s does not follow from the proof", claim.Field, owner)
		case claim.Plain.Finite() && claim.Plain != want[k].Plain:
			return fmt.Errorf("the %s of %s is %v, which is not the rounding of its fraction",
				claim.Field, owner, claim.Plain)
		}
	}
	return nil
}

func sameFlag(what string, claim, want *bool) error {
	if claim != nil && (want == nil || *claim != *want) {
		return errors.New("the file is wrong about " + what)
	}
	return nil
}
