package pipeline

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/lp"
)

// binPacking has identical bins, and items of which many exclude each other.
func binPacking(t *testing.T, random *rand.Rand, items int) *lp.Model {
	var b lp.Builder
	binary := func(cost float64) lp.Var {
		v := b.AddVar("", cost, 0, 1)
		b.SetInteger(v, true)
		return v
	}
	loads := make([][]lp.Term, items*3/4)
	for bin := range loads {
		loads[bin] = []lp.Term{binary(1).Times(-100)}
	}
	for range items {
		var places []lp.Term
		weight := float64(20 + random.IntN(55))
		for bin := range loads {
			x := binary(0)
			places, loads[bin] = append(places, x.Times(1)), append(loads[bin], x.Times(weight))
		}
		b.AddConstraint("", 1, 1, places...)
	}
	for _, load := range loads {
		b.AddConstraint("", math.Inf(-1), 0, load...)
	}
	return built(t, &b)
}

// Branching does not move the bound of a bin packing, and cuts do only after many rounds.
func TestLaterCutsProveABinPacking(t *testing.T) {
	const mostNodes = 4000
	m := binPacking(t, rand.New(rand.NewPCG(2, 8)), 36)
	one := searchWith(t, m, 1, searchOptions{NodeLimit: mostNodes})
	if two := searchWith(t, m, 2, searchOptions{NodeLimit: mostNodes}); *one.Search != *two.Search {
		t.Errorf("%+v on one thread, and %+v on two", one.Search, two.Search)
	}
	without := searchWith(t, m, 2, searchOptions{NodeLimit: mostNodes, without: part.TreeCuts | part.Recutting})
	if one.Status != lp.Optimal || without.Status != lp.Limit || without.Objective < one.Objective {
		t.Errorf("it is %s with %+v, and %s without those cuts", one.Status, one.Search, without.Status)
	}
}
