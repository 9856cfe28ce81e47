package lpabo

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/fold"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// route leads from the model to the one that the iteration works on. It is empty
// without presolve, and has more than one stage only if the model folds.
type route []stage

// stage is a presolve or a folding.
type stage struct {
	from, to *lp.Model
	wayBack
}

// wayBack is a history or a folding.
type wayBack interface {
	Restore(lp.Point) (lp.Point, error)
	RestoreRowRay(y, z []float64) ([]float64, error)
	RestoreColRay(d []float64) ([]float64, error)
}

func (r route) restore(p lp.Point) (_ lp.Point, err error) {
	for k := len(r) - 1; k >= 0 && err == nil; k-- {
		p, err = r[k].Restore(p)
	}
	return p, err
}

// folds reports whether the route has a folding, which a presolve always follows.
func (r route) folds() bool { return len(r) > 1 }

// restoreRowRay returns nil if it fails, as restoreColRay does.
func (r route) restoreRowRay(y []float64) []float64 {
	for k := len(r) - 1; k >= 0 && y != nil; k-- {
		y, _ = r[k].RestoreRowRay(y, proof.BoundMultipliers(r[k].to, y))
	}
	return y
}

func (r route) restoreColRay(d []float64) []float64 {
	for k := len(r) - 1; k >= 0 && d != nil; k-- {
		d, _ = r[k].RestoreColRay(d)
	}
	return d
}

// end returns the model that a route leads to.
func (s *solve) end(r route) *lp.Model {
	if len(r) == 0 {
		return s.model
	}
	return r[len(r)-1].to
}

// presolved returns the route as far as the presolved model, if there is one.
func (s *solve) presolved() route {
	if s.reduced == nil {
		return nil
	}
	return route{{s.model, s.reduced.Model, s.reduced.History}}
}

// findFolding returns nil if folding is not allowed, or would not pay.
func (s *solve) findFolding(m *lp.Model) *fold.Folding {
	if s.options.NoPresolve || s.options.Method == MethodSimplex || s.isTextbook() {
		return nil
	}
	defer timed(&s.result.Times.Presolve)()
	workers := team.New(s.options.Threads)
	defer workers.Close()
	return fold.Find(m, workers)
}

// foldsFirst reports whether a folding of the model goes before presolve, which breaks some
// symmetries and then has less to do. But that leaves crossover no presolved model.
func (s *solve) foldsFirst(f *fold.Folding) bool {
	const repaying = 3 // the shrinkage from which that is the lesser loss
	if f == nil {
		return false
	}
	return s.options.Crossover == CrossoverOff || repaying*f.Model.Size().Nonzeros <= s.model.Size().Nonzeros
}

// presolvedAndFolded seeks no symmetry where the model had none, since presolve rarely makes any.
func (s *solve) presolvedAndFolded() route {
	way := s.presolved()
	if !s.symmetric {
		return way
	}
	return s.folded(way, s.findFolding(s.end(way)))
}

// folded extends a route by a folding of its end, if there is one, and by presolving the result.
func (s *solve) folded(r route, f *fold.Folding) route {
	if f == nil {
		return r
	}
	defer timed(&s.result.Times.Presolve)()
	whole := s.end(r)
	again, err := presolve.Run(s.ctx, f.Model, s.presolveOptions())
	if err != nil || again.Fault != "" {
		return r // a fault is told best in the model's own rows
	}
	before, after := whole.Size(), f.Model.Size()
	s.folding = float64(1+before.Rows) / float64(1+after.Rows)
	s.count(presolve.Count{
		Rule: "symmetry", Applied: 1, Rows: before.Rows - after.Rows, Columns: before.Columns - after.Columns,
	})
	s.count(again.Counts...)
	s.result.Presolved = again.Model.Size()
	return append(r, stage{whole, f.Model, f}, stage{f.Model, again.Model, again.History})
}

// count adds to what the rules have done.
func (s *solve) count(counts ...presolve.Count) {
	all := slices.Clone(s.result.Reductions) // the loser of a race must leave no trace
	for _, c := range counts {
		k := slices.IndexFunc(all, func(earlier presolve.Count) bool { return earlier.Rule == c.Rule })
		if k < 0 {
			all = append(all, c)
			continue
		}
		all[k].Applied += c.Applied
		all[k].Rows += c.Rows
		all[k].Columns += c.Columns
	}
	s.result.Reductions = all
}
