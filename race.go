package lpabo

import (
	"context"
	"errors"
	"time"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// With MethodAuto, the simplex method runs beside the iteration with a budget of work.
// If it reaches an optimum within that, it wins, and else the iteration does, whichever
// of them ends first. So the winner and the bits never depend on threads or timing.

const (
	// The simplex method may work as long as raceIterations of the iteration would
	// take, which is about a sixth of a usual solve. Until that is known, it has
	// raceWork for each nonzero and each variable: about what ordering takes.
	raceIterations, raceWork = 4, 100
	// Below raceNonzeros, the iteration takes less time than a process does to start.
	raceNonzeros = 20_000
)

var errOvertaken = errors.New("the simplex method was quicker")

func (s *solve) mayRace() bool {
	o := s.options
	return o.Method == MethodAuto && o.Crossover != CrossoverOff && o.IterationLimit == 0 && !o.CheckPostsolve &&
		s.reduced != nil && s.reduced.Model.Size().Nonzeros >= raceNonzeros
}

// rival is the simplex method's side of a race.
type rival struct {
	forecasts chan float64  // closed without one if the iteration never gets that far
	waiting   chan struct{} // closed when it needs the forecast
	done      chan struct{}

	found  lp.Solution // optimal if it has won
	pivots int
	took   time.Duration
}

func (r *rival) run(s solve, overtake context.CancelCauseFunc) {
	defer close(r.done)
	size := s.reduced.Model.Size()
	first := raceWork * int64(size.Nonzeros+size.Rows+size.Columns)
	s.result.Pivots, s.result.Times = 0, Times{}
	options := simplex.Options{Budget: first, Impatient: true, More: func() int64 {
		close(r.waiting)
		return max(first, int64(raceIterations*<-r.forecasts))
	}}
	solver, found, err := s.solveReduced(simplex.Start{}, options)
	if err == nil && found.Status == lp.Optimal {
		r.found, r.pivots, r.took = found, solver.Pivots, s.result.Times.Crossover
		overtake(errOvertaken)
	}
}

// race runs both methods on the presolved model. Each works on its own copy of the
// solve, and the loser's is dropped.
func (s *solve) race() {
	ctx, overtake := context.WithCancelCause(s.ctx)
	defer overtake(nil)
	r := &rival{forecasts: make(chan float64, 1), waiting: make(chan struct{}), done: make(chan struct{})}
	go r.run(*s, overtake)
	takeTurns := s.options.Threads == 1 || cgroup.Processors() == 1
	if takeTurns {
		select {
		case <-r.waiting:
		case <-r.done:
		}
	}
	barrier := *s
	barrier.ctx = ctx
	barrier.analysed = func(nanoseconds float64) {
		// Folding makes the steps cheap, but not the crossover that follows them.
		r.forecasts <- nanoseconds * barrier.folding
		if takeTurns {
			<-r.done
		}
	}
	if ctx.Err() == nil {
		barrier.iterate(barrier.presolvedAndFolded(), false)
	}
	close(r.forecasts)
	<-r.done
	barrier.ctx, barrier.analysed = s.ctx, nil
	if r.found.Status != lp.Optimal {
		*s = barrier
		return
	}
	s.result.Method, s.result.Pivots, s.result.Times.Crossover = MethodSimplex, r.pivots, r.took
	s.noteSimplexEnd(s.offerReduced(r.found, longBudgets*s.budget()))
}
