package steps

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// The simplex method works in floating point, on a factored basis. Each of its bases is solved again in fractions to
// give the tableau. A textbook has a slack where the solver has a row's activity: the distance from the row's upper
// side, or from its lower one if that is all that it has.

// pivoting is what is known of the steps so far.
type pivoting struct {
	fractions *rational.Model // nil if there are no tableaux
	solver    *exact.Solver
	last      []lp.Basis
	lines     []int // the basic variable of each line of the tableau
	pivots    int
	shifted   bool
}

func (p *printer) basis(b trace.Basis) {
	if p.last == nil {
		p.first(b)
	} else {
		p.step(b)
	}
	if p.last = b.States; p.fractions != nil {
		p.say(p.tableau(b.States))
	}
}

func (p *printer) first(b trace.Basis) {
	p.open("The simplex method. A row's name stands for its slack.")
	for j, state := range b.States {
		if state == lp.Basic {
			p.lines = append(p.lines, j)
		}
	}
	if size := p.model.Size(); max(size.Rows, size.Columns) > mostInTableau {
		p.say(fmt.Sprintf("The model has more than %d rows or columns, so each step is a line without its tableau.\n",
			mostInTableau))
		return
	}
	var err error
	if p.fractions, err = rational.Of(p.model); err != nil {
		p.say("There are no tableaux, since " + err.Error() + ".\n")
		return
	}
	p.solver = exact.New(p.fractions, func(int) error { return nil })
	p.say("The last line of a tableau has the reduced costs, negated, and the objective.\n\n")
}

// step names what has changed.
func (p *printer) step(b trace.Basis) {
	var changes []string
	entering, leaving := -1, -1
	for j, state := range b.States {
		switch {
		case state == p.last[j]:
		case state == lp.Basic:
			entering = j
		case p.last[j] == lp.Basic:
			leaving = j
		case !p.isFixed(j):
			changes = append(changes, p.name(j)+" moves to its other bound")
		}
	}
	label := "Flip"
	if entering >= 0 && leaving >= 0 {
		p.pivots++
		label = fmt.Sprint("Pivot ", p.pivots)
		p.lines[slices.Index(p.lines, leaving)] = entering
		changes = slices.Insert(changes, 0, p.name(entering)+" enters, "+p.name(leaving)+" leaves")
	}
	if b.ByDual {
		label += ", by the dual method"
	}
	if b.Shifted && !p.shifted {
		changes = append(changes, "attractive costs are set aside until the point is feasible")
	}
	text := label + ": " + strings.Join(changes, "; ")
	if p.shifted = b.Shifted; p.fractions != nil {
		p.say("\n" + text + ".\n")
	} else {
		p.say(text + "; objective " + report.Number(b.Objective).Rounded(2*digits) + "\n")
	}
}

func (p *printer) isFixed(j int) bool {
	m := p.model
	if i := j - len(m.Cost); i >= 0 {
		return m.RowLower[i] == m.RowUpper[i]
	}
	return m.ColLower[j] == m.ColUpper[j]
}

// shown returns the sign with which a variable stands in the tableau, and its value there.
func (p *printer) shown(j int, value *big.Rat) (sign int64, _ *big.Rat) {
	switch lower, upper := p.fractions.Lower[j], p.fractions.Upper[j]; {
	case j < len(p.model.Cost), lower == nil && upper == nil:
		return 1, value
	case upper != nil:
		return -1, new(big.Rat).Sub(upper, value)
	default:
		return 1, new(big.Rat).Sub(value, lower)
	}
}

func (p *printer) tableau(states []lp.Basis) string {
	t, err := p.solver.Tableau(states)
	if err != nil {
		return "There is no tableau: " + err.Error() + ".\n"
	}
	signs, values := make([]int64, len(states)), make([]*big.Rat, len(states))
	table, aside := report.Table{{"Basis"}}, []string(nil)
	for j, state := range states {
		signs[j], values[j] = p.shown(j, t.Value[j])
		if table[0] = append(table[0], p.name(j)); state != lp.Basic && values[j].Sign() != 0 {
			aside = append(aside, p.name(j)+" = "+values[j].RatString())
		}
	}
	table[0] = append(table[0], "Value")
	// A line says: its variable − Σ rate · nonbasic = constant.
	line := func(name string, sign int64, rates []*big.Rat, value *big.Rat) []string {
		cells := []string{name}
		for j, rate := range rates {
			cells = append(cells, new(big.Rat).Mul(rate, big.NewRat(-sign*signs[j], 1)).RatString())
		}
		return append(cells, value.RatString())
	}
	for _, j := range p.lines {
		cells := line(p.name(j), signs[j], t.Rate[j], values[j])
		cells[1+j] = "1"
		table = append(table, cells)
	}
	objective := new(big.Rat).Set(p.fractions.Offset)
	for j, c := range p.fractions.Cost {
		objective.Add(objective, new(big.Rat).Mul(c, t.Value[j]))
	}
	name := cmp.Or(names.Printable(p.model.ObjectiveName), "objective")
	text := append(table, line(name, 1, t.ReducedCost, objective)).String()
	if aside != nil {
		text += "Nonbasic, and not 0: " + strings.Join(aside, ", ") + ".\n"
	}
	return text
}
