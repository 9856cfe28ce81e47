package mps_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

func readQuadratic(sections string) (*lp.Model, []string, error) {
	const linear = "NAME|ROWS| N risk| L r|COLUMNS| a risk -3 r 1| b r 1|"
	return mps.Read(strings.NewReader(strings.ReplaceAll(linear+sections, "|", "\n")))
}

func TestEachSectionOfQ(t *testing.T) {
	want := lptest.Parse(t, "min|-3 a + 2 a^2 + a * b + b^2|st|a + b <= 0|end")
	for sections, warnings := range map[string]int{
		"QUADOBJ| a a 4| a b 1| b b 2|ENDATA":                          0,
		"QUADOBJ| b b 2 a 1| a a 4|BOUNDS|ENDATA|":                     0,
		"QMATRIX| a a 4| a b 1| b a 1| b b 2|ENDATA":                   0,
		"QMATRIX| a a 4| a b 2| b b 2|ENDATA":                          1,
		"QSECTION risk| a a 4| b a 1| b b 2|ENDATA":                    0,
		"QSECTION| a a 4| a b 1| b a 1| b b 2|ENDATA":                  0,
		"ENDATA|NAME again|QUADOBJ| a a 4| a b 1| b b 2|ENDATA|remark": 0,
		"QUADOBJ| a a 4| a b 1| b b 2|ENDATA|ROWS|QUADOBJ| a a 9":      0,
	} {
		if m, got, err := readQuadratic(sections); err != nil || len(got) != warnings || !lptest.Same(m, want) {
			t.Errorf("%s: %v, %v", sections, got, err)
		}
	}
}

func TestFaultsOfQ(t *testing.T) {
	for sections, want := range map[string]string{
		"QUADOBJ| a b 1| b a 1|ENDATA":      `line 10: the quadratic term of "a" and "b" is given in both orders`,
		"QMATRIX| a a 1| a a 1|ENDATA":      "line 10: the quadratic term of \"a\" and \"a\" is given twice",
		"QUADOBJ| a c 1|ENDATA":             `line 9: a quadratic term has the column "c"`,
		"QUADOBJ| a 1|ENDATA":               "two columns and a number",
		"QUADOBJ| a a inf|ENDATA":           "finite",
		"QUADOBJ| a a 1,5|ENDATA":           `"1,5"`,
		"QSECTION r| a a 1|ENDATA":          "quadratic terms in rows (QSECTION r)",
		"QSECTION s| a a 1|ENDATA":          "not in ROWS",
		"QUADOBJ| a a 1|QMATRIX|ENDATA":     "one section",
		"ENDATA|NAME again|QUADOBJ| a a 1|": "cut short",
	} {
		if _, _, err := readQuadratic(sections); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", sections, err, want)
		}
	}
}

func TestQReadsBack(t *testing.T) {
	for seed := range 100 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		m := lptest.RandomQuadratic(random, 8)
		var text bytes.Buffer
		if _, err := mps.Write(&text, m); err != nil {
			t.Fatal(err)
		}
		if back, _, err := mps.Read(&text); err != nil || m.Q != nil && !mat.Equal(m.Q, back.Q) {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
