package mps

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// highsStates are HiGHS's codes. The last is a nonbasic state that it has not settled.
var highsStates = map[string]lp.Basis{"0": lp.AtLower, "1": lp.Basic, "2": lp.AtUpper, "3": lp.Free, "4": lp.Free}

// readHiGHS reads HiGHS's own format. After "# Columns N" and "# Rows N" come the codes: in
// version 1 alone, and in version 2 each after its name.
func (b *basisParser) readHiGHS(text *input.Text) error {
	words := bufio.NewScanner(text)
	words.Split(bufio.ScanWords)
	next := func() string {
		words.Scan() // which leaves no text at the end
		return words.Text()
	}
	next()
	named := next() != "v1"
	if next() != "Valid" {
		return &input.Error{Line: 2, Cause: "HiGHS had no basis when it wrote this file"}
	}
	for _, part := range [...]struct {
		title  string
		states []lp.Basis
		index  map[string]int
	}{{"Columns", b.ColBasis, b.cols}, {"Rows", b.RowBasis, b.rows}} {
		heading, want := next()+" "+next()+" "+next(), fmt.Sprintf("# %s %d", part.title, len(part.states))
		if heading != want {
			return &input.Error{Cause: fmt.Sprintf("the basis has %s where this model needs %q",
				input.Quote([]byte(heading)), want)}
		}
		for k := range part.states {
			if named { // with names of its own making where the model has none
				if at, known := part.index[next()]; known {
					k = at
				}
			}
			state, known := highsStates[next()]
			if !known {
				return &input.Error{Cause: "the basis lacks a state, from 0 to 4, among its " +
					strings.ToLower(part.title)}
			}
			part.states[k] = state
		}
	}
	return text.Finish()
}
