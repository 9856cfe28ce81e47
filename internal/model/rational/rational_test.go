package rational_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

func read(t *testing.T, entry string) *lp.Model {
	t.Helper()
	m, _, err := mps.Read(strings.NewReader("ROWS\n N obj\n G r\nCOLUMNS\n x obj 1/3 r " + entry +
		"\nRHS\n RHS r 0.1 obj 2/7\nRANGES\n RNG r 0.2\nBOUNDS\n UP BND x 1e20\nENDATA\n"))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestModelIsAsWritten(t *testing.T) {
	m := read(t, "0.30000000000000001")
	for _, want := range []string{"1/3", "1/4"} {
		r, err := rational.Of(m)
		want = "-2/7 [" + want + "] 30000000000000001/100000000000000000 [0/1 1/10] [<nil> 3/10]"
		if got := fmt.Sprint(r.Offset, r.Cost, r.Columns[0][0].Value, r.Lower, r.Upper); err != nil || got != want {
			t.Errorf("got %s, %v", got, err)
		}
		m.Cost[0] = 0.25
	}
}

func TestEntriesBeyondFloat64(t *testing.T) {
	if r, err := rational.Of(read(t, "1e-400")); err != nil || len(r.Columns[0]) != 1 {
		t.Errorf("the entry is lost: %v", err)
	}
	if _, err := rational.Of(read(t, "1e-40000000")); err == nil {
		t.Error("an absurd number is taken")
	}
}
