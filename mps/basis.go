package mps

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// joined returns a name as a basis file has it.
func joined(name string) string { return strings.ReplaceAll(names.Printable(name), " ", "") }

// WriteBasis writes the basis of a vertex in MPS basis format. Spaces are left out
// of the names, as Clp expects. Each basic column is paired with a nonbasic row,
// whose activity is at its lower side (XL) or its upper one (XU). A nonbasic
// column is listed (UL) only if it is at its upper bound.
func WriteBasis(w io.Writer, m *lp.Model, vertex *lp.Solution) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if vertex == nil || len(vertex.RowBasis) != len(m.RowLower) || len(vertex.ColBasis) != len(m.Cost) {
		return errors.New("the solution has no basis for this model")
	}
	var nonbasic []int
	for i, state := range vertex.RowBasis {
		if state != lp.Basic {
			nonbasic = append(nonbasic, i)
		}
	}
	out := &writer{Writer: bufio.NewWriter(w), model: m}
	out.put(out.nameLine())
	for j, state := range vertex.ColBasis {
		switch {
		case state == lp.AtUpper:
			// Clp reads a second name on every line.
			out.put(record{kind: "UL", first: joined(m.ColName(j)), second: "_dummy_"})
		case state != lp.Basic:
		case len(nonbasic) == 0:
			return errors.New("the basis has more members than the model has rows")
		default:
			kind := "XL"
			if vertex.RowBasis[nonbasic[0]] == lp.AtUpper {
				kind = "XU"
			}
			out.put(record{kind: kind, first: joined(m.ColName(j)), second: joined(m.RowName(nonbasic[0]))})
			nonbasic = nonbasic[1:]
		}
	}
	if len(nonbasic) > 0 {
		return errors.New("the basis has fewer members than the model has rows")
	}
	out.put(record{kind: "ENDATA"})
	return out.Flush()
}
