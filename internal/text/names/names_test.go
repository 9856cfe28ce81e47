package names

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	table := NewTable(nil)
	var want []string
	for k := range 5000 {
		name := strings.Repeat("x", k%13) + strconv.Itoa(k)
		if id, added := table.Add([]byte(name + "tail")[:len(name)]); id != k || !added {
			t.Fatalf("%s got %d, %v", name, id, added)
		}
		want = append(want, name)
	}
	for k, name := range want {
		if id, added := table.Add([]byte(name)); id != k || added || table.Find([]byte(name+"\x00")) != -1 {
			t.Fatalf("%s is now %d", name, id)
		}
	}
	if !slices.Equal(table.Strings(), want) {
		t.Error("the names changed")
	}
}

func TestNumberedNamesAgreeWithAMap(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		table, want := NewTable(nil), map[string]int{}
		for range 12 {
			stem := []string{"", "c", "c0", "c1", "row_", "1234567"}[random.IntN(6)]
			first, digits := random.IntN(1200), random.IntN(5)
			for k := range 1 << random.IntN(12) {
				name := fmt.Sprintf("%s%0*d", stem, digits, first+k)
				id, known := want[name]
				if !known {
					id = -1
				}
				if got := table.Find([]byte(name)); got != id {
					t.Fatalf("seed %d: %s was found as %d, not %d", seed, name, got, id)
				}
				got, added := table.Add([]byte(name))
				if added == known || known && got != id || added && got != len(want) {
					t.Fatalf("seed %d: %s was added as %d, %v", seed, name, got, added)
				}
				want[name] = got
			}
		}
	}
}

func TestLegalKeepsNamesApart(t *testing.T) {
	given := []string{"a b", "a_b", "a_b_1", "a_b"}
	got, changed := Legal(len(given), func(k int) string { return given[k] }, strings.NewReplacer(" ", "_").Replace)
	if want := []string{"a_b_1_1", "a_b", "a_b_1", "a_b_4"}; !slices.Equal(got, want) || changed != 2 {
		t.Errorf("got %q, %d changed", got, changed)
	}
}

func TestPrintable(t *testing.T) {
	if got := Printable("é \x1b[2J\u009b\u202e"); got != `é \x1b[2J\u009b\u202e` {
		t.Errorf("got %q", got)
	}
}
