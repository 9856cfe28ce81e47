package ipm

import (
	"context"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// solver is the state of one solve. Nothing is allocated in an iteration, except
// to refine a direction for the first time, to renew a skeleton or to judge a point.
type solver struct {
	*form
	settings
	ctx     context.Context
	options Options
	workers *team.Team
	result  Result

	columnBlocks, rowBlocks []block
	newton                  *newton
	correctors              int
	regularisation

	it *vectors // the iterate
	residuals
	watch

	// For each pair (p, d) of the iterate: 1/p, 1/d and d/p.
	primalInverse, dualInverse, ratio pairs
	current, trial                    *direction
	// The arguments of the passes.
	aim        aim
	probe      steps // after which the products are wanted
	trialShare shares

	passes struct {
		rows, columns            *pass[norms]
		weigh, load, blend, move *plainPass
		recover                  *pass[steps]
		products                 *pass[float64]
		mixtures                 *pass[mixtures]
	}
}

// prepare allocates the vectors and binds the passes.
func (s *solver) prepare(byRow *csc.Matrix) {
	count := s.boxed + s.bounded
	s.it, s.best = s.newVectors(), s.newVectors()
	s.mostFeasible = s.newVectors()
	s.current, s.trial = &direction{vectors: s.newVectors()}, &direction{vectors: s.newVectors()}
	s.primalInverse, s.dualInverse, s.ratio = make(pairs, count), make(pairs, count), make(pairs, count)
	s.rb, s.rc, s.ru = make([]float64, len(s.b)), make([]float64, len(s.c)), make([]float64, s.boxed)
	s.columnBlocks, s.rowBlocks = s.newBlocks(s.a), s.newBlocks(byRow)

	p := &s.passes
	p.rows = newPass(s.workers, s.rowBlocks, s.measureRows, norms.join)
	p.columns = newPass(s.workers, s.columnBlocks, s.measureColumns, norms.join)
	p.weigh = s.overColumns(s.weigh)
	p.load = s.overColumns(s.load)
	p.blend = s.overColumns(s.blend)
	p.move = s.overColumns(s.move)
	p.recover = newPass(s.workers, s.columnBlocks, s.recover, steps.shorter)
	p.products = newPass(s.workers, s.columnBlocks, s.productsAfter, func(a, b float64) float64 { return a + b })
	p.mixtures = newPass(s.workers, s.columnBlocks, s.tryMixtures, mixtures.join)
}

func (s *solver) overColumns(body func(*block)) *plainPass {
	return newPlainPass(s.workers, s.columnBlocks, body)
}

func (s *solver) overRows(body func(*block)) *plainPass {
	return newPlainPass(s.workers, s.rowBlocks, body)
}
