package nl_test

import (
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/nl"
	"github.com/lpabo/lpabo/lp"
)

// readExpressions reads a model of two columns and a row, with a line break for each "|". integers is the
// header's line that counts those.
func readExpressions(integers, segments string) (*lp.Model, error) {
	head := "g3 1 1 0| 2 1 1 0 0| 0 1| 0 0| 0 2 0| 0 0 0 1| " + integers + "| 1 1| 0 0| 0 0 0 0 0|"
	text, err := input.Open(strings.NewReader(strings.ReplaceAll(
		head+segments+"|r|1 4|b|2 0|2 0|J0 1|0 1|G0 1|1 10|", "|", "\n")))
	if err != nil {
		return nil, err
	}
	m, _, err := nl.Read(text)
	return m, err
}

func TestExpressionsAreMultipliedOut(t *testing.T) {
	for segments, want := range map[string]string{
		"O0 0|o5|o1|v0|o0|v1|n3|n2":                   "-6 a + 16 b + 9 + a^2 - 2 a*b + b^2|st|a <= 4",
		"O0 0|o54|3|o2|o2|n2|v0|v1|o16|o77|v1|n1":     "0 a + 10 b + 1 + 2 a*b - b^2|st|a <= 4",
		"O0 0|o3|o76|v0|n2|o5|n2|n2":                  "0 a + 10 b + 0.25 a^2|st|a <= 4",
		"V2 1 0|0 2|o0|v1|n1|C0|v2|O0 0|o2|v2|v0":     "a + 10 b + 2 a^2 + a*b|st|3 a + b <= 3",
		"C0|o1|o2|v0|v1|o2|v1|v0|O0 0|o5|o5|v0|n1|n2": "0 a + 10 b + a^2|st|a <= 4",
	} {
		m, err := readExpressions("0 0 0 0 0", segments)
		if err != nil || m.IsInteger() {
			t.Errorf("%s: %v", segments, err)
		} else if !lptest.Same(m, lptest.Parse(t, "min|"+want+"|end")) {
			t.Errorf("%s gives\n%s", segments, lptest.Format(m))
		}
	}
}

func TestIntegersAmongTheNonlinearColumns(t *testing.T) {
	if m, err := readExpressions("0 0 0 0 1", "O0 0|o2|v0|v1"); err != nil || m.Integer[0] || !m.Integer[1] {
		t.Errorf("%v, %v", m, err)
	}
}

func TestExpressionsThatAreRefused(t *testing.T) {
	for segments, want := range map[string]string{
		"C0|o2|v0|v1": "quadratic terms in rows", "O0 0|o5|v0|n3": "nonlinear", "O0 0|o2|v0|o2|v0|v1": "nonlinear",
		"O0 0|o3|n1|v0": "nonlinear", "O0 0|o44|v0": "nonlinear", "O0 0|v2": "neither a column nor defined",
		"V1 0 0|n1": "cannot be defined", "O0 0|o3|o77|v0|n0": "divided by 0",
		"O0 0|" + strings.Repeat("o16|", 100_001) + "v0": "nested deeper",
	} {
		if _, err := readExpressions("0 0 0 0 0", segments); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", segments, err, want)
		}
	}
}
