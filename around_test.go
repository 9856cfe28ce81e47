package lpabo_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
)

// A plain solve claims uniqueness from the vertex alone where it can, so that claim is tested as the command makes it.
func TestTheClaimOfUniquenessAgreesWithTheOracle(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	for seed := range cmp.Or(count, 300) {
		m, _ := lptest.Planted(rand.New(rand.NewPCG(uint64(seed), 3)), 6, false)
		for j := 0; j < len(m.Cost) && seed%2 == 0; j++ {
			m.Cost[j] /= 10 // so that a reduced cost of 0 is a sum that has rounding
		}
		r, exact := solve(t, m, lpabo.Options{Remarks: true}), lptest.InDecimals(m)
		if want := exact.HasOneOptimum(exact.Solve().Exact); r.Unique == nil || *r.Unique != want {
			t.Errorf("seed %d: want %v of\n%s", seed, want, lptest.Format(m))
		}
	}
}
