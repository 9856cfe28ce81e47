package simplex

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// Package parametric asks a series of small questions of one basis. It needs to say where the nonbasic
// variables rest, and it wants no pivot that the question does not need.

// Load takes a basis.
func (s *Solver) Load(states []lp.Basis) error {
	s.forgetWeights()
	return s.load(states)
}

// Vary is [Solver.Resume] after a change of costs and bounds, with each nonbasic variable as near to a given
// value as it can be. Without an optimum, it gives only a ray.
func (s *Solver) Vary(ctx context.Context, options Options, near []float64) (lp.Solution, error) {
	s.begin(ctx, options)
	s.refined, s.resumed = 0, true
	s.readData()
	for j, at := range s.position {
		if at == nonbasic {
			s.x[j] = arith.Clamp(near[j]/s.scale[j], s.lower[j], s.upper[j])
		}
	}
	s.recompute(plain)
	err := s.reoptimise()
	if err == nil {
		err = s.refine()
	}
	switch {
	case errors.Is(err, errInfeasible):
		return lp.Solution{Status: lp.Infeasible, RowRay: s.Ray.Entries}, nil
	case errors.Is(err, errUnbounded):
		return lp.Solution{Status: lp.Unbounded, ColRay: s.Ray.Entries}, nil
	case err != nil:
		return lp.Solution{}, err
	}
	return s.solution(), nil
}

// Complete sets the basic entries of x, which has one for each variable, so that they suit the others.
func (s *Solver) Complete(x []float64) {
	for j := range x {
		x[j] /= s.scale[j]
	}
	s.completeColumns(x, refined)
	for j := range x {
		x[j] *= s.scale[j]
	}
}
