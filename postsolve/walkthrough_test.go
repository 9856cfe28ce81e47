package postsolve_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// TestWalkthrough takes the model of docs/method.md through presolve, the iteration
// and each undo, and demands that the page shows the numbers that it prints.
func TestWalkthrough(t *testing.T) {
	page, err := os.ReadFile("../docs/method.md")
	if err != nil {
		t.Fatal(err)
	}
	show := func(lines []string) {
		block := "```text\n" + strings.Join(lines, "\n") + "\n```\n"
		t.Log("\n" + block)
		if !strings.Contains(string(page), block) {
			t.Error("the page lacks that block")
		}
	}
	_, text, _ := strings.Cut(string(page), "```lp\n")
	text, _, _ = strings.Cut(text, "```")
	m := lptest.Parse(t, text)

	reduced, _ := reduce(t, m)
	records, err := reduced.History.Explain(m)
	if err != nil {
		t.Fatal(err)
	}
	for k := range records {
		records[k] = fmt.Sprintf("%d  %s", k+1, records[k])
	}
	show(records)

	r := reduced.Model
	show([]string{
		fmt.Sprintf("columns %v: costs %v, lower bounds %v, constant %v", r.ColNames, r.Cost, r.ColLower, r.Offset),
		fmt.Sprintf("rows %v: entries %v, lower sides %v", r.RowNames, lptest.Dense(r), r.RowLower),
	})

	log := []string{"iteration   primal     dual"}
	solved, err := ipm.Solve(t.Context(), r, ipm.Options{Progress: func(it ipm.Iteration) {
		log = append(log, fmt.Sprintf("%9d %8.3f %8.3f", it.Number, it.PrimalObjective, it.DualObjective))
	}})
	if err != nil {
		t.Fatal(err)
	}
	show(log)
	show(undoTable(t, m, reduced.History, solved.Point))
}

// undoTable has a line for the reduced optimum, and one for the point after each undo.
func undoTable(t *testing.T, m *lp.Model, history *postsolve.History, optimum lp.Point) []string {
	line := func(label string, groups ...[]string) string {
		text := fmt.Sprintf("%-7s", label)
		for _, cells := range groups {
			text += " |"
			for _, cell := range cells {
				text += fmt.Sprintf("%6s", cell)
			}
		}
		return text
	}
	rounded := func(values []float64) (cells []string) {
		for _, v := range values {
			cells = append(cells, fmt.Sprint(math.Round(v*1e4)/1e4+0))
		}
		return cells
	}
	table := []string{line("", m.ColNames, m.RowNames, m.ColNames)}
	tape, label := tapeOf(history), "reduced"
	all := tape.Records
	for k := len(all); k >= 0; k-- {
		tape.Records = all[k:] // a replay starts from the end, and so stops here
		p, err := history.Restore(optimum)
		if err != nil {
			t.Fatal(err)
		}
		table = append(table, line(label, rounded(p.Value), rounded(p.Dual), rounded(p.ReducedCost)))
		label = fmt.Sprint("undo ", k)
	}
	return table
}
