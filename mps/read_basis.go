package mps

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// ReadBasis reads a basis of a model in MPS basis format or in HiGHS's own, which may be compressed. The
// solution has only RowBasis and ColBasis. A row that the file does not name is basic,
// and a column is at its lower bound. A name that the model lacks is an error.
func ReadBasis(r io.Reader, m *lp.Model) (*lp.Solution, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	text, err := input.Open(r)
	if err != nil {
		return nil, err
	}
	b := basisParser{
		Solution: lp.Solution{
			RowBasis: make([]lp.Basis, len(m.RowLower)), ColBasis: slices.Repeat([]lp.Basis{lp.AtLower}, len(m.Cost)),
		},
		rows: numbered(len(m.RowLower), m.RowName), cols: numbered(len(m.Cost), m.ColName),
	}
	b.addOtherRowNames(m)
	if head, _ := text.Peek(len("HiGHS")); string(head) == "HiGHS" { // a failed read shows again at the next one
		if err := b.readHiGHS(text); err != nil {
			return nil, err
		}
		return &b.Solution, nil
	}
	lines, number := bufio.NewScanner(text), 0
	for lines.Scan() {
		number++
		ended, err := b.parse(lines.Text())
		if err != nil {
			return nil, &input.Error{Line: number, Cause: err.Error()}
		}
		if ended {
			return &b.Solution, text.Finish()
		}
	}
	if err := lines.Err(); err != nil {
		return nil, &input.Error{Line: number + 1, Cause: err.Error()}
	}
	return nil, &input.Error{Line: number, Cause: "the basis ends without ENDATA, so it may have been cut short"}
}

// numbered maps each name, as a basis file has it, to its index.
func numbered(count int, name func(int) string) map[string]int {
	index := make(map[string]int, count)
	for k := range count {
		index[joined(name(k))] = k
	}
	return index
}

type basisParser struct {
	lp.Solution
	rows, cols map[string]int
}

// addOtherRowNames adds the names that Clp and SoPlex make for unnamed rows.
func (b *basisParser) addOtherRowNames(m *lp.Model) {
	for i := range m.RowLower {
		if m.RowName(i) != "R"+strconv.Itoa(i+1) {
			continue
		}
		for _, name := range [...]string{"cons" + strconv.Itoa(i), "C" + strconv.Itoa(i+1)} {
			if _, taken := b.rows[name]; !taken {
				b.rows[name] = i
			}
		}
	}
}

func (b *basisParser) parse(line string) (ended bool, err error) {
	words := strings.Fields(line)
	if len(words) == 0 || line[0] == '*' {
		return false, nil
	}
	kind := strings.ToUpper(words[0])
	switch kind {
	case "NAME", "ENDATA":
		return kind == "ENDATA", nil
	case "XL", "XU", "UL", "LL", "BS":
		err = b.set(kind, words[1:])
		if fixed := fixedNames(line); err != nil && b.set(kind, fixed) == nil {
			err = nil
		}
		return false, err
	}
	return false, fmt.Errorf("%s opens no line of a basis; those are XL, XU, UL, LL and BS", input.Quote([]byte(kind)))
}

// fixedNames returns the two names of a line in fixed format, where they may hold spaces.
func fixedNames(line string) []string {
	const first, second = 4, 14
	line += strings.Repeat(" ", second+nameWidth)
	return []string{joined(line[first:][:nameWidth]), joined(line[second:][:nameWidth])}
}

// set ignores what follows the names, since some solvers add a value.
func (b *basisParser) set(kind string, words []string) error {
	paired := kind == "XL" || kind == "XU"
	if len(words) == 0 || paired && len(words) == 1 {
		return fmt.Errorf("%s lacks a name", kind)
	}
	j, known := b.cols[words[0]]
	if !known {
		return fmt.Errorf("the model has no column %s", input.Quote([]byte(words[0])))
	}
	state := lp.AtLower
	if kind == "XU" || kind == "UL" {
		state = lp.AtUpper
	}
	if paired {
		i, known := b.rows[words[1]]
		if !known {
			return fmt.Errorf("the model has no row %s", input.Quote([]byte(words[1])))
		}
		b.RowBasis[i] = state
	}
	if paired || kind == "BS" {
		state = lp.Basic
	}
	b.ColBasis[j] = state
	return nil
}
