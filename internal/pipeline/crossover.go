package pipeline

import (
	"errors"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/fold"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// crossOver pivots from a nearly optimal point: on the presolved model, and on the model
// itself if there is none or that fails.
func crossOver(j job, s state, from candidate, budget int64) (state, error) {
	p, way, end := from.Point.Point, from.way, from.end
	if at := way.folding(); at >= 0 {
		unfolded, err := crossOrbits(j, way[at:], end, budget)
		if way, end = way[:at], unfolded; err != nil {
			return onModel(j, s, simplex.Start{Point: p}, budget)
		}
		if !s.isReduced() {
			p = unfolded
		}
	}
	if len(way) > 0 && s.isReduced() {
		var err error
		if s, err = onPresolved(j, s, simplex.Start{Point: end}, budget); !errors.Is(err, simplex.ErrFailed) {
			return s, err
		}
	}
	return onModel(j, s, simplex.Start{Point: p}, budget)
}

// crossOrbits takes an optimum back along a route that opens with a folding, by way of a vertex
// of each finer folding. Unfolded, such a vertex is none, but few pushes are left.
func crossOrbits(j job, way route, end lp.Point, budget int64) (lp.Point, error) {
	p, err := way.restore(nearVertex(j, way.end(nil), end, budget))
	if err != nil {
		return p, err
	}
	f := way[0].inverse.(*fold.Folding)
	for j.ctx.Err() == nil {
		if f = finer(j, f); f == nil {
			break
		}
		p, _ = f.Restore(nearVertex(j, f.Model, f.Fold(p), budget)) // it never fails
	}
	return p, nil
}

func finer(j job, f *fold.Folding) *fold.Folding {
	defer timed(&j.account.Times.Crossover).stop()
	workers := team.New(j.Threads)
	defer workers.Close()
	return f.Finer(workers)
}

// nearVertex returns an optimal vertex of a model, or else the optimum that it was given.
func nearVertex(j job, m *lp.Model, optimum lp.Point, budget int64) lp.Point {
	task := pivoting{model: m, from: simplex.Start{Point: optimum}, rate: asItIs}
	task.Budget = budget
	if found, err := pivot(j, task); err == nil && found.Status == lp.Optimal {
		return found.Point
	}
	return optimum
}
