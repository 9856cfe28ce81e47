package ipm

import (
	"context"

	"github.com/lpabo/lpabo/internal/base/team"
)

// solver is the state of one solve. Nothing is allocated in an iteration, except
// to refine a direction for the first time, to renew a preconditioner or to judge a point.
type solver struct {
	*form
	settings
	ctx     context.Context
	options Options
	workers *team.Team
	result  Result

	newton newton
	regularisation

	it *vectors // the iterate
	residuals
	watch
	polishing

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
func (s *solver) prepare() {
	count := s.boxed + s.bounded
	s.it, s.best = s.newVectors(), s.newVectors()
	s.mostFeasible = s.newVectors()
	s.current, s.trial = &direction{vectors: s.newVectors()}, &direction{vectors: s.newVectors()}
	s.primalInverse, s.dualInverse, s.ratio = s.zeros(count), s.zeros(count), s.zeros(count)
	s.rb, s.rc, s.ru = s.zeros(len(s.b)), s.zeros(len(s.c)), s.zeros(s.boxed)
	if s.isQuadratic() {
		s.qx = s.zeros(len(s.c))
	}
	columns, rows := s.newBlocks(s.newton.Columns), s.newBlocks(s.newton.Rows)

	p := &s.passes
	p.rows = newPass(s.workers, rows, s.measureRows, norms.join)
	p.columns = newPass(s.workers, columns, s.measureColumns, norms.join)
	p.weigh = newPlainPass(s.workers, columns, s.weigh)
	p.load = newPlainPass(s.workers, columns, s.load)
	p.blend = newPlainPass(s.workers, columns, s.blend)
	p.move = newPlainPass(s.workers, columns, s.move)
	p.recover = newPass(s.workers, columns, s.recover, steps.shorter)
	p.products = newPass(s.workers, columns, s.productsAfter, func(a, b float64) float64 { return a + b })
	p.mixtures = newPass(s.workers, columns, s.tryMixtures, mixtures.join)
}
