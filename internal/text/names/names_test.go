package names

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	table := NewTable()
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
