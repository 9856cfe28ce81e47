package main

import (
	"cmp"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

const (
	// smallModel is the most rows and columns that are shown unasked: a screenful.
	smallModel = 60
	// listedLines is how much of a larger model's conflict or ray is shown.
	listedLines = 20
)

func (s *solveCommand) writeFiles(r report.Report, m *lp.Model, result *lpabo.Result) error {
	var err error
	if s.solution != "" && s.solution != "-" {
		err = writeSolution(s.solution, report.NewSolution(r, m, result))
	}
	return cmp.Or(err, writeBasis(s.basis, m, result))
}

// writeBasis does nothing for an empty path.
func writeBasis(path string, m *lp.Model, result *lpabo.Result) error {
	basis := &result.Solution
	if last := result.LastBasis; last != nil {
		basis = &lp.Solution{ColBasis: last.Columns, RowBasis: last.Rows}
	}
	switch {
	case path == "":
	case basis.ColBasis == nil:
		warn([]string{"the solve ended before it had a basis, so " + path + " was not written"})
	default:
		return output.Write(path, func(w io.Writer) error { return mps.WriteBasis(w, m, basis) })
	}
	return nil
}

// writeSolution chooses the format by the extension.
func writeSolution(path string, solution *report.Solution) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return output.Write(path, solution.WriteJSON)
	case ".csv":
		return output.Write(path, solution.WriteCSV)
	}
	return writeText(path, solution.Summary()+"\n"+solution.Details(math.MaxInt))
}

func writeText(path, text string) error {
	return output.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (s *solveCommand) print(r report.Report, m *lp.Model, result *lpabo.Result) error {
	switch {
	case s.json && (s.solution == "-" || s.twoSided || s.options.Ranging && result.CostRange != nil):
		return output.Write("-", report.NewSolution(r, m, result).WriteJSONLine)
	case s.json:
		return output.Write("-", r.WriteJSON)
	}
	text, lines := r.Summary(), 0
	switch {
	case !report.HasFindings(result):
	case s.solution == "-" || r.Size.Rows+r.Size.Columns <= smallModel ||
		(s.options.Ranging || s.twoSided) && s.solution == "" || s.options.IIS && result.Irreducible:
		lines = math.MaxInt
	case result.Status == lp.Infeasible || result.Status == lp.Unbounded:
		lines = listedLines
	case s.solution == "":
		text += "\nThe table of columns and rows is left out; --solution - prints it.\n"
		if r.Optima != nil {
			text += "\n" + report.NewSolution(r, m, result).OptimaTable()
		}
	}
	if lines > 0 {
		text += "\n" + report.NewSolution(r, m, result).Details(lines)
	}
	return writeText("-", strings.TrimRight(text, "\n")+"\n")
}
