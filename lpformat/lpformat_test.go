package lpformat_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
)

// read takes "|" for a line break.
func read(text string) (*lp.Model, []string, error) {
	return lpformat.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")))
}

// numbers spells a model out without the writer's help.
func numbers(m *lp.Model) string {
	return fmt.Sprint(m.Sense, m.Offset, m.Cost, lptest.Dense(m), m.RowLower, m.RowUpper, m.ColLower, m.ColUpper)
}

func TestDialects(t *testing.T) {
	const plain = "maximize 0 [3 2] [[1 -1]] [-Inf] [4] [0 0] [+Inf +Inf]"
	for name, c := range map[string]struct{ file, want, warning string }{
		"plain":             {"Maximize| obj: 3 x + 2 y|Subject To| c: x - y <= 4|End", plain, ""},
		"short keywords":    {"MAX 3x+2y|S.T. x-y<4|END", plain, ""},
		"other keywords":    {"maximise:| 3 * x + 2 y|such that:| 1: x - y =< 4|end", plain, ""},
		"comments, breaks":  {`\ note|max \ x| 3| x +| 2 y|st| c:| x| - y| <=| 4 \ y|end`, plain, ""},
		"typeset":           {"max| 3 x + 2 y|st| x – y ≤ 4|end", plain, ""},
		"terms add":         {"max| x + 2 y + 2 x|st| 2 x - y - x + 3 <= 7|end", plain, ""},
		"signs multiply":    {"max| 3 x - -2 y|st| x + - y <= + 4|end", plain, ""},
		"names":             {"max| 3 inflow + 2 nano|st| bounds: inflow - nano <= 4|end", plain, ""},
		"odd names":         {"max| 3 x[1,2] + 2 e1|st| st: x[1,2] - e1 <= 4|end", plain, ""},
		"keywords as names": {"max| 3 end + 2 bin|st| end - bin <= 4|bounds| bin >= 0|end", plain, ""},
		"empty sections":    {"max| 3 x + 2 y|st| x - y <= 4|bounds|generals|semi-continuous|sos|end", plain, ""},
		"no End":            {"max| 3 x + 2 y|st| x - y <= 4", plain, "no End"},
		"long line": {
			"max| 3 x + 2 y" + strings.Repeat(" + 0 x", 50_000) + `\` + strings.Repeat("x",
				200_000) + "|st| x - y <= 4|end", plain, "",
		},
		"constant": {"min| 5 + 3e1 x - 1|end", "minimize 4 [30] [] [] [] [0] [+Inf]", ""},
		"empty objective": {
			"min| obj:|st| x => 1| -x = -2|end", "minimize 0 [0] [[1] [-1]] [1 -2] [+Inf -2] [0] [+Inf]", "",
		},
		"ranges": {
			"min|st| 2 <= x + 1 <= 9| r: -1 >= -x >= -inf|end",
			"minimize 0 [0] [[1] [-1]] [1 -Inf] [8 -1] [0] [+Inf]", "",
		},
		"empty row": {
			"min| x|st| a: 0 >= -3| b: >= 1|end", "minimize 0 [1] [[0] [0]] [-3 1] [+Inf +Inf] [0] [+Inf]", "",
		},
		"bounds": {
			"min| a + b + c + d + e|bounds| a free| -1e30 <= b <= 2| c = 3| 4 <= d| 5 >= e >= -Infinity|end",
			"minimize 0 [1 1 1 1 1] [] [] [] [-Inf -Inf 3 4 -Inf] [+Inf 2 3 +Inf 5]", "",
		},
		"negative upper": {"min| x|bounds| x <= -2|end", "minimize 0 [1] [] [] [] [0] [-2]", "lower bound at 0"},
		"unknown variable": {
			"min| x|bounds| X <= 2|end", "minimize 0 [1 0] [] [] [] [0 0] [+Inf 2]", "neither in the objective",
		},
		"binary": {"min| x + y|binary| x|general y|end", "minimize 0 [1 1] [] [] [] [0 0] [1 +Inf]", ""},
	} {
		m, warnings, err := read(c.file)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if numbers(m) != c.want || (c.warning == "") != (warnings == nil) ||
			!strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: %s, warnings %q", name, numbers(m), warnings)
		}
	}
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	const head = "min| x|st|"
	for file, want := range map[string]string{
		head + " x <= 2 y|end":                             `line 4: "y" is on the right`,
		head + " x 2 y <= 1|end":                           `line 4: "2" stands where +, -,`,
		head + " x + <= 1|end":                             `line 4: "<=" stands where a number or a variable`,
		head + " x <=|end":                                 `line 5: "end" stands where a number`,
		head + " x +":                                      "line 4: the file ends where",
		head + " 1 <= x >= 0|end":                          "line 4: a range needs",
		head + " x >= inf|end":                             "line 4: nothing can meet",
		head + " 1,5 x <= 1|end":                           `line 4: "1,5" has a decimal comma`,
		head + " x <= 0x10|end":                            `line 4: "x10" is on the right`,
		head + " x <= nan|end":                             `line 4: "nan" is not a number`,
		head + " inf x <= 1|end":                           `line 4: "x" has an infinite coefficient`,
		head + " x <= 4 hours|end":                         `line 4: "hours" is on the right, and nowhere else`,
		head + " x <= 4 (hours a day)|end":                 `line 4: "(hours a day)" is no name`,
		head + " x <= 4 x y|end":                           `line 4: "y" follows the row's right side`,
		head + " x <= y <= 4|end":                          "line 4: only a range may have two relations",
		head + " 0 <= x <= y|end":                          "line 4: only a range may have two relations",
		head + " x >= 0 integer|end":                       `line 4: "integer" names no variables`,
		head + " x, y >= 0 and integer|end":                `line 4: "integer" names no variables`,
		head + " x != 1|end":                               `line 4: rows that say "not equal"`,
		head + " 1/0 x <= 1|end":                           `line 4: "1/0" is not a number`,
		head + " x / 0 <= 1|end":                           "line 4: a number is divided by 0",
		head + " 1 / x <= 1|end":                           "line 4: divisions by a variable",
		head + " 1e308 x + 1e308 x <= 1|end":               `line 4: "x" has an infinite coefficient`,
		head + " x <= 1 /* open|end":                       "line 4: the comment that opens here never ends",
		head + "General Constraints| g: x = MAX ( y )|end": "line 5: general constraints",
		head + "PWLObj| x: (0, 1) (1, 2)|end":              "line 5: piecewise-linear",
		head + " x <= 1|max y|end":                         "line 5: several objectives",
		head + " x <= 1|end|FREE X":                        `line 6: FREE names "X", which is no variable`,
		"min| x|max| y|end":                                "line 3: several objectives",
		"Maximize multi-objectives| a: Rank=1| x|end":      "line 2: \"Rank\" is no attribute",
		"Maximize multi-objectives| a: AbsTol=-1| x|end":   "line 2: AbsTol cannot be -1",
		"Maximize multi-objectives| x + y|end":             "line 2: \"x\" stands where an objective's name",
		"Minimize multi-objectives| a: [ x^2 ]|end":        "line 3: quadratic terms among several",
		"min| x + inf|end":                                 "line 2: the objective's constant must be finite",
		head + " x <= 1;|end":                              "line 4: a semicolon",
		head + " [ x ^ 2 ] <= 1|end":                       "line 4: quadratic terms",
		head + " x * y <= 1|end":                           "line 4: quadratic terms",
		head + " b = 1 <-> x <= 1|end":                     "line 4: an indicator holds only one way",
		head + "sos| s1: S3:: x:1|end":                     "line 5: ordered sets of a type other",
		head + "sos| S1:: x:1 x:2|end":                     `set 1 has column "x" twice`,
		head + "bounds| x + y <= 1|end":                    `line 5: "+" stands where <=, >=, = or free`,
		head + "bounds| x <= 2 y|end":                      `line 5: "y" stands where a new line`,
		head + strings.Repeat("x", 5000):                   "line 4: a name is longer",
		"min| x y|end":                                     `line 2: "y" stands where + or -`,
		"min| x| c: x >= 1|end":                            `line 3: "c" stands where + or -, or Subject To`,
		"x + y|end":                                        `line 1: "x" stands where Minimize or Maximize`,
	} {
		if _, _, err := read(file); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %s", file, err, want)
		}
	}
}

