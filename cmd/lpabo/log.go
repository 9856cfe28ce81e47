package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/isa"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/presolve"
)

// iterationLog has a line for each iterate. Pivoting is a bar on a terminal, and elsewhere a line
// at its start, at its end and each second.
type iterationLog struct {
	out               io.Writer
	verbose, terminal bool

	phase    string
	pivots   int
	mostLeft int
	best     float64 // the search's, in the last line
	lastLine clock.Instant
	barShown bool
}

func newIterationLog(verbose bool) *iterationLog {
	return &iterationLog{out: os.Stderr, verbose: verbose, terminal: term.IsTerminal(int(os.Stderr.Fd()))}
}

func (l *iterationLog) write(text string) {
	_, _ = io.WriteString(l.out, text) // a failure to show progress is no reason to stop
}

func (l *iterationLog) add(p lpabo.Progress) {
	switch {
	case p.Size.Rows+p.Size.Columns == 0: // presolve has left nothing
	case p.Phase == "ipm":
		l.endBar()
		l.write(iterateLine(p, l.verbose))
	case p.Phase == "search":
		l.addNodes(p)
	default:
		l.addPivots(p)
	}
	l.phase, l.pivots = p.Phase, p.Pivots
}

const barWidth, lineWidth = 20, 79

func (l *iterationLog) addPivots(p lpabo.Progress) {
	began := p.Phase != l.phase || p.Pivots < l.pivots
	if began {
		l.mostLeft = 0
	}
	l.mostLeft = max(l.mostLeft, p.Left)
	text := fmt.Sprintf("%-9s %7d pivots, %6d left", p.Phase, p.Pivots, p.Left)
	if !math.IsNaN(p.PrimalObjective) {
		text += fmt.Sprintf(", at %.9e", p.PrimalObjective)
	}
	switch {
	case l.terminal && p.Left > 0:
		l.showBar(float64(l.mostLeft-p.Left)/float64(l.mostLeft), text)
	case began || p.Left == 0 || clock.Since(l.lastLine) >= time.Second:
		l.endBar()
		l.write(text + "\n")
		l.lastLine = clock.Now()
	}
}

// addNodes gives the search a line for each better point, at its end and each second. Its bar fills as the gap closes.
func (l *iterationLog) addNodes(p lpabo.Progress) {
	began := p.Phase != l.phase
	if began {
		l.write(fmt.Sprintf("Searching %s\n%10s %10s %17s %17s %9s\n",
			report.Size(p.Size), "nodes", "open", "best point", "bound", "gap"))
	}
	const digits, gapDigits = 10, 3
	best, bound := report.Number(p.PrimalObjective).Rounded(digits), report.Number(p.DualObjective).Rounded(digits)
	gap := ""
	if percent := report.Number(100 * p.Gap); percent.Finite() {
		gap = percent.Rounded(gapDigits) + "%"
	}
	better := best != "" && (began || p.PrimalObjective != l.best)
	switch {
	case began || better || p.Left == 0 && p.Nodes > 0 || !l.terminal && clock.Since(l.lastLine) >= time.Second:
		l.endBar()
		l.write(fmt.Sprintf("%10d %10d %17s %17s %9s\n",
			p.Nodes, p.Left, cmp.Or(best, "-"), cmp.Or(bound, "-"), cmp.Or(gap, "-")))
		l.lastLine, l.best = clock.Now(), p.PrimalObjective
	case l.terminal && gap == "":
		l.showBar(0, fmt.Sprintf("%d nodes, no point yet, bound %s", p.Nodes, cmp.Or(bound, "-")))
	case l.terminal:
		l.showBar(1-min(1, p.Gap), fmt.Sprintf("%d nodes, %s to %s, %s", p.Nodes, best, bound, gap))
	}
}

func (l *iterationLog) showBar(done float64, text string) {
	bar := strings.Repeat("#", int(barWidth*done))
	l.write(fmt.Sprintf("\r%-*.*s", lineWidth, lineWidth, fmt.Sprintf("[%-*s] %s", barWidth, bar, text)))
	l.barShown = true
}

func (l *iterationLog) endBar() {
	if l.barShown {
		l.write("\r" + strings.Repeat(" ", lineWidth) + "\r")
	}
	l.barShown = false
}

func iterateLine(p lpabo.Progress, verbose bool) string {
	var text string
	if p.Number == 0 {
		if p.Recovery != "" {
			text = "Recovery step " + p.Recovery + ". "
		}
		text += fmt.Sprintf("Iterating on %s\n%4s %17s %17s %9s %9s %9s", report.Size(p.Size),
			"iter", "primal objective", "dual objective", "primal", "dual", "gap")
		if verbose {
			text += "        steps"
		}
		text += "\n"
	}
	text += fmt.Sprintf("%4d %17.9e %17.9e %9.1e %9.1e %9.1e",
		p.Number, p.PrimalObjective, p.DualObjective, p.PrimalResidual, p.DualResidual, p.Gap)
	if verbose {
		text += fmt.Sprintf("  %5.3f %5.3f", p.PrimalStep, p.DualStep)
	}
	return text + "\n"
}

func logDetails(r *lpabo.Result) {
	if len(r.Reductions) > 0 {
		fmt.Fprint(os.Stderr, countTable(r.Reductions))
	}
	fmt.Fprintf(os.Stderr, "Factor: %.0f nonzeros, %.3g flops an iteration, %s kernels\n",
		r.FactorNonzeros, r.FactorFlops, isa.Active)
}

func countTable(counts []presolve.Count) string {
	t := report.Table{{"Rule", "Applied", "Rows removed", "Columns removed"}}
	for _, c := range counts {
		t = append(t, []string{c.Rule, strconv.Itoa(c.Applied), strconv.Itoa(c.Rows), strconv.Itoa(c.Columns)})
	}
	return t.String()
}
