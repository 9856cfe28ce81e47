package lpformat_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lpformat"
)

func TestSpellingsOfQ(t *testing.T) {
	want := mat.NewDense(2, 2, []float64{4, -1, -1, 2})
	for _, objective := range []string{
		"min|obj: 3 a + [ 4 a ^ 2 - 2 a * b + 2 b ^2 ] / 2",
		"min|[4a^2-2a*b+2b^2]/2+3a",
		"min|obj:|+3 a|+ [|+4 a ^ 2|-2 a * b|+2 b ^ 2|] / 2",
		"min|3 a + [ 4 a * a - a * b - b * a + 2 b^2.0 ]/ 2 + [ ] / 2",
		"min|3 a - 0.5 [ - 4 a^2 + 2 a * b ] + [ b^2 ]",
		"min|2 a^2 + 3 a - a * b + 2 b^2/2",
		"min|3 a + [ 4 a^2 - 2 a * b[1] + 2 b[1]^2] * 0.5",
		"\\ LP format - for model browsing. Use MPS format to capture full model detail.|" +
			"min|3 a + [ 4 a ^2 - 2 a * b-c + 2 b-c ^2 ] / 2",
	} {
		if m := lptest.Parse(t, objective+"|st|a <= 1|end"); m.Q == nil || !mat.Equal(m.Q, want) || m.Cost[0] != 3 {
			t.Errorf("%s gives\n%s", objective, lptest.Format(m))
		}
	}
}

func TestFaultsOfQ(t *testing.T) {
	for objective, want := range map[string]string{
		"[ a^2 + b ] / 2": "only squares and products", "[ a^2 + 1 ] / 2": "only squares and products",
		"a^3": "powers other than", "a^2 * b": "more than two variables", "(a - b)^2": "multiply it out",
		"[ a^2 / 2": "or ]", "[ a^2 ] / b": "a number", "[ [ a^2 ] ]": "inside another", "[ a^2 ] / 0": "divided by 0",
		"inf a^2": "infinite", "a|st|a + [ a^2 ] <= 1": "line 4: quadratic terms in rows",
		"a|st|a >= b^2": "line 4: quadratic terms in rows",
	} {
		text := strings.ReplaceAll("min|"+objective+"|st|end", "|", "\n")
		if _, _, err := lpformat.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", objective, err, want)
		}
	}
}

func TestQReadsBack(t *testing.T) {
	for seed := range 100 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		m := lptest.Disguise(lptest.RandomQuadratic(random, 8), random, lptest.UpTo30(random), false)
		if back := lptest.Parse(t, lptest.Format(m)); back.Validate() != nil || m.Q != nil && !mat.Equal(m.Q, back.Q) {
			t.Errorf("seed %d:\n%s", seed, lptest.Format(back))
		}
	}
}
