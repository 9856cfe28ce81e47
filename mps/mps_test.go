package mps_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

// read takes "|" for a line break.
func read(text string) (*lp.Model, []string, error) {
	return mps.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")))
}

const (
	head = "NAME t|ROWS| N c| L r|COLUMNS| x c 1 r 2|"
	rhs  = head + "RHS| b r 4|"
	same = "min| x|st| 2 x <= 4|"
)

func TestDialects(t *testing.T) {
	for name, c := range map[string]struct{ file, want, warning string }{
		"plain":               {rhs + "ENDATA", same, ""},
		"lower case and tabs": {"name t|rows|\tn\tc|\tl\tr|columns|\tx\tc\t1\tr\t2|rhs|\tb\tr\t4|endata", same, ""},
		"blank lines":         {"|* remark||" + rhs + "| |ENDATA||junk", same, ""},
		"no indentation":      {"ROWS|N c|L r|COLUMNS|x c 1 r 2|RHS|RHS r 4|ENDATA", same, ""},
		"all indented": {
			"  * remark|  NAME t|  ROWS|   N c|   L r|  COLUMNS|   x c 1 r 2|  RHS|   b r 4|  ENDATA", same, "",
		},
		"case of names": {
			"ROWS| N c| L r| G R|COLUMNS| x c 1 r 2| X R 3|ENDATA", "min| x + 0 X|st| 2 x <= 0| 3 X >= 0|", "",
		},
		"column named RHS":   {head + " RHS c 3 r 1|RHS| RHS r 4|ENDATA", "min| x + 3 y|st| 2 x + y <= 4|", ""},
		"empty sections":     {head + "RHS|RANGES|BOUNDS|ENDATA", "min| x|st| 2 x <= 0|", ""},
		"sense on its line":  {"OBJSENSE MAXIMIZE|" + rhs + "ENDATA", "max| x|st| 2 x <= 4|", ""},
		"sense on the next":  {"NAME t|OBJSENSE|    max|ROWS| N c|COLUMNS| x c 1|ENDATA", "max| x|st|", ""},
		"sense unindented":   {"OBJSENSE|MAX|ROWS| N c|COLUMNS| x c 1|ENDATA", "max| x|st|", ""},
		"OBJNAME":            {"OBJNAME| d|ROWS| N c| N d|COLUMNS| x c 1 d 7|ENDATA", "min| 7 x|st|", ""},
		"PuLP's sense":       {"*SENSE:Maximize|" + rhs + "ENDATA", same, "--maximize"},
		"objective constant": {rhs + " b c 5|ENDATA", "min| x - 5|st| 2 x <= 4|", ""},
		"later N row":        {"ROWS| N c| N n| L r|COLUMNS| x c 1 r 2| x n 9|RHS| b r 4 n 8|ENDATA", same, ""},
		"range of L":         {rhs + "RANGES| g r -3|ENDATA", "min| x|st| 1 <= 2 x <= 4|", ""},
		"ranges of G and E": {
			"ROWS| G g| E p| E n|COLUMNS| x g 1 p 1| x n 1|RANGES| s g -3 p 2| s n -2|ENDATA",
			"min| 0 x|st| 0 <= x <= 3| 0 <= x <= 2| -2 <= x <= 0|", "",
		},
		"infinite side": {head + "RHS| b r 1e20|ENDATA", "min| x|st| 2 x >= -inf|", ""},
		"no set names":  {head + "RHS| r 4|BOUNDS| UP x 3| MI x|ENDATA", same + "bounds| -inf <= x <= 3|", ""},
		"sets named as others": {
			head + "RHS| r r 4|BOUNDS| UP x x 3| MI x x|ENDATA", same + "bounds| -inf <= x <= 3|", "",
		},
		"second RHS set":    {rhs + " d r 9|ENDATA", same, "first RHS set"},
		"second RANGES set": {rhs + "RANGES| g r 1| h r 2|ENDATA", "min| x|st| 3 <= 2 x <= 4|", "first RANGES set"},
		"second BOUNDS sets": {
			rhs + "BOUNDS| UP b x 3| UP d x 1| LO d x 1|ENDATA",
			same + "bounds| x <= 3|", "first BOUNDS set is used (2 times)",
		},
		"negative UP": {
			rhs + "BOUNDS| UP b x -3|ENDATA", same + "bounds| -inf <= x <= -3|", "negative upper bound",
		},
		"negative UP, LO 0": {rhs + "BOUNDS| LO b x 0| UP b x -3|ENDATA", same + "bounds| 0 <= x <= -3|", ""},
		"spare values": {
			rhs + "BOUNDS| UP b x 3| MI b x 0| PL b x 0| FR b x 1|ENDATA", same + "bounds| x free|", "",
		},
		"repeated bounds": {
			rhs + "BOUNDS| FX b x 1| UP b x 1D1| LO b x -Inf|ENDATA", same + "bounds| -inf <= x <= 10|", "",
		},
		"integer markers": {
			"ROWS| N c|COLUMNS| m 'MARKER' 'INTORG'| x c 1| y c 1| m 'MARKER' 'INTEND'| z c 1|BOUNDS| LO b y 2|ENDATA",
			"min| x + y + z|bounds| x <= 1| y >= 2|general| x y|", "",
		},
		"integer bounds": {
			"ROWS| N c|COLUMNS| x c 1| y c 1| z c 1|BOUNDS| BV b x| LI b y 2| UI b z 3|ENDATA",
			"min| x + y + z|bounds| x <= 1| y >= 2| z <= 3|general| x y z|", "",
		},
		"column resumes": {
			"ROWS| N c| L r|COLUMNS| x c 1| y r 3| x r 2|ENDATA", "min| x + 0 y|st| 2 x + 3 y <= 0|", "resumes",
		},
		"column in BOUNDS": {
			rhs + "BOUNDS| UP b y 3|ENDATA", "min| x + 0 y|st| 2 x <= 4|bounds| y <= 3|", "not in COLUMNS",
		},
		"dollar comments": {
			"ROWS| N c $ cost| L r|COLUMNS| x c 1 $ a b| x r 2|RHS| b r 4 $ four|BOUNDS| LO b x 0 $ as usual|ENDATA",
			same, "",
		},
		"dollar lines and stars": {
			"$ a|ROWS| N c * cost| L r *cap|$ G s|COLUMNS| x c 1 r 2|$    y c 1|$$ more|RHS| b r 4|ENDATA", same, "",
		},
		"fractions": {"ROWS| N c| L r|COLUMNS| x c 3/3 r 2|RHS| b r 2/0.5|ENDATA", same, ""},
		"blank column name": {
			"ROWS| N  c| L  r| L  my r|COLUMNS|    x         c                    1|" +
				"              r                    2   my r                 3|ENDATA",
			"min| x|st| 2 x <= 0| 3 x <= 0|", "",
		},
		"GLPK's constant": {
			"* Format:     Free MPS|" + rhs + " b c 5|ENDATA", "min| x - 5|st| 2 x <= 4|",
			"which wrote this file, takes it as 5",
		},
		"lp_solve's constant": {
			"*<meta creator='lp_solve v5.5'>|" + rhs + " b c 5|ENDATA", "min| x - 5|st| 2 x <= 4|", "lp_solve, which",
		},
		"lp_solve, no constant": {"*<meta creator='lp_solve v5.5'>|" + rhs + "ENDATA", same, ""},
		"side within reach": {
			"ROWS| N c| L r|COLUMNS| x c 1 r 1e19|RHS| b r 1e21|ENDATA", "min| x|st| 1e19 x <= inf|",
			"taken as infinite",
		},
		"dollar names": {"ROWS| N c| L $r*|COLUMNS| x$ c 1 $r* 2|RHS| b $r* 4|ENDATA", same, ""},
		"spaces in columns only": {
			"ROWS| N  c| L  r|COLUMNS|    my x      c                    1   r                    2|RHS| " +
				"   my b      r                    4|" +
				"BOUNDS| UP           my x                 3|ENDATA", same + "bounds| x <= 3|", "",
		},
	} {
		sameInBatches(t, strings.ReplaceAll(c.file, "|", "\n"))
		m, warnings, err := read(c.file)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !lptest.Same(m, lptest.Parse(t, c.want+"end")) || (c.warning == "") != (warnings == nil) ||
			!strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: warnings %q, and\n%s", name, warnings, lptest.Format(m))
		}
	}
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	for file, want := range map[string]string{
		head:                                         "line 6: the file ends without ENDATA",
		head + " y c":                                "line 7: the file ends without ENDATA",
		head + " x r 3|ENDATA":                       `line 7: column "x" has a second entry in row "r"`,
		head + " x c 3|ENDATA":                       `line 7: column "x" has a second entry in row "c"`,
		head + " y r 1| x r 3|ENDATA":                `line 8: column "x" has a second entry in row "r"`,
		head + " y r 1 r 2|ENDATA":                   `line 7: row "r" stands twice`,
		head + " y q 1|ENDATA":                       `line 7: row "q" is not declared`,
		head + " y r|ENDATA":                         `line 7: row "r" has no number`,
		head + " RHS r|ENDATA":                       `line 7: row "r" has no number`,
		head + " y r 1 c 1 r 1|ENDATA":               "line 7: \"r\" is one field too many",
		head + " y r 1,5|ENDATA":                     `line 7: "1,5" has a decimal comma`,
		head + " y r 1.5x|ENDATA":                    `line 7: "1.5x" is not a number`,
		head + " y r NaN|ENDATA":                     `line 7: "NaN" is not a number`,
		head + " y r 0x10|ENDATA":                    `line 7: "0x10" is not a number`,
		head + " y r inf|ENDATA":                     "line 7: column \"y\" has an infinite coefficient",
		head + "BONDS|ENDATA":                        `line 7: "BONDS" is no section`,
		head + "QCMATRIX r|ENDATA":                   "line 7: quadratic terms",
		head + "SOS| x 1|ENDATA":                     "line 8: a set opens with",
		head + "GENCONS|ENDATA":                      "line 7: general constraints",
		head + "SOS| S1 s| q 1|ENDATA":               `line 9: a set has the column "q"`,
		head + "BOUNDS| XX b x 4|ENDATA":             `line 8: "XX" is no bound type`,
		head + "BOUNDS| UP b x|ENDATA":               "line 8: a line of BOUNDS needs",
		head + "BOUNDS| LO b x 1e30|ENDATA":          "line 8: column \"x\" has an infinite LO bound",
		rhs + " b r 5|ENDATA":                        `line 9: row "r" has a second value`,
		head + "RHS| b r -inf|ENDATA":                `line 8: row "r" has an infinite right-hand side`,
		"ROWS| L r| G r|ENDATA":                      `line 3: row "r" is declared twice`,
		"ROWS| Q r|ENDATA":                           `line 2: "Q" is no row type`,
		"OBJSENSE UP|ENDATA":                         `line 1: "UP" is no objective sense`,
		"OBJNAME d|ROWS| N c|ENDATA":                 `OBJNAME names "d"`,
		"some words|ENDATA":                          "line 1: \"some\" stands before the ROWS section",
		"ROWS| L " + strings.Repeat("r", 5000) + "|": "line 2: a name is longer than the limit",
		"ROWS|" + strings.Repeat(" ", 100_000):       "line 2: the line is longer than the limit",
	} {
		sameInBatches(t, strings.ReplaceAll(file, "|", "\n"))
		if _, _, err := read(file); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %s", file, err, want)
		}
	}
}

