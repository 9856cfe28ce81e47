package pipeline

import (
	"context"
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/fold"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// transform is one change of the model that has been applied: a presolve or a folding.
type transform struct {
	from, to *lp.Model
	counts   []presolve.Count
	inverse
}

// inverse takes what an engine finds back to the model before a transform.
type inverse interface {
	Restore(lp.Point) (lp.Point, error)
	RestoreRowRay(y, z []float64) ([]float64, error)
	RestoreColRay(d []float64) ([]float64, error)
}

// route leads from the model to the one that an engine works on.
type route []transform

// end returns the model that the route leads to from m.
func (r route) end(m *lp.Model) *lp.Model {
	if len(r) == 0 {
		return m
	}
	return r[len(r)-1].to
}

func (r route) restore(p lp.Point) (_ lp.Point, err error) {
	for k := len(r) - 1; k >= 0 && err == nil; k-- {
		p, err = r[k].Restore(p)
	}
	return p, err
}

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

// folding returns the place of the route's folding, or −1.
func (r route) folding() int {
	return slices.IndexFunc(r, func(t transform) bool {
		_, folds := t.inverse.(*fold.Folding)
		return folds
	})
}

// rowsPerFolded returns how many rows each one at the route's end stands for.
func (r route) rowsPerFolded() float64 {
	if at := r.folding(); at >= 0 {
		return float64(1+len(r[at].from.RowLower)) / float64(1+len(r[at].to.RowLower))
	}
	return 1
}

// counts adds up what each rule has done.
func (r route) counts() (all []presolve.Count) {
	for _, t := range r {
		for _, c := range t.counts {
			k := slices.IndexFunc(all, func(earlier presolve.Count) bool { return earlier.Rule == c.Rule })
			if k < 0 {
				k, all = len(all), append(all, presolve.Count{Rule: c.Rule})
			}
			all[k].Applied += c.Applied
			all[k].Rows += c.Rows
			all[k].Columns += c.Columns
		}
	}
	return all
}

// reduction is what the transforms have made of the model.
type reduction struct {
	way       route            // of the first attempt
	presolved *presolve.Result // the first transform, if that is a presolve which has left a model to solve
	fault     bool             // presolve has failed, or found the model infeasible or unbounded
	symmetric bool             // the model folds, but has not been folded yet
}

// reduce is the stage that presolves the model, or folds it first.
func reduce(j job, s state) state {
	symmetry, t, result, err := presolvedUnlessFolding(j)
	if foldsFirst(j, symmetry) {
		if s.way = folded(j, nil, symmetry); s.way != nil {
			return s
		}
		t, result, err = presolved(j, j.model)
	}
	if err != nil {
		s.fault, s.cause = true, "presolve failed: "+err.Error()
		return s
	}
	s.way, s.symmetric = route{t}, symmetry != nil
	if result.Fault == "" {
		s.presolved = result
		_ = j.book(presolveWork(j.size), nil) // its context stops a cold solve
		return s
	}
	s.fault, s.cause = true, result.Fault
	rays := (*record.Log)(result.History).Tape()
	if s.offerRowRay(rays.RowRay) {
		s.farkas.message = result.Fault
	}
	s.offerColRay(rays.ColRay)
	return s
}

// presolvedUnlessFolding looks for a folding of the model, and presolves the model. If each is too small to use
// two cores, they run side by side. If the folding goes first, the other results are void.
func presolvedUnlessFolding(j job) (*fold.Folding, transform, *presolve.Result, error) {
	ctx, cancel := context.WithCancel(j.ctx)
	defer cancel()
	finder, found := j, make(chan *fold.Folding, 1)
	find := func() {
		f := findFolding(finder, finder.model)
		if foldsFirst(finder, f) {
			cancel()
		}
		found <- f
	}
	if j.folds && !j.hasOneCore() && !team.Worthwhile(j.size.Nonzeros) {
		finder = j.aside()
		go find()
	} else {
		find()
	}
	j.ctx = ctx
	t, result, err := presolved(j, j.model)
	defer timed(&j.account.Times.Presolve).stop()
	return <-found, t, result, err
}

func presolved(j job, m *lp.Model) (transform, *presolve.Result, error) {
	defer timed(&j.account.Times.Presolve).stop()
	r, err := presolve.Run(j.ctx, m, presolve.Options{
		Relax: true, Checkable: j.CheckPostsolve, Tolerance: j.Tolerance, Threads: j.Threads, Without: j.Without,
	})
	if err != nil {
		return transform{}, nil, err
	}
	return transform{m, r.Model, r.Counts, r.History}, r, nil
}

// findFolding returns nil if folding is not allowed, or would not pay.
func findFolding(j job, m *lp.Model) *fold.Folding {
	if j.wantsSimplex() || !j.folds || j.without.Has(part.Folding) {
		return nil
	}
	defer timed(&j.account.Times.Presolve).stop()
	workers := team.New(j.Threads)
	defer workers.Close()
	return fold.Find(m, workers)
}

// foldsFirst reports whether a folding of the model goes before presolve, which breaks some
// symmetries and then has less to do. But that leaves crossover no presolved model.
func foldsFirst(j job, f *fold.Folding) bool {
	const repaying = 2 // the shrinkage from which that is the lesser loss
	return f != nil && (!j.wantsVertex() || repaying*f.Model.Size().Nonzeros <= j.size.Nonzeros)
}

// folded extends a route by a folding of its end, if there is one, and by presolving the result.
func folded(j job, r route, f *fold.Folding) route {
	if f == nil {
		return r
	}
	again, result, err := presolved(j, f.Model)
	if err != nil || result.Fault != "" {
		return r // a fault is told best in the model's own rows
	}
	whole := r.end(j.model)
	before, after := whole.Size(), f.Model.Size()
	count := presolve.Count{
		Rule: "symmetry", Applied: 1, Rows: before.Rows - after.Rows, Columns: before.Columns - after.Columns,
	}
	return append(slices.Clip(r), transform{whole, f.Model, []presolve.Count{count}, f}, again)
}
