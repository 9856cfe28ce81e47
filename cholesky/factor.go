package cholesky

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// scratch is one worker's space.
type scratch struct {
	offsets []int32   // of each row in the panel being worked on
	column  []float64 // one panel's rows, in whole tiles
	vector  []float64 // of a forward sweep; 0 in the top between uses
	updater *dense.Updater
}

// job is the arguments of the call under way. The task bodies are bound once,
// so that a call allocates nothing.
type job struct {
	ctx      context.Context
	diagonal []float64
	x        []float64
	panel    *panel
	factored bool

	subtree, assembly, top      func(task, worker int)
	forwardGroup, backwardGroup func(task, worker int)
	forwardChunk, backwardChunk func(task, worker int)
}

// Factor factors M for the diagonal d and the weights w of B's columns. Each
// pivot is raised by about its own rounding error, so a singular or nearly
// singular M has a factor too, which solves the consistent systems.
func (f *Factor) Factor(ctx context.Context, d, w []float64) error {
	if ctx == nil || f.workers == nil || len(d) != len(f.order) || len(w) != f.outers {
		return errors.New("cholesky: Factor needs a context, an analysed matrix, and d and w of its lengths")
	}
	if f.data == nil {
		f.allocate()
	}
	for k, j := range f.source {
		f.weight[k] = w[j]
	}
	f.job.ctx, f.job.diagonal = ctx, d
	f.upToWrongPivot = 0
	for again := true; again && ctx.Err() == nil; {
		clear(f.progress)
		f.workers.Run(len(f.plan.subtrees), f.job.subtree)
		f.workers.Run(len(f.plan.partials)+len(f.plan.assembly), f.job.assembly)
		f.workers.Run(len(f.plan.top), f.job.top)
		again = f.adaptRegularisation()
	}
	f.job.factored = ctx.Err() == nil
	return context.Cause(ctx)
}

func (f *Factor) allocate() {
	n, tallest, anyWide := len(f.order), 0, false
	for _, p := range f.panels {
		tallest, anyWide = max(tallest, int(p.height)), anyWide || !p.thin
	}
	f.data = workspace.Make[float64](f.space, f.size)
	f.pivots = workspace.Make[dense.Pivot](f.space, n)
	f.progress = workspace.Make[atomic.Int32](f.space, len(f.panels))
	if len(f.plan.subtrees) <= 1 && len(f.plan.top) == 0 && len(f.sweep.groups) == 1 {
		f.workers = team.New(1) // there is only ever one task
	}
	f.scratch = make([]scratch, f.workers.Size())
	for k := range f.scratch {
		f.scratch[k] = scratch{
			offsets: workspace.Make[int32](f.space, n), column: workspace.Make[float64](f.space, tallest+dense.Tile),
		}
		if len(f.sweep.top) > 0 {
			f.scratch[k].vector = workspace.Make[float64](f.space, n)
		}
		if anyWide && len(f.updates) > 0 {
			f.scratch[k].updater = &workspace.Make[dense.Updater](f.space, 1)[0]
		}
	}
	f.sweep.allocate(f.space, n, tallest)
	f.allocatePartials()
	f.job = job{
		subtree: f.factorSubtree, assembly: f.assemblePiece, top: f.factorPiece,
		forwardGroup: f.forwardGroup, backwardGroup: f.backwardGroup,
		forwardChunk: f.forwardChunk, backwardChunk: f.backwardChunk,
	}
}

func (f *Factor) factorSubtree(task, worker int) {
	s, w := f.plan.subtrees[task], &f.scratch[worker]
	for k := s.from; k < s.to; k++ {
		p := &f.panels[k]
		if p.thin && f.updateStart[k] == f.updateStart[k+1] {
			f.factorAlone(p, w.offsets)
			continue
		} else if f.job.ctx.Err() != nil {
			return
		}
		w.locate(p, f.rowsOf(p), 0)
		f.assemble(p, w, 0, p.width)
		f.eliminate(k, w, 0, int(p.height))
	}
}

func (f *Factor) assemblePiece(task, worker int) {
	w := &f.scratch[worker]
	if task < len(f.plan.partials) {
		f.sumPartial(&f.plan.partials[task], w)
		return
	}
	piece := f.plan.assembly[task-len(f.plan.partials)]
	for k := piece.from; k < piece.to && f.job.ctx.Err() == nil; k++ {
		p := &f.panels[k]
		w.locate(p, f.rowsOf(p), 0)
		if piece.last == 0 {
			f.assemble(p, w, 0, p.width)
		} else {
			f.assemble(p, w, piece.first, piece.last)
		}
	}
}

func (f *Factor) factorPiece(task, worker int) {
	piece, w := f.plan.top[task], &f.scratch[worker]
	for k := piece.from; k < piece.to; k++ {
		p := &f.panels[k]
		from, to := int(piece.first)*dense.Tile, int(p.height)
		if piece.last > 0 {
			to = min(to, int(piece.last)*dense.Tile)
		}
		if f.job.ctx.Err() == nil {
			w.locate(p, f.rowsOf(p)[:to], from)
			f.eliminate(k, w, from, to)
		}
		f.progress[k].Add(1)
	}
}

// locate records where the given rows of p, from the given one on, are stored.
func (w *scratch) locate(p *panel, rows []int32, from int) {
	for k := from; k < len(rows); k++ {
		w.offsets[rows[k]] = int32(dense.RowOffset(k, int(p.width)))
	}
}
