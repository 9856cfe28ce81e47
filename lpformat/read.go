package lpformat

import (
	"io"
	"maps"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/lpsolve"
	"github.com/lpabo/lpabo/lp"
)

// Read reads a model. An error gives the line and the cause. A warning tells of
// something in the file that may not be what its author meant.
func Read(r io.Reader) (model *lp.Model, warnings []string, err error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	if text.Format == input.LPSolve {
		return lpsolve.Read(text)
	}
	p := &parser{strays: map[int]stray{}, seeminglyNegative: map[int]int{}}
	p.Start(text, p.scan)
	p.readSections()
	p.judgeDoubts()
	if p.Model.Offset == 0 && arith.Finite(p.commented.Value) { // a constant of its own was added by hand
		p.Model.Offset = p.Notes.Keep(written.Place{Part: written.Offset}, p.commented)
	}
	if p.Err == nil {
		p.Model.Q = p.quadratic(len(p.Model.Cost))
	}
	model, warnings, err = p.Finish()
	switch {
	case err == nil && p.goals != nil:
		model, err = goal.WithRanked(model, p.goals, text.AllObjectives)
	case err == nil && p.hasCarrier:
		foldCarrier(model, p.Notes)
	}
	return model, warnings, err
}

type parser struct {
	algebra.Parser
	lexer
	in   section
	lazy bool // the rows being read

	labelled          bool          // the row being read
	lastCondition     condition     // of the last row
	number            []byte        // the last one of a term
	strays            map[int]stray // by column
	seeminglyNegative map[int]int   // the line of a row that alone would make a column negative
	indentedList      bool          // the last variable of a list of integers was indented

	goals       []goal.Ranked // of a section of several objectives
	products    []product     // of the objective
	readsSquare bool          // unlike the lexer's inSquare, this does not look ahead
}

// stray is a variable that has stood only on the right of relations, like the word in
// "x <= 4 hours".
type stray struct {
	line  int
	unit  bool // it has stood there once, after a number and with nothing else
	count int
}

// judgeDoubts tells of what the rest of the file has not explained.
func (p *parser) judgeDoubts() {
	for _, j := range slices.Sorted(maps.Keys(p.strays)) {
		if s := p.strays[j]; s.unit {
			p.RefuseAt(s.line, "%s is on the right, and nowhere else in the model; "+
				"put a \\ before a unit or a remark, or move a variable to the left", p.ColName(j))
		} else {
			p.Warnings.Add(s.line, "this stands only on the right of relations, and is taken for a variable",
				p.ColName(j))
		}
	}
	for _, j := range slices.Sorted(maps.Keys(p.seeminglyNegative)) {
		if !p.HasLower(j) {
			p.Warnings.Add(p.seeminglyNegative[j], "a row does not lift a variable's lower bound of 0; "+
				"to let it be negative, add a line with its name and the word free", p.ColName(j))
		}
	}
}

// foldCarrier turns the variable that [Write] adds back into the objective's
// constant, unless it has been edited into something else.
func foldCarrier(m *lp.Model, notes *written.Notes) {
	last, a := len(m.Cost)-1, m.A.RawMatrix()
	if last < 0 || m.ColLower[last] != 1 || m.ColUpper[last] != 1 || a.Indptr[last] != len(a.Ind) ||
		!arith.Finite(m.Offset+m.Cost[last]) || discrete.IsInteger(m, last) || discrete.Threshold(m, last) != 0 ||
		slices.ContainsFunc(m.Sets, func(s lp.Set) bool { return slices.Contains(discrete.Ordered(s), last) }) {
		return
	}
	if m.Q != nil && m.Q.RawMatrix().Indptr[last] != m.Q.NNZ() {
		return
	}
	offset := written.Place{Part: written.Offset}
	carried := notes.At(written.Place{Part: written.Cost, Col: last}, m.Cost[last])
	m.Offset = notes.Keep(offset, notes.Sum(notes.At(offset, m.Offset), carried))
	m.Written = (*lp.Written)(notes.IfAny())
	m.Cost, m.ColLower, m.ColUpper = m.Cost[:last], m.ColLower[:last], m.ColUpper[:last]
	m.ColNames, m.Integer = m.ColNames[:last], m.Integer[:min(last, len(m.Integer))]
	m.Threshold = m.Threshold[:min(last, len(m.Threshold))]
	m.A = sparse.NewCSC(len(m.RowLower), last, a.Indptr[:last+1], a.Ind, a.Data)
	m.Q = csc.Resized(m.Q, last)
}