func writeAndRead(tb testing.TB, m *lp.Model) *lp.Model {
	tb.Helper()
	text := lptest.Format(m)
	back, _, err := lpformat.Read(strings.NewReader(text))
	if err != nil || numbers(back) != strings.NewReplacer("-0 ", "0 ", "-0]", "0]").Replace(numbers(m)) ||
		!reflect.DeepEqual(back.Integer, m.Integer) {
		tb.Fatalf("%v:\n%s\ndoes not read back as\n%s", err, text, numbers(m))
	}
	return back
}

func TestWrittenModelsReadBackExactly(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		writeAndRead(t, lptest.Disguise(lptest.Random(random, 20), random, lptest.UpTo30(random), false))
	}
}

func TestAwkwardNamesAreRepaired(t *testing.T) {
	m := lptest.Parse(t, "min| a + b + c + d + e|st| 1 <= a + e <= 2|general| a b c d|end")
	m.ColNames, m.RowNames = []string{"end", "1x", "a b", "x[1]", "a_b"}, []string{"inf"}
	back := writeAndRead(t, m)
	if !slices.Equal(back.ColNames, []string{"_end", "_1x", "a_b_3", "x(1)", "a_b"}) || back.RowNames[0] != "_inf" {
		t.Errorf("got %q and %q", back.ColNames, back.RowNames)
	}
}

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob("../*/*/*.lp")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(text)
	}
	f.Add([]byte("max\n 3e1x+2\nst\n r: -1<=x-y<=2\nbounds\n x free\n 1<=y<=inf\nbinary\n z\nend"))
	f.Add([]byte("# a\nMax Z = ½x[a-b] + 1/3y /* b */\nst\n 2) x <= 2y, 1 <= x, y\n y urs\nend\nSUB y 4"))
	f.Add([]byte("min multi-objectives\n a: Priority=1 Weight=-2\n x + 3\n b: RelTol=0.1\n y\n c:\nst\nend"))
	f.Add([]byte("min\n a + 5 " + strings.Repeat("#", 100) + "8\nend"))
	f.Fuzz(func(t *testing.T, text []byte) {
		if m, _, err := lpformat.Read(bytes.NewReader(text)); err == nil {
			writeAndRead(t, m)
		}
	})
}

