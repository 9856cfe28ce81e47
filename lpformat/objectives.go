package lpformat

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/names"
)

// After "Minimize multi-objectives", each objective has a label, any of its attributes, and a sum:
//
//	cost: Priority=2 Weight=1 AbsTol=0 RelTol=0.05
//	 3 x + 2 y

func (p *parser) atSeveralObjectives() bool {
	return p.Token.Is("multi") && p.Next.Kind == algebra.Sign &&
		strings.EqualFold(string(p.Window[:min(len(p.Window), len("objective"))]), "objective")
}

func (p *parser) readObjectives() {
	p.Advance() // multi
	p.Advance() // -
	p.Advance() // objectives
	for p.more() {
		g := goal.Ranked{Weight: written.Plain(1)}
		if g.Name, g.Sense = p.Label(), p.Model.Sense; g.Name == "" {
			p.Expected("an objective's name and a colon, or Subject To,")
		}
		for p.Token.Kind == algebra.Name && p.Next.Kind == algebra.Relation {
			p.readAttribute(&g)
		}
		p.Sum.Clear()
		if p.atTerm() && p.pair() != rowsSection {
			g.Offset = p.readSum(inObjective)
		}
		for _, t := range p.Sum.Terms {
			g.Terms = append(g.Terms, goal.Term(t))
		}
		p.goals = append(p.goals, g)
		p.Count(len(p.goals), "rows")
	}
	if p.products != nil {
		p.Unsupported("quadratic terms among several objectives")
	}
}

func (p *parser) readAttribute(g *goal.Ranked) {
	k := slices.IndexFunc(goal.Attributes[:], func(name string) bool { return p.Token.Is(strings.ToLower(name)) })
	if k < 0 || p.Next.Value != 0 {
		p.Refuse("%s is no attribute of an objective; write Priority=, Weight=, AbsTol= or RelTol=", p.Token.Text)
		return
	}
	p.Advance()
	p.Advance()
	sign := p.Signs()
	if p.Token.Kind != algebra.Number {
		p.Expected("a number")
	} else if err := g.Set(k, p.Token.Signed(sign)); err != nil {
		p.Refuse(err.Error())
	}
	p.Advance()
}

// objectives writes several. The first lists every column, so that they read back in order.
func (w *writer) objectives() {
	goals := goal.All(w.model)
	labels, _ := names.Legal(len(goals), func(k int) string { return goals[k].Name }, repair)
	w.line(" multi-objectives")
	for k, g := range goals {
		w.put(" ", labels[k], ":")
		for n, v := range goal.AttributesOf(goals, k) {
			w.put(fmt.Sprintf(" %s=%s", goal.Attributes[n], text(v)))
		}
		w.line()
		w.put(" ")
		if k == 0 {
			for j, c := range w.model.Cost {
				w.term(c, w.colNames[j])
			}
			g.Terms = nil
		}
		for _, t := range g.Terms {
			w.term(t.Value, w.colNames[t.Column])
		}
		if g.Offset.Value != 0 {
			w.term(g.Offset.Value, "")
		}
		w.line()
	}
}
