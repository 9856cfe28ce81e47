package algebra

import (
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// MakeSemiContinuous lets a column be 0, whatever bounds the file gives it.
func (p *Parser) MakeSemiContinuous(j int) { p.columns[j].semi = true }

// OpenSet begins an ordered set.
func (p *Parser) OpenSet(name string, kind float64) {
	p.Model.Sets = append(p.Model.Sets, lp.Set{Name: name})
	p.Count(len(p.Model.Sets), "sets")
	p.SetType(kind)
}

// SetType gives the last set another.
func (p *Parser) SetType(kind float64) {
	if kind != 1 && kind != 2 {
		p.Unsupported("ordered sets of a type other than 1 and 2")
		return
	}
	p.Model.Sets[len(p.Model.Sets)-1].Type = int(kind)
}

// AddMember adds a column to the last set.
func (p *Parser) AddMember(j int, weight float64) {
	if len(p.Model.Sets) == 0 {
		p.RefuseAt(p.PreviousLine, "%s is in no set; open one with its name and its type", p.ColName(j))
		return
	}
	s := &p.Model.Sets[len(p.Model.Sets)-1]
	s.Members = append(s.Members, lp.Var(j).Times(weight))
	p.members++
	p.Count(p.members, "members of sets")
}

func (p *Parser) finishDiscrete(m *lp.Model) error {
	for j, c := range p.columns {
		if c.semi {
			discrete.MakeSemiContinuous(m, j)
		}
	}
	discrete.MakeConditional(m)
	if len(m.Sets)+len(m.Indicators) == 0 {
		return nil
	}
	if err := m.Validate(); err != nil {
		return &input.Error{Cause: err.Error()}
	}
	return nil
}
