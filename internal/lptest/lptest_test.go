package lptest

import (
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/lp"
)

// The oracle and the generator check each other.
func TestExactFindsPlantedOptima(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range uint64(300) {
		m, planted := Planted(rand.New(rand.NewPCG(seed, 2)), 8, true)
		if answer := Exactly(m).Solve(); answer.Status != lp.Optimal || answer.Optimum != planted {
			t.Fatalf("seed %d: %+v, but %v was planted", seed, answer, planted)
		}
		m = Random(rand.New(rand.NewPCG(seed, 3)), 8)
		if _, crossed := m.Crossed(); !crossed {
			seen[Exactly(m).Solve().Status]++
		}
	}
	if min(seen[lp.Optimal], seen[lp.Infeasible], seen[lp.Unbounded]) < 20 {
		t.Errorf("the random models have the statuses %v", seen)
	}
}

func TestAwkwardPairsStraddleTheBorders(t *testing.T) {
	straddled := map[lp.Status]int{}
	for seed := uint64(0); seed < 1000; seed += 2 {
		a, b := NewAwkward(seed, 5).Solve().Status, NewAwkward(seed+1, 5).Solve().Status
		if a != lp.Optimal && b == lp.Optimal {
			straddled[a]++
		} else if a == lp.Optimal && b != lp.Optimal {
			straddled[b]++
		}
	}
	if min(straddled[lp.Infeasible], straddled[lp.Unbounded]) < 10 {
		t.Errorf("got %v", straddled)
	}
}
