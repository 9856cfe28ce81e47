package kkt

import (
	"sort"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

const (
	// A pass is split in two from splitWork entries, a few microseconds, and further by the
	// rule of [team.Tasks] for blockWork. The split depends on the model alone, so the sums
	// do not depend on the threads.
	splitWork, blockWork = 10_000, 40_000
	columnWork           = 4   // the vector work of a column, in entries
	entryTime            = 1.2 // nanoseconds for each entry in the passes of one direction
)

// Block is the rows or columns [From, To) of a matrix, which one task works on.
type Block struct {
	From, To int
	Matrix   *vector.Sliced
}

func (b *Block) of(v []float64) []float64 { return v[b.From:b.To] }

// split cuts the columns of a into blocks of equal work.
func split(space *workspace.Space, a *csc.Matrix, workers *team.Team) []Block {
	work := func(j int) int { return int(a.Start[j]) + columnWork*j }
	total, count := work(a.Cols()), 1
	if total >= splitWork {
		count = max(2, team.Tasks(float64(total), blockWork))
	}
	edge := func(k int) int { return sort.Search(a.Cols(), func(j int) bool { return work(j)*count >= total*k }) }
	blocks := make([]Block, count)
	workers.Run(count, func(k, _ int) {
		blocks[k] = Block{edge(k), edge(k + 1), vector.NewSliced(space, a, edge(k), edge(k+1))}
	})
	return blocks
}

// passesTime predicts the nanoseconds of a direction besides its solve, or of a step of PCG.
func passesTime(a *csc.Matrix) float64 {
	return 1 + entryTime*float64(len(a.Index)+columnWork*a.Cols())
}

// pass computes out from in, block by block. It allocates nothing.
type pass func(out, in []float64)

func newPass(workers *team.Team, blocks []Block, body func(b *Block, out, in []float64)) pass {
	var to, from []float64
	task := func(k, _ int) { body(&blocks[k], to, from) }
	return func(out, in []float64) {
		to, from = out, in
		workers.Run(len(blocks), task)
	}
}

func dots(b *Block, out, in []float64) { b.Matrix.Dots(out, in) }
