package reduce_test

import (
	"math"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/branch/constraint"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// That no rule loses the optimum is tested with the whole search. Here each must do its work.
func TestEachRule(t *testing.T) {
	const busy = " k: 3 a + 4 b + 5 c + 6 d <= 11| l: 6 a + 5 b + 4 c + 2 d <= 12|"
	const objective, binary = "max| 2 a + 3 b + 4 c + 5 d", "binary| a b c d|"
	core := lp.Size{Rows: 2, Columns: 4, Nonzeros: 8}
	for name, c := range map[string]struct {
		text string
		want lp.Size
	}{
		"nothing":       {"|st|" + busy + binary, core},
		"dual fixing":   {" - e|st|" + busy + " a + e <= 1|" + binary + " e|", core},
		"doubleton":     {" + e|st|" + busy + " e - 2 a = 1|" + binary, core},
		"parallel rows": {"|st|" + busy + " 6 a + 8 b + 10 c + 12 d >= 14|" + binary, core},
		"probing":       {" + x + y|st|" + busy + " x + y - 2 a = 0|bounds| x <= 1| y <= 1|" + binary, core},
		"divisibility":  {"|st| 2 a + 4 b - 6 c + 2 d = 1|" + binary, lp.Size{Rows: -1}},
		"cliques": {
			" + e + 2 f + 3 g|st| e + f <= 1| f + g <= 1| e + g <= 1| 2 a + 3 b + 2 c + 3 d + e + 2 f + 3 g <= 8|" +
				busy + binary + " e f g|",
			lp.Size{Rows: 4, Columns: 7, Nonzeros: 18},
		},
	} {
		p := constraint.Formulate(units.AsGiven(lptest.Parse(t, objective+c.text+"end")), true).Problem
		got := lp.Size{Rows: -1}
		if r := reduce.Run(t.Context(), p, reduce.Options{Cutoff: math.Inf(1), Probing: 1e4}); r.Problem != nil {
			got = r.Problem.Size()
		}
		if got != c.want {
			t.Errorf("%s leaves %+v", name, got)
		}
	}
}

func TestABigMShrinksToWhatItsColumnNeeds(t *testing.T) {
	m := lptest.Parse(t, "min| 9 y - 2 x - 3 w|st| x + w - 1000000 y <= 0|bounds| x <= 4| w <= 3|general| y|end")
	m.ColUpper[0] = 1
	p := constraint.Formulate(units.AsGiven(m), true).Problem
	r := reduce.Run(t.Context(), p, reduce.Options{Cutoff: math.Inf(1)})
	if row := r.Problem.Rows[0]; row.Activity([]float64{1, 4, 3}) != row.Upper {
		t.Errorf("the row is %+v", row)
	}
}