func TestBracketsSharedLinesAndGurobisNames(t *testing.T) {
	const gurobi = `\ LP format - for model browsing.|`
	for text, want := range map[string]struct{ plain, warning string }{
		"min x + y|st|x <= 0.6 (x + y)|2(x-(y+1)) - (3 + x) >= 1|end": {
			"min x + y|st|0.4 x - 0.6 y <= 0|x - 2 y >= 6|end", "",
		},
		"max 3 A + 2 B st A + B < 10 A < 6 2 B < 9 end": {
			"max 3 A + 2 B|st|A + B < 10|A < 6|2 B < 9|end", "LINDO",
		},
		"min x|st|a: x <= 1|a: x >= 0|end":                  {"min x|st|a: x <= 1|x >= 0|end", "earlier row"},
		gurobi + "min|3 a-b + c|st|K2*-x: a-b - c >= 4|end": {"min|3 a + c|st|a - c >= 4|end", ""},
	} {
		text = strings.ReplaceAll(strings.Replace(text, " st ", " subject to ", 1), "|", "\n")
		m, warnings, err := lpformat.Read(strings.NewReader(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		plain := lptest.Parse(t, want.plain)
		if fmt.Sprint(lptest.Dense(m), m.Cost, m.RowLower, m.RowUpper) !=
			fmt.Sprint(lptest.Dense(plain), plain.Cost, plain.RowLower, plain.RowUpper) ||
			(warnings == nil) != (want.warning == "") || !strings.Contains(fmt.Sprint(warnings), want.warning) {
			t.Errorf("%q gives\n%s%q", text, lptest.Format(m), warnings)
		}
	}
}
