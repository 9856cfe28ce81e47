package pipeline

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// The simplex method may run beside the barrier with a budget of work. If it ends within that, with
// an optimum or a ray, it wins, and else the barrier does, whichever of them ends first. So the
// winner and the bits never depend on threads or timing.

var errOvertaken = errors.New("the simplex method was quicker")

func mayRace(j job, s state) bool {
	return j.Method == api.MethodAuto && j.wantsVertex() && j.IterationLimit == 0 && !j.CheckPostsolve &&
		len(s.way) > 0 && suitsRace(s.way.end(nil))
}

// rival is the simplex method's side of a race.
type rival struct {
	job
	forecasts chan float64  // closed without one if the barrier never gets that far
	waiting   chan struct{} // closed when it needs the forecast
	done      chan struct{}
	found     lp.Solution // has a status if it has won
}

func (r *rival) run(s state, overtake context.CancelCauseFunc) {
	defer close(r.done)
	release := team.Reserve()
	defer func() { release() }()
	size := s.way.end(nil).Size()
	options := simplex.Options{Budget: raceBudget(size, 0), Impatient: true, More: func() int64 {
		release()
		defer func() { release = team.Reserve() }()
		close(r.waiting)
		return raceBudget(size, <-r.forecasts)
	}}
	task := pivoting{model: s.way.end(nil), Options: options}
	if s.presolved != nil {
		task = presolvedTask(r.job, s, simplex.Start{}, options)
	}
	if found, err := pivot(r.job, task); err == nil {
		r.found = found
		overtake(errOvertaken)
	}
}

// race runs both engines on the presolved model. Only the winner's work is booked.
func race(j job, s state) state {
	barrier := j.aside()
	ctx, overtake := context.WithCancelCause(j.ctx)
	defer overtake(nil)
	barrier.ctx = ctx
	r := &rival{job: j.aside(), forecasts: make(chan float64, 1)}
	r.Progress, r.pace = nil, nil // which belong to the barrier's goroutine
	r.waiting, r.done = make(chan struct{}), make(chan struct{})
	go r.run(s, overtake)
	takeTurns := j.hasOneCore() || j.pace != nil
	if takeTurns {
		select {
		case <-r.waiting:
		case <-r.done:
		}
	}
	iterated := s
	if ctx.Err() == nil {
		iterated = forecastingBarrier(barrier, s, func(nanoseconds float64) {
			r.forecasts <- nanoseconds
			if takeTurns {
				<-r.done
			}
		})
	}
	close(r.forecasts)
	<-r.done
	if r.found.Status == "" {
		j.account.add(barrier.account)
		return iterated
	}
	j.account.add(r.account)
	s.engine = simplexEngine
	if s.presolved != nil {
		return simplexEnded(offerPresolved(j, s, r.found, j.longBudget()))
	}
	return offerFolded(j, s, r.found)
}

// offerFolded offers what the simplex method has found at the end of a route with a folding. An optimum
// has no basis there, and goes to crossover as the barrier's would.
func offerFolded(j job, s state, found lp.Solution) state {
	defer timed(&j.account.Times.Check).stop()
	s.offerRowRay(s.way.restoreRowRay(found.RowRay))
	s.offerColRay(s.way.restoreColRay(found.ColRay))
	if found.Status == lp.Optimal {
		if p, err := s.way.restore(found.Point); err == nil {
			s.offerOptimum(candidate{j.judge.Denoise(p), s.way, found.Point}, onItsOwn)
		}
	}
	if !s.settled() {
		s.engine = noEngine // so the barrier has its turn
	}
	return s
}
