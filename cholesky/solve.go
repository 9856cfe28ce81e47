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
	v := s.vectors[0]
	for _, k := range s.top {
		p := &f.panels[k]
		for j := p.first; j < p.first+p.width; j++ {
			v[j] += x[f.order[j]]
			for _, other := range s.vectors[1:] {
				v[j] += other[j]
			}
		}
		f.forward(p, v, s.rows, true)
	}
	for k := len(s.top) - 1; k >= 0; k-- {
		p := &f.panels[s.top[k]]
		f.backward(p, v, s.rows, true)
		for j := p.first; j < p.first+p.width; j++ {
			x[f.order[j]] = v[j]
			for _, other := range s.vectors[1:] {
				other[j] = v[j]
			}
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

// forwardGroup solves with L in a group's subtrees. What they pass to the top
// gathers in the group's own vector.
func (f *Factor) forwardGroup(group, worker int) {
	v, x := f.sweep.vectors[group], f.job.x
	for _, k := range f.sweep.top {
		p := &f.panels[k]
		clear(v[p.first : p.first+p.width])
	}
	for _, s := range f.sweep.groups[group] {
		from, to := f.columns(s)
		for j, row := range f.order[from:to] {
			v[int(from)+j] = x[row]
		}
		for k := s.from; k < s.to; k++ {
			f.forward(&f.panels[k], v, f.scratch[worker].column, false)
		}
	}
}

func (f *Factor) backwardGroup(group, worker int) {
	v, x := f.sweep.vectors[group], f.job.x
	for _, s := range f.sweep.groups[group] {
		for k := s.to - 1; k >= s.from; k-- {
			f.backward(&f.panels[k], v, f.scratch[worker].column, false)
		}
		from, to := f.columns(s)
		for j, row := range f.order[from:to] {
			x[row] = v[int(from)+j]
		}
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
	} else {
		block.BackwardBelow(local, local, dense.Tiles(block.Width), tiles)
	}
	block.BackwardDiagonal(local)
	copy(v[p.first:], local[:p.width])
}

func (f *Factor) backwardChunk(task, _ int) {
	from, to := f.job.panel.chunk(task)
	partial := f.sweep.partials[task*maxWidth:][:maxWidth]
	clear(partial)
	f.dense(f.job.panel).BackwardBelow(partial, f.sweep.rows, from, to)
}
