package mps

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// finish builds the model from the sections that were read.
func (p *parser) finish(workers *team.Team) (*lp.Model, error) {
	m := p.model
	if p.objective < 0 && m.ObjectiveName != "" {
		cause := fmt.Sprintf("OBJNAME names %q, which is no N row; correct the name", m.ObjectiveName)
		return nil, &input.Error{Cause: cause}
	}
	team.Each(workers, p.matrix.count, func() { m.A = p.matrix.compress(len(p.columns)) }, func() {
		p.finishRows(&m)
		p.finishColumns(&m)
	})
	m.Written = (*lp.Written)(p.notes.IfAny())
	if i, j, found := p.matrix.repeated(m.A); found {
		return nil, &input.Error{Line: p.matrix.resumed[j], Cause: twice([]byte(m.ColNames[j]), []byte(m.RowNames[i]))}
	}
	var err error
	if m.Q, err = p.finishQuadratic(); err != nil {
		return nil, err
	}
	discrete.MakeConditional(&m)
	if len(m.Sets)+len(m.Indicators) > 0 {
		if err := m.Validate(); err != nil {
			return nil, &input.Error{Cause: err.Error()}
		}
	}
	if strings.HasPrefix(m.Name, "LINDO") && strings.HasSuffix(m.Name, "MAX)") {
		p.wasMaximum = 1
	}
	if p.wasMaximum > 0 && m.Sense == lp.Minimize {
		p.restoreMaximum(&m)
	}
	p.warnOfConstant(m.Offset)
	p.warnOfHugeSides(&m)
	if len(p.goals) > 0 {
		return p.finishGoals(&m)
	}
	return &m, nil
}

// restoreMaximum undoes what a writer has done for readers that can only minimise.
func (p *parser) restoreMaximum(m *lp.Model) {
	negate := func(at written.Place, v *float64) { *v = p.notes.Keep(at, p.notes.At(at, *v).Signed(-1)) + 0 }
	for j := range m.Cost {
		negate(written.Place{Part: written.Cost, Col: j}, &m.Cost[j])
	}
	negate(written.Place{Part: written.Offset}, &m.Offset)
	if m.Q != nil {
		floats.Scale(-1, m.Q.RawMatrix().Data)
	}
	m.Sense, m.Written = lp.Maximize, (*lp.Written)(p.notes.IfAny())
	p.warnings.Add(p.wasMaximum, "the model is a maximisation whose writer has negated the costs; they are "+
		"negated back, so most solvers give the objective the other sign", nil)
}

func (p *parser) warnOfConstant(constant float64) {
	if p.writer == "" || constant == 0 {
		return
	}
	p.text.OtherSign = true
	p.warnings.Add(p.constantLine, fmt.Sprintf("the objective's constant is taken as %v, but %s, which wrote this "+
		"file, takes it as %v; to follow it, change the sign on this line", constant, p.writer, -constant), nil)
}

func (p *parser) warnOfHugeSides(m *lp.Model) {
	if len(p.hugeSides) == 0 {
		return
	}
	largest := make([]float64, len(m.RowLower))
	m.A.DoNonZero(func(i, _ int, v float64) { largest[i] = max(largest[i], math.Abs(v)) })
	for _, id := range slices.Sorted(maps.Keys(p.hugeSides)) {
		if r := p.rows[id]; input.SideMatters(r.rhs, largest[r.index]) {
			p.warnings.Add(p.hugeSides[id], input.LostSide, p.rowNames.Name(id))
		}
	}
}

func (p *parser) finishRows(m *lp.Model) {
	all := p.rowNames.Strings()
	m.RowNames = all[:p.matrix.rows]
	m.RowLower, m.RowUpper = make([]float64, p.matrix.rows), make([]float64, p.matrix.rows)
	for id, r := range p.rows {
		if r.index >= 0 {
			m.RowNames[r.index] = all[id]
			lower, upper := r.sides(p.notes)
			m.RowLower[r.index] = p.notes.Keep(r.place(written.RowLower), lower)
			m.RowUpper[r.index] = p.notes.Keep(r.place(written.RowUpper), upper)
		}
	}
}

func (p *parser) finishColumns(m *lp.Model) {
	n := len(p.columns)
	m.ColNames = p.colNames.Strings()
	m.Cost, m.ColLower, m.ColUpper = make([]float64, n), make([]float64, n), make([]float64, n)
	for j, c := range p.columns {
		m.Cost[j], m.ColLower[j], m.ColUpper[j] = c.cost, c.lower, c.upper
		if c.semi {
			discrete.MakeSemiContinuous(m, j)
		}
		if !c.integer {
			continue
		}
		if m.Integer == nil {
			m.Integer = make([]bool, n)
		}
		m.Integer[j] = true
		if !c.hasBound {
			m.ColUpper[j] = 1
		}
	}
}
