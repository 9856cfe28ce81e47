// Package steps prints what --trace shows: iterates, tableaux or nodes.
package steps

import (
	"fmt"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// The most columns whose values are shown, and the most rows and columns of a tableau. More would not fit a page.
const mostValues, mostInTableau = 12, 12

const digits = 6

// printer knows the model whose steps it is told.
type printer struct {
	out     io.Writer
	several bool // objectives
	model   *lp.Model
	heading string // the last one
	pivoting
}

// New returns an observer that writes each step as it comes. It names the objective if there are several.
func New(out io.Writer, severalObjectives bool) *trace.Observer {
	p := &printer{out: out, several: severalObjectives}
	return &trace.Observer{Begin: p.begin, Iterate: p.iterate, Basis: p.basis, Node: p.node}
}

// say leaves a failure to the report, which goes the same way.
func (p *printer) say(text string) { _, _ = io.WriteString(p.out, text) }

func (p *printer) begin(m *lp.Model) {
	if p.heading != "" {
		p.say("\n")
	}
	if p.model, p.heading, p.pivoting = m, "", (pivoting{}); p.several {
		p.say(fmt.Sprintf("Now to %s %s.\n", m.Sense, names.Printable(m.ObjectiveName)))
	}
}

// open starts a method's steps.
func (p *printer) open(heading string) {
	if p.heading != "" {
		p.say("\n")
	}
	p.heading = heading
	p.say(heading + "\n")
}

func (p *printer) showsValues() bool { return len(p.model.Cost) <= mostValues }

func (p *printer) tellOfSize() {
	if !p.showsValues() {
		p.say(fmt.Sprintf("The model has more than %d columns, so each step is a line without their values.\n",
			mostValues))
	}
}

func (p *printer) name(variable int) string {
	if cols := len(p.model.Cost); variable >= cols {
		return names.Printable(p.model.RowName(variable - cols))
	}
	return names.Printable(p.model.ColName(variable))
}

func rounded(v float64) string { return report.Number(v).Rounded(digits) }

func (p *printer) iterate(it trace.Iterate) {
	const width = 12
	line := func(first string, cells []string, values func(j int) string) {
		text := fmt.Sprintf("%4s", first)
		for j := 0; j < len(it.Value) && p.showsValues(); j++ {
			text += fmt.Sprintf(" %*s", max(width, len(p.name(j))), values(j))
		}
		for k, cell := range cells {
			text += fmt.Sprintf(" %*s", [...]int{width, width, 9, 9, 9, 6, 6}[k], cell)
		}
		p.say(strings.TrimRight(text, " ") + "\n")
	}
	steps := [2]string{fmt.Sprintf("%.3f", it.PrimalStep), fmt.Sprintf("%.3f", it.DualStep)}
	if it.Number == 0 {
		p.open("Mehrotra's method. P and D are the primal and dual objectives; mu is the mean complementary product.")
		p.tellOfSize()
		line("iter", []string{"P", "D", "mu", "P infeas", "D infeas", "P step", "D step"}, p.name)
		steps = [2]string{}
	}
	line(fmt.Sprint(it.Number), []string{
		rounded(it.PrimalObjective), rounded(it.DualObjective), fmt.Sprintf("%.2e", it.Mu),
		fmt.Sprintf("%.1e", it.PrimalResidual), fmt.Sprintf("%.1e", it.DualResidual), steps[0], steps[1],
	}, func(j int) string { return rounded(it.Value[j]) })
}

// decided names the column of a decision, which may be one that the search has added.
func (p *printer) decided(column int) string {
	if cols := len(p.model.Cost); column >= cols {
		return fmt.Sprint("switch", column-cols+1)
	}
	return p.name(column)
}

func (p *printer) node(n trace.Node) {
	if n.Number == 1 {
		p.open("Branch and bound, without cuts. A node is skipped if its parent cannot beat the best point.")
		p.tellOfSize()
		if len(p.model.Sets) > 0 || p.model.Threshold != nil {
			p.say("A switch is a binary column that turns a semi-continuous one on, or splits an ordered set.\n")
		}
	}
	text := fmt.Sprintf("Node %d: ", n.Number)
	if d := n.Decision; n.Parent > 0 {
		relation := map[bool]string{false: ">=", true: "<="}[d.Upper]
		text = fmt.Sprintf("Node %d, below %d with %s %s %.15g: ",
			n.Number, n.Parent, p.decided(d.Column), relation, d.Bound)
	}
	if n.Value != nil {
		text += report.Number(n.Objective).Rounded(digits + 2)
		var values []string
		for j := 0; j < len(n.Value) && p.showsValues(); j++ {
			values = append(values, p.name(j)+" = "+rounded(n.Value[j]))
		}
		if values != nil {
			text += " at " + strings.Join(values, ", ")
		}
		text += "; "
	}
	switch n.Outcome {
	case trace.Branched:
		text += "branch on " + p.decided(n.Branch)
	case trace.Whole:
		text += "the best integer point so far"
	case trace.Infeasible:
		text += "infeasible"
	case trace.Unbounded:
		text += "unbounded, so all that is left is to look for any integer point"
	case trace.Pruned:
		text += "it cannot improve on " + report.Number(n.Incumbent).Rounded(digits+2)
	}
	p.say(text + "\n")
}