func writeAndRead(tb testing.TB, m *lp.Model) (back *lp.Model, warnings []string) {
	tb.Helper()
	var file bytes.Buffer
	warnings, err := mps.Write(&file, m)
	text := file.String()
	if err == nil {
		back, _, err = mps.Read(&file)
	}
	if err != nil || !lptest.Same(back, m) && !strings.Contains(strings.Join(warnings, ""), "rounded") {
		tb.Fatalf("%v:\n%s\ndoes not read back as\n%s", err, text, lptest.Format(m))
	}
	return back, warnings
}

func TestWrittenModelsReadBackExactly(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := lptest.Random(random, 9)
		if seed%2 == 0 {
			m = lptest.Disguise(m, random, lptest.UpTo30(random), false)
		}
		for range m.Cost {
			m.Integer = append(m.Integer, random.IntN(4) == 0)
		}
		writeAndRead(t, m)
	}
}

func TestNamesChangeOnlyIfTheyMust(t *testing.T) {
	m := lptest.Parse(t, "min| x + y|st| x + y >= 1|end")
	m.ColNames = []string{"my x", "né"}
	if back, warnings := writeAndRead(t, m); !slices.Equal(back.ColNames, m.ColNames) || warnings != nil {
		t.Errorf("fixed format gave %q, %q", back.ColNames, warnings)
	}
	m.ColNames = []string{"my long x", "my_long_x"}
	back, warnings := writeAndRead(t, m)
	if !slices.Equal(back.ColNames, []string{"my_long_x_1", "my_long_x"}) || len(warnings) != 1 {
		t.Errorf("free format gave %q, %q", back.ColNames, warnings)
	}
}

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob("../testdata/cases/*.mps")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(text)
	}
	f.Add([]byte("ROWS\n N c\n E r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x r 1 $ a\nRANGES\n r -1d1\nBOUNDS\n BV x\nENDATA"))
	f.Fuzz(func(t *testing.T, text []byte) {
		m, _, err := mps.Read(bytes.NewReader(text))
		if err != nil {
			return
		}
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		writeAndRead(t, m)
		sameInBatches(t, string(text))
	})
}
