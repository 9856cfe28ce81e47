package lpsolve_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/lpsolve"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
)

func read(file string) (*lp.Model, []string, error) {
	return lpformat.Read(strings.NewReader(strings.ReplaceAll(file, "|", "\n")))
}

func TestStatements(t *testing.T) {
	const head, same = "min: x + y;|", "min| x + y|st|"
	for file, c := range map[string]struct{ want, warning string }{
		"/* a; */ MAX : 3x + 2 * y + 5 - 1; // b|c: x + y <= 4;": {"max| 3 x + 2 y + 4|st| x + y <= 4|", ""},
		"3x + 2y; x + y <= 4;":                                {"max| 3 x + 2 y|st| x + y <= 4|", "is maximised"},
		"min: ; c: 0 >= -1;":                                  {"min|st| 0 >= -1|", ""},
		head + "3 x 2 y - -1 >= 2 x - y + 4;":                 {same + " x + 3 y >= 3|", ""},
		head + "3 x y >= 1;":                                  {same + " 3 x + y >= 1|", "without a sign"},
		head + "3 >= x + y; -5 <= x - y + 1 <= 5;":            {same + " x + y <= 3| -6 <= x - y <= 4|", ""},
		head + "a: 5 >= x + y >= 1; x - y < 2; R2: > -2;":     {same + " 1 <= x + y <= 5| -2 <= x - y <= 2|", ""},
		head + "x + y >= 1; b: x - y >= 0; b: <= 6;":          {same + " x + y >= 1| 0 <= x - y <= 6|", ""},
		head + "b: x >= 2; y + y >= 1; 0 x >= -1;":            {same + " x >= 2| 2 y >= 1| 0 x >= -1|", ""},
		head + "b: x >= 2; b: y >= 1;":                        {same + " x >= 2| y >= 1|", "an earlier row"},
		head + "2 x >= 1; -x >= -7; 3 + y = 1;":               {same + "bounds| 0.5 <= x <= 7| y = -2|", ""},
		head + "x >= -2; x >= -5; y <= 4; y <= 9;":            {same + "bounds| x >= -2| y <= 4|", ""},
		head + "x >= -1e30; -Inf <= y <= +Inf;":               {same + "bounds| x free| y free|", ""},
		head + "x <= -3;":                                     {same + "bounds| x <= -3|", "lower bound at 0"},
		head + "free x; int y;":                               {same + "bounds| x free|general| y|", ""},
		head + "x <= 5; bin x, y;":                            {same + "binary| x y|", "wider"},
		head + "int z; sec;":                                  {same, "is ignored"},
		"min: int + inf + x[1].a; free >= 2;":                 {"min| a + b + c + 0 d|bounds| d >= 2|", ""},
		"min: x" + strings.Repeat(" + 0 x", 50_000) + " + y;": {same, ""},
	} {
		m, warnings, err := read(file)
		if err != nil {
			t.Errorf("%.80s: %v", file, err)
		} else if !lptest.Same(m, lptest.Parse(t, c.want+"end")) || (c.warning == "") != (warnings == nil) ||
			!strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%.80s: warnings %q, and\n%s", file, warnings, lptest.Format(m))
		}
	}
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	for statements, want := range map[string]string{
		"x + y <= 4":              "the file ends where a semicolon",
		"x + y <= 4|c: x >= 1;":   "a semicolon is missing",
		"x + y <= 4|x - y >= 1;":  "only a range may have two relations",
		"1 <= x + y >= 0;":        "a range needs",
		"c: x + y >= 1; c: >= 2;": "a range needs",
		"c: <= 2;":                `no row above is named "c"`,
		"x + y >= ;":              `";" stands where a number`,
		"3 (x + y) >= 1;":         "lp_solve's language has no round brackets",
		"x * y >= 1;":             "only a coefficient",
		"1,5 x >= 1;":             `"1,5" has a decimal comma`,
		"# remark":                "in lp_solve's language, a comment",
		"x >= 1e30;":              "nothing can meet",
		"max: y;":                 "several objectives",
		"sos s: x:y;":             `"y" stands where a number`,
		"sos s: x:1, y:2 <= 3;":   "ordered sets of a type other",
		strings.Repeat("x", 5000): "a name is longer",
	} {
		if _, _, err := read("min: x;|" + statements); err == nil || !strings.HasPrefix(err.Error(), "line 2: "+want) {
			t.Errorf("%.80s: got %v, want %s", statements, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("/* a */ max: 3x+2*y-1;\nc: -1 <= x - y <= 2e1; d: x >= y; d: <= 4; // b\n" +
		"-2 x >= -Inf; y = 1/3;\nint x; free y;"))
	f.Fuzz(func(t *testing.T, file []byte) {
		text, err := input.Open(bytes.NewReader(file))
		if err != nil {
			return
		}
		if m, _, err := lpsolve.Read(text); err == nil && m.Validate() != nil {
			t.Fatal(m.Validate())
		}
	})
}
