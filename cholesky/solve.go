package cholesky

import (
	"errors"

	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// Solve replaces x by M⁻¹x.
func (f *Factor) Solve(x []float64) error {
	if !f.job.factored || len(x) != len(f.order) {
		return errors.New("cholesky: Solve needs a factored matrix and a vector of its length")
	}
	s := &f.sweep
	f.job.x = x
	f.workers.Run(len(s.groups), f.job.forwardGroup)
	v := s.vector
	for _, k := range s.top {
		p := &f.panels[k]
		for j := p.first; j < p.first+p.width; j++ {
			v[j] = x[f.order[j]]
		}
	}
	for _, g := range s.groups {
		for k, i := range g.topRows {
			v[i] += g.passed[k]
		}
	}
	for _, k := range s.top {
		f.forward(&f.panels[k], v, s.rows, true)
	}
	for k := len(s.top) - 1; k >= 0; k-- {
		p := &f.panels[s.top[k]]
		f.backward(p, v, s.rows, true)
		for j := p.first; j < p.first+p.width; j++ {
			x[f.order[j]] = v[j]
		}
	}
	f.workers.Run(len(s.groups), f.job.backwardGroup)
	return nil
}

// columns returns the columns of a span.
func (f *Factor) columns(s span) (from, to int32) {
	if s.from == s.to {
		return 0, 0
	}
	return f.panels[s.from].first, f.panels[s.to-1].first + f.panels[s.to-1].width
}

// forwardGroup solves with L in a group's subtrees. It works in its worker's vector,
// since other groups pass on to the same rows of the top.
func (f *Factor) forwardGroup(group, worker int) {
	g, w, x := &f.sweep.groups[group], &f.scratch[worker], f.job.x
	v := w.vector
	if len(g.topRows) == 0 {
		v = f.sweep.vector
	}
	for _, s := range g.spans {
		from, to := f.columns(s)
		for j, row := range f.order[from:to] {
			v[int(from)+j] = x[row]
		}
		for k := s.from; k < s.to; k++ {
			p := &f.panels[k]
			if !p.thin {
				f.prefetch(max(p.end(), p.data+lookAhead), p.end()+lookAhead)
			}
			f.forward(p, v, w.column, false)
		}
		copy(f.sweep.vector[from:to], v[from:to])
	}
	for k, i := range g.topRows {
		g.passed[k], v[i] = v[i], 0
	}
}

func (f *Factor) backwardGroup(group, worker int) {
	v, x := f.sweep.vector, f.job.x
	for _, s := range f.sweep.groups[group].spans {
		for k := s.to - 1; k >= s.from; k-- {
			p := &f.panels[k]
			if !p.thin {
				f.prefetch(p.data-lookAhead, min(p.data, p.end()-lookAhead))
			}
			f.backward(p, v, f.scratch[worker].column, false)
		}
		from, to := f.columns(s)
		for j, row := range f.order[from:to] {
			x[row] = v[int(from)+j]
		}
	}
}

// A sweep asks for its data lookAhead numbers early, unless that fits the second-level
// cache. The processor does not foresee a walk through small panels.
const lookAhead, cachedSize = 4096, 1 << 18

func (f *Factor) prefetch(from, to int) {
	if from, to := max(from, 0), min(to, f.size); from < to && f.size > cachedSize {
		dense.Prefetch(f.data[from:to])
	}
}

// forward does p's part of v = Σ L⁻¹v. local has room for p's rows.
func (f *Factor) forward(p *panel, v, local []float64, shared bool) {
	if p.thin {
		values := f.thin.Value[p.data : p.data+int(p.height)]
		rows := f.thin.Index[p.data:][:len(values)]
		solved := v[p.first] * values[0]
		v[p.first] = solved * float64(p.sign)
		for k := 1; k < len(values); k++ {
			v[rows[k]] -= solved * values[k]
		}
		return
	}
	block, own, tiles := f.dense(p), v[p.first:p.first+p.width], dense.Tiles(int(p.height))
	clear(local[copy(local, own) : tiles*dense.Tile])
	block.ForwardDiagonal(local)
	if shared && p.chunks() > 0 {
		f.job.panel = p
		f.workers.Run(p.chunks(), f.job.forwardChunk)
	} else {
		block.ForwardBelow(local, dense.Tiles(block.Width), tiles)
	}
	for j := range own {
		own[j] = local[j] * float64(p.sign)
	}
	below := local[p.width:p.height]
	for k, i := range f.rowsOf(p)[p.width:][:len(below)] {
		v[i] += below[k]
	}
}

func (f *Factor) forwardChunk(task, _ int) {
	from, to := f.job.panel.chunk(task)
	f.dense(f.job.panel).ForwardBelow(f.sweep.rows, from, to)
}

// backward does p's part of v = L⁻ᵀv.
func (f *Factor) backward(p *panel, v, local []float64, shared bool) {
	if p.thin {
		values := f.thin.Value[p.data : p.data+int(p.height)]
		rows := f.thin.Index[p.data:][:len(values)]
		rest := v[p.first]
		for k := len(values) - 1; k > 0; k-- { // the row solved last comes last
			rest -= values[k] * v[rows[k]]
		}
		v[p.first] = rest * values[0]
		return
	}
	block, rows, tiles := f.dense(p), f.rowsOf(p), dense.Tiles(int(p.height))
	clear(local[(tiles-1)*dense.Tile:][:dense.Tile])
	for k, i := range rows {
		local[k] = v[i]
	}
	if shared && p.chunks() > 0 {
		f.job.panel = p
		f.workers.Run(p.chunks(), f.job.backwardChunk)
		for task := range p.chunks() {
			for j, part := range f.sweep.partials[task*maxWidth:][:p.width] {
				local[j] += part
			}
		}
		block.BackwardDiagonal(local)
	} else {
		block.Backward(local, tiles)
	}
	copy(v[p.first:], local[:p.width])
}

func (f *Factor) backwardChunk(task, _ int) {
	from, to := f.job.panel.chunk(task)
	partial := f.sweep.partials[task*maxWidth:][:maxWidth]
	clear(partial)
	f.dense(f.job.panel).BackwardBelow(partial, f.sweep.rows, from, to)
}
