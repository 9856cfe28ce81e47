package mps

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

const basisModel = "min| a + b + c|st| r: a + b >= 1| s: b + c <= 2| t: a + c = 1|end"

func TestBasisReadsBack(t *testing.T) {
	m := lptest.Parse(t, basisModel)
	m.ColNames[0], m.RowNames[2] = "a long name", ""
	want := &lp.Solution{
		ColBasis: []lp.Basis{lp.Basic, lp.AtUpper, lp.Basic}, RowBasis: []lp.Basis{lp.AtUpper, lp.Basic, lp.AtLower},
	}
	var file bytes.Buffer
	if err := WriteBasis(&file, m, want); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadBasis(&file, m); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, and %v", got, err)
	}
}

func TestBasisOfOtherSolvers(t *testing.T) {
	m := lptest.Parse(t, basisModel)
	m.ColNames[2] = "c 1"
	got, err := ReadBasis(strings.NewReader("* made\nNAME x VALUES\n xu a r 0.5\n XL c 1       t\n LL b\nENDATA\n"), m)
	want := &lp.Solution{
		ColBasis: []lp.Basis{lp.Basic, lp.AtLower, lp.Basic}, RowBasis: []lp.Basis{lp.AtUpper, lp.Basic, lp.AtLower},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, and %v", got, err)
	}
}

func TestBadBasisIsRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"NAME\n XU z r\nENDATA\n": `line 2: the model has no column "z"`,
		"NAME\n XU a q\nENDATA\n": `line 2: the model has no row "q"`,
		"NAME\n XU a\nENDATA\n":   "line 2: XU lacks a name",
		"NAME\nROWS\n":            `line 2: "ROWS" opens no line of a basis`,
		"NAME\n UL a\n":           "without ENDATA",
		"":                        "empty",
	} {
		_, err := ReadBasis(strings.NewReader(text), lptest.Parse(t, basisModel))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func FuzzBasis(f *testing.F) {
	f.Add("NAME\n XU a         r\n UL b\n BS c 1\nENDATA\n")
	m := lptest.Parse(f, basisModel)
	f.Fuzz(func(t *testing.T, text string) {
		basis, err := ReadBasis(strings.NewReader(text), m)
		if err == nil && (len(basis.ColBasis) != 3 || len(basis.RowBasis) != 3) {
			t.Errorf("got %+v", basis)
		}
	})
}
