package certify_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/proof/certify"
	"github.com/lpabo/lpabo/lp"
)

func rats(text string) (v []*big.Rat) {
	for word := range strings.FieldsSeq(text) {
		r, _ := new(big.Rat).SetString(word)
		v = append(v, r)
	}
	return v
}

func optimum(objective, x, activity, y, z string) rational.Solution {
	return rational.Solution{
		Status: lp.Optimal, Objective: rats(objective)[0],
		Value: rats(x), Activity: rats(activity), Dual: rats(y), ReducedCost: rats(z),
	}
}

func farkas(y string) rational.Solution {
	return rational.Solution{Status: lp.Infeasible, RowRay: rats(y)}
}

func improving(x, activity, ray string) rational.Solution {
	return rational.Solution{Status: lp.Unbounded, Value: rats(x), Activity: rats(activity), ColRay: rats(ray)}
}

func TestEachConditionIsChecked(t *testing.T) {
	const (
		bounded    = "max| x + 0.1 y + 1|st| 3 x + y <= 1|end"
		infeasible = "min| x|st| x + y >= 3| x - y <= 1|bounds| y <= 0.5|end"
		unbounded  = "max| x|st| x - y <= 1|end"
	)
	for _, c := range []struct {
		model, fault string
		rational.Solution
	}{
		{bounded, "", optimum("4/3", "1/3 0", "1", "1/3", "0 -7/30")},
		{bounded, "objective", optimum("1/3", "1/3 0", "1", "1/3", "0 -7/30")},
		{bounded, "activity", optimum("4/3", "1/3 0", "0", "1/3", "0 -7/30")},
		{bounded, "reduced cost", optimum("4/3", "1/3 0", "1", "1/3", "0 -1/5")},
		{bounded, "outside", optimum("2", "1 0", "3", "1/3", "0 -7/30")},
		{bounded, "outside", optimum("2", "1 -2", "1", "1/3", "0 -7/30")},
		{bounded, "points at", optimum("1", "0 0", "0", "1/3", "0 -7/30")},
		{bounded, "points at", optimum("11/10", "0 1", "1", "1/10", "7/10 0")},
		{bounded, "lacks", optimum("4/3", "1/3 0", "1", "", "0 -7/30")},
		{bounded, "not positive", farkas("-1")},
		{bounded, "toward a bound", improving("0 0", "0", "1 0")},
		{infeasible, "", farkas("1 -1")},
		{infeasible, "infinite bound", farkas("1 0")},
		{infeasible, "infinite bound", farkas("-1 1")},
		{infeasible, "not positive", farkas("0 0")},
		{"min| x|bounds| 2 <= x <= 1|end", "", farkas("")},
		{unbounded, "", improving("0 0", "0", "1 1")},
		{unbounded, "outside", improving("2 0", "2", "1 1")},
		{unbounded, "does not improve", improving("0 0", "0", "0 1")},
	} {
		m, _ := rational.Of(lptest.Parse(t, c.model))
		err := certify.Check(t.Context(), m, &c.Solution)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s, %v: got %v, want %q", c.model, c.Solution, err, c.fault)
		}
	}
}
