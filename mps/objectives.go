package mps

import (
	"maps"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// An N row is one of several objectives if its priority, its weight and its two tolerances follow its name, as Gurobi
// writes them. The other N rows are dropped, unless the user has asked for all.

// readAttributes takes the attributes on a line of ROWS. It returns nil for an N row that is no goal.
func (p *parser) readAttributes(words [][]byte) (*goal.Ranked, error) {
	if len(words) == 0 && !p.text.AllObjectives {
		return nil, nil
	}
	g := &goal.Ranked{Weight: written.Plain(1)}
	for k, word := range words {
		n, ok := input.Written(word, p.notes)
		if !ok {
			return nil, input.NotANumber(word)
		}
		if err := g.Set(k, n); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// finishGoals gives a model the objectives that have been read.
func (p *parser) finishGoals(m *lp.Model) (*lp.Model, error) {
	if p.goals[p.objective] == nil {
		p.goals[p.objective] = &goal.Ranked{Goal: goal.Goal{Name: m.ObjectiveName}, Weight: written.Plain(1)}
	}
	var all []goal.Ranked
	for _, id := range slices.Sorted(maps.Keys(p.goals)) {
		g := *p.goals[id]
		if g.Sense = m.Sense; id == p.objective {
			own := goal.All(m)[0]
			g.Terms, g.Offset = own.Terms, own.Offset
			all = append([]goal.Ranked{g}, all...)
		} else {
			all = append(all, g)
		}
	}
	with, err := goal.WithRanked(m, all, p.text.AllObjectives)
	if err == nil && !p.text.AllObjectives {
		err = with.Validate()
	}
	if err != nil {
		return nil, &input.Error{Cause: err.Error()}
	}
	return with, nil
}

// objectiveRows emits the N rows.
func (w *writer) objectiveRows(emit func(record)) {
	for k, name := range w.rowNames[len(w.model.RowLower):] {
		var numbers []string
		for _, v := range goal.AttributesOf(w.goals, k) {
			numbers = append(numbers, text(v))
		}
		if len(w.goals) == 1 {
			numbers = nil
		}
		emit(record{kind: "N", first: name, second: strings.Join(numbers, "  ")})
	}
}

// laterEntries returns the entries of the further objectives, by column.
func (w *writer) laterEntries() map[int][]record {
	entries := map[int][]record{}
	for k, g := range w.goals[1:] {
		for _, t := range g.Terms {
			row := w.rowNames[len(w.model.RowLower)+1+k]
			entries[t.Column] = append(entries[t.Column], record{"", w.colNames[t.Column], row, text(t.Value)})
		}
	}
	return entries
}
