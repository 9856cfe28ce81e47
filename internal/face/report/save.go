package report

import (
	"cmp"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

// Of returns the solution file of any result that fits a model.
func Of(m *lp.Model, r *api.Result) (*Solution, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	} else if r == nil || !fits(m, r) {
		return nil, errors.New("the result is not of this model: its rows, columns or objectives differ in number")
	}
	return NewSolution(New(m, r, 0), m, r), nil
}

func fits(m *lp.Model, r *api.Result) bool {
	size, e := m.Size(), cmp.Or(r.Exact, &api.Exact{})
	hasPoint := len(r.Value)+len(r.ReducedCost)+len(r.Activity)+len(r.Dual) == 2*(size.Rows+size.Columns)
	all := func(wanted int, lengths ...int) bool {
		return !slices.ContainsFunc(lengths, func(n int) bool { return n != 0 && n != wanted })
	}
	return all(size.Columns, len(r.Value), len(r.ReducedCost), len(r.ColRay), len(r.ColBasis), len(r.CostRange),
		len(e.Value), len(e.ReducedCost), len(e.ColRay), len(e.CostRange)) &&
		all(size.Rows, len(r.Activity), len(r.Dual), len(r.RowRay), len(r.RowBasis), len(r.SideRange), len(r.Prices),
			len(e.Activity), len(e.Dual), len(e.RowRay), len(e.SideRange)) &&
		all(1+len(m.Then), len(r.Objectives)) && (hasPoint || r.ColBasis == nil && r.RowBasis == nil) &&
		!slices.ContainsFunc(r.Solutions, func(p api.Point) bool { return len(p.Value) != size.Columns }) &&
		!slices.ContainsFunc(r.Conflict, func(l api.Limit) bool { return !size.Has(l.Place) }) &&
		!slices.ContainsFunc(r.Forgiven, func(v api.Violation) bool { return !size.Has(v.Place) })
}

// Save writes a solution as JSON or CSV, by the path's extension, or else as a table.
func (s *Solution) Save(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return output.Write(path, s.WriteJSON)
	case ".csv":
		return output.Write(path, s.WriteCSV)
	}
	return output.WriteText(path, s.Summary()+"\n"+s.Details(math.MaxInt))
}

// Save writes a sweep in the format of an extension: JSON, CSV, or else text.
func (s *Sweep) Save(path, extension string) error {
	switch strings.ToLower(extension) {
	case ".json":
		return output.Write(path, s.WriteJSON)
	case ".csv":
		return output.Write(path, s.WriteCSV)
	}
	return output.WriteText(path, s.String())
}

// SaveBasis writes the basis at which a solve has ended, or warns that there is none. It skips an empty path.
func SaveBasis(path string, m *lp.Model, r *api.Result) (warnings []string, _ error) {
	basis := &r.Solution
	if last := r.LastBasis; last != nil {
		basis = &lp.Solution{ColBasis: last.Columns, RowBasis: last.Rows}
	}
	switch {
	case path == "":
		return nil, nil
	case basis.ColBasis == nil:
		return []string{"the solve ended before it had a basis, so " + path + " was not written"}, nil
	}
	return nil, output.Write(path, func(w io.Writer) error { return mps.WriteBasis(w, m, basis) })
}
