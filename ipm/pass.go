package ipm

import (
	"sort"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// A pass is split in two from splitWork entries, a few microseconds, and further by the
// rule of [team.Tasks] for blockWork. The split depends on the model alone, so the sums
// do not depend on the threads.
const (
	splitWork, blockWork = 10_000, 40_000
	columnWork           = 4 // the vector work of a column, in entries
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

// newBlocks splits the columns of a into parts of equal work.
func (s *solver) newBlocks(a *csc.Matrix) []block {
	work := func(j int) int { return int(a.Start[j]) + columnWork*j }
	total, count := work(a.Cols()), 1
	if total >= splitWork {
		count = max(2, team.Tasks(float64(total), blockWork))
	}
	edge := func(k int) int { return sort.Search(a.Cols(), func(j int) bool { return work(j)*count >= total*k }) }
	blocks := make([]block, count)
	s.workers.Run(count, func(k, _ int) {
		from, to := edge(k), edge(k+1)
		blocks[k] = block{
			span: span{from, to}, matrix: vector.NewSliced(a, from, to),
			upper: span{min(from, s.boxed), min(to, s.boxed)},
			lower: span{s.boxed + min(from, s.bounded), s.boxed + min(to, s.bounded)},
		}
	})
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
