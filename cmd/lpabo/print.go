package main

import (
	"cmp"
	"math"
	"strings"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
)

// listedLines is how much of a larger model's conflict or ray is shown.
const listedLines = 20

func (s *solveCommand) writeFiles(r report.Report, m *lp.Model, result *lpabo.Result) error {
	var err error
	if s.solution != "" && s.solution != "-" {
		err = report.NewSolution(r, m, result).Save(s.solution)
	}
	warnings, basisErr := report.SaveBasis(s.path("basis"), m, result)
	warn(warnings)
	return cmp.Or(err, basisErr)
}

func (s *solveCommand) print(r report.Report, m *lp.Model, result *lpabo.Result) error {
	switch {
	case s.json && (s.solution == "-" || s.options.TwoSided || result.CostRange != nil):
		return output.Write("-", report.NewSolution(r, m, result).WriteJSONLine)
	case s.json:
		return output.Write("-", r.WriteJSON)
	}
	text, lines := r.Summary(), 0
	switch {
	case !report.HasFindings(result):
	case s.solution == "-" || r.Size.Rows+r.Size.Columns <= report.Screenful ||
		(s.options.Ranging || s.options.RangesOf != nil || s.options.TwoSided) && s.solution == "" ||
		s.options.IIS && result.Irreducible:
		lines = math.MaxInt
	case result.Status == lp.Infeasible || result.Status == lp.Unbounded:
		lines = listedLines
	case s.solution == "":
		text += "\nThe table of columns and rows is left out; --solution - prints it.\n"
		if r.Optima != nil || r.Solutions != nil {
			solution := report.NewSolution(r, m, result)
			text += "\n" + solution.OptimaTable() + solution.SolutionsTable()
		}
	}
	if lines > 0 {
		text += "\n" + report.NewSolution(r, m, result).Details(lines)
	}
	return output.WriteText("-", strings.TrimRight(text, "\n")+"\n")
}
