package lpformat_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/rational"
)

func TestNamesAsProgramsWriteThem(t *testing.T) {
	for _, name := range []string{
		"p[2024-01-01]", "ship(A-B)", "x[-1]", "(a)", "(85)", "x[New York]", "f(a)(b+c)", "x{a:b}",
		"x[a,-1]_y", "arc(a->b)",
		"x(1", "a)", "#1", "!a", "x,", "and", "urs", "is", "title", "lazy", "gen", "bin", "binary", "bounds", "end",
	} {
		file := "min| obj: + 2 X|st| X: + 1 X >= 1|bounds| 0 <= X <= 9|general|  X|end"
		m, warnings, err := read(strings.ReplaceAll(file, "X", name))
		if name == "x," { // which a list would take apart
			m, warnings, err = read("min| obj: + 2 x, + 0|st| x,: + 1 x, >= 1|bounds| 0 <= x, <= 9|general|  x,|end")
		}
		if err != nil || warnings != nil && name != "bounds" && name[0] > '#' ||
			numbers(m) != "minimize 0 [2] [[1]] [1] [+Inf] [0] [9]" ||
			m.ColNames[0] != name || m.RowNames[0] != name || m.Integer == nil {
			t.Errorf("%s: %+v, %q, %v", name, m, warnings, err)
		}
	}
}

func TestSpellings(t *testing.T) {
	const (
		head  = "max| 3 x + 2 y|st|"
		plain = head + " x + y <= 4| x - 2 y >= -1|"
	)
	for _, c := range []struct{ file, want, warning string }{
		{"Max Z = 3x + 2y|s.t. x + y <= 4, x + 1 >= 2y|x, y >= 0|end", plain, ""},
		{"Maximize profit: z = x*3 + y * 4 / 2 subject to x + y <= 4 and x >= 2 y - 1 end", plain, ""},
		{
			"max. 3x + 2y,|subject to:| 4 >= x + y,| x - y >= y - 1,| x >= 0, y >= 0|end",
			plain + " x >= 0| y >= 0|", "",
		},
		{"# a|// b|! c|/* d|e */ max 3x/**/ + 2y #profit|st ##|x + y <= 4 #wood|x - 2y >= -1//f|!g h|end", plain, ""},
		{"TITLE A [B]|MAX 3 x + 2 y|SUBJECT TO|  2) x + y < 4|  MIX)x - 2 y > -1|END", plain, ""},
		{head + "first:| x + y <= 4|end:| x - 2 y >= -1|end:", plain, ""},
		{head + "(85): x + y <= 4|Lazy Constraints| x - 2 y >= -1|User Cuts|end", plain, "taken as lazy rows"},
		{head + " 1/2 x + ½y + (1/4)x + 1¼y + 1 / 4 x <= 3/2|end", head + " x + 1.75 y <= 1.5|", ""},
		{head + " e: 0 >= -5| -x + y <= 2|end", head + " 0 x >= -5| -x + y <= 2|", ""},
		{head + " x <= y| -x + y <= 2|end", head + " x - y <= 0| -x + y <= 2|", ""},
		{head + " r: 1 <= x| - y| <= 2|end", head + " 1 <= x - y <= 2|", ""},
		{head + " 1 <= x| - y <= 2|end", head + " 1 <= x - y <= 2|", "goes on with the range"},
		{head + " x urs| y unrestricted in sign|end", head + "bounds| x free| y free|", ""},
		{head + " x, y are free|end", head + "bounds| x free| y free|", ""},
		{head + " free x, y|end", head + "bounds| x free| y free|", ""},
		{head + " x, y >= -2| x , y <= 5| x, y >= -3|end", head + "bounds| -2 <= x <= 5| -2 <= y <= 5|", ""},
		{head + " x, y <= 0|end", head + "bounds| -inf <= x <= 0| -inf <= y <= 0|", ""},
		{head + " 1 <= x, y|end", head + "bounds| x >= 1| y >= 1|", ""},
		{head + " 1 <= x, y <= 2|end", head + "bounds| 1 <= x <= 2| 1 <= y <= 2|", "both bounds"},
		{head + " 1 <= x, 2 <= y|end", head + " x >= 1| y >= 2|", ""},
		{head + "bounds| x, y <= 4| 1 <= x, 2 <= y|end", head + "bounds| 1 <= x <= 4| 2 <= y <= 4|", ""},
		{head + "Generals:| x, y|end", head + "general| x y|", ""},
		{
			head + "END|FREE x|SUB x 5|[junk|SLB y -2.5|GIN y",
			head + "bounds| -inf <= x <= 5| y >= -2.5|general| y|", "ignored",
		},
		{head + "END|INT 1|free text follows", head + "binary| x|", "ignored"},
		{"max| gen|st| gen <= 1|general| gen|end", "max| x|st| x <= 1|general| x|", ""},
		{"max| x + bin|general|  x|bin|  bin|end", "max| x + y|general| x|binary| y|", ""},
		{head + " x <= -1|end", head + " r: x <= -1|", "does not lift"},
		{head + "Bounds:| x <= 1|end", head + " x <= 1|", "leave out the colon"},
		{head + " x <= s|end", head + " x - s <= 0|", "only on the right"},
		{head + " 1e19 x <= 2e20|end", head + " 1e19 x <= inf|", "taken as infinite"},
		{head + " 1e5 x <= 1e30|end", head + " 1e5 x <= inf|", ""},
		{head + `\* constant term = 7 *\|end`, "max| 3 x + 2 y + 7|st|", `"7": GLPK gives`},
	} {
		file := c.file
		m, warnings, err := read(file)
		if err != nil {
			t.Errorf("%s: %v", file, err)
		} else if !lptest.Same(m, lptest.Parse(t, c.want+"end")) || (c.warning == "") != (warnings == nil) ||
			len(warnings) > 1 || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: %s, warnings %q", file, numbers(m), warnings)
		}
	}
}

