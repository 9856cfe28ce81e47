package proof

import (
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestImpliedBoxFollowsAChain(t *testing.T) {
	b := impliedBox(lptest.Parse(t, "min| a + b + c + d|st| c - 5 b <= 0| b - 5 a <= 0| a <= 0| d - c <= 7|end"))
	for k, want := range []float64{0, 0, 0, 7} {
		if b.lower[k] != 0 || !lptest.Near(b.upper[k], want, 1e-12) {
			t.Errorf("column %d lies in [%v, %v], want [0, %v]", k, b.lower[k], b.upper[k], want)
		}
	}
}

func TestImpliedBoxHoldsEveryFeasiblePoint(t *testing.T) {
	for seed := range uint64(200) {
		m, _ := lptest.Planted(rand.New(rand.NewPCG(seed, 3)), 6, false)
		b := impliedBox(m)
		m.Offset = 0
		for k := range m.Cost {
			clear(m.Cost)
			m.Cost[k] = 1
			for m.Sense = range lp.Sense(2) {
				end := [...]float64{lp.Minimize: b.lower[k], lp.Maximize: b.upper[k]}[m.Sense]
				truth := lptest.Exactly(m).Solve()
				if truth.Status == lp.Unbounded {
					truth.Optimum = -m.Sense.Sign() * 1e300
				}
				if m.Sense.Sign()*(truth.Optimum-end) < 0 {
					t.Errorf("seed %d: column %d reaches %v, beyond %v", seed, k, truth.Optimum, end)
				}
			}
		}
	}
}
