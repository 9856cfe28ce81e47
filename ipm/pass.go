package ipm

import (
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/kkt"
)

// span is the range [from, to) of a vector.
type span struct{ from, to int }

func (s span) of(v []float64) []float64 { return v[s.from:s.to] }

// block is the rows or columns that one task works on.
type block struct {
	span
	matrix *vector.Sliced // those rows or columns of A
	// upper and lower are the ranges of the columns' pairs. The first is also
	// the range of the boxed columns among them.
	upper, lower span
}

func (b *block) pairs() [2]span { return [2]span{b.upper, b.lower} }

func (f *form) newBlocks(parts []kkt.Block) []block {
	blocks := make([]block, len(parts))
	for k, b := range parts {
		blocks[k] = block{
			span: span{b.From, b.To}, matrix: b.Matrix,
			upper: span{min(b.From, f.boxed), min(b.To, f.boxed)},
			lower: span{f.boxed + min(b.From, f.bounded), f.boxed + min(b.To, f.bounded)},
		}
	}
	return blocks
}

// pass is a loop over the blocks, made once so that running it allocates nothing.
type pass[T total] struct {
	workers *team.Team
	task    func(task, worker int)
	results []T
	join    func(a, b T) T
}

// total is what a pass gathers from its blocks.
type total interface {
	struct{} | float64 | steps | norms | mixtures
}

type plainPass = pass[struct{}]

func newPass[T total](workers *team.Team, blocks []block, body func(*block) T, join func(a, b T) T) *pass[T] {
	p := &pass[T]{workers: workers, results: make([]T, len(blocks)), join: join}
	p.task = func(task, _ int) { p.results[task] = body(&blocks[task]) }
	return p
}

func newPlainPass(workers *team.Team, blocks []block, body func(*block)) *plainPass {
	task := func(b *block) (none struct{}) {
		body(b)
		return none
	}
	return newPass(workers, blocks, task, func(a, _ struct{}) struct{} { return a })
}

func (p *pass[T]) run() T {
	p.workers.Run(len(p.results), p.task)
	result := p.results[0]
	for _, next := range p.results[1:] {
		result = p.join(result, next)
	}
	return result
}