func TestSlipsAreToldUnlessAProgramWroteThem(t *testing.T) {
	for row, want := range map[string]string{
		"x1/2 <= 4": `"1/2 x1"`, "x1,e1 >= 2": `"x1, e1"`, "X1 <= 4": `"x1"`, "x1 + 3e1 <= 4": `"3 e1"`,
		"e1 + x1; <= 4": `"x1"`, "x1/e1 <= 1": "quotient", "x1² <= 1": "power", "#2x1 <= 4": "a comment",
		"2 (x1) <= 4": `"x1"`,
	} {
		file := "min| x1 + e1|st| r:| " + row + "|end"
		if _, warnings, err := read(file); err != nil || len(warnings) != 1 ||
			!strings.HasPrefix(warnings[0], "line 5: ") || !strings.Contains(warnings[0], want) {
			t.Errorf("%s: %q, %v", row, warnings, err)
		}
		if _, warnings, err := read(`\* Source Pyomo model name=unknown *\|` + file); err != nil || warnings != nil {
			t.Errorf("%s, from a program: %q, %v", row, warnings, err)
		}
	}
	_, warnings, _ := read("min| e + e30 + x[1,2] + x[1]|st| 3e1 e <= 1e-05| e >= -1e30 + e30|end")
	if warnings != nil {
		t.Errorf("got %q", warnings)
	}
}

func TestNumbersAreKeptAsWritten(t *testing.T) {
	m, err := rational.Of(lptest.Parse(t,
		"min| 1/3 x + ⅙ x + 0.1 + 0.2|st| 0.1 x + 0.2 x + 0.1 >= 0.4 - 1/7 x|bounds| x <= 2/3|end"))
	const want = "3/10 [1/2] 31/70 [0/1 3/10] [2/3 <nil>]"
	if got := fmt.Sprint(m.Offset, m.Cost, m.Columns[0][0].Value, m.Lower, m.Upper); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestOpenBracketsOfProgramsJoinNothing(t *testing.T) {
	m, warnings, err := read(`\* Problem: p *\|min| obj: + A(_0 + 2 A)_0|st| r: + A(_0 - A)_0 >= 1|end`)
	if err != nil || warnings != nil || strings.Join(m.ColNames, " ") != "A(_0 A)_0" {
		t.Errorf("%+v, %q, %v", m, warnings, err)
	}
}
