package pipeline

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// The simplex method may run beside the barrier with a budget of work. If it ends within that, with
// an optimum or a ray, it wins, and else the barrier does, whichever of them ends first. So the
// winner and the bits never depend on threads or timing.

var errOvertaken = errors.New("the simplex method was quicker")

func mayRace(j job, s state) bool {
	return j.Race && !j.NoCrossover && j.IterationLimit == 0 && !j.CheckPostsolve &&
		s.presolved != nil && suitsRace(s.presolved.Model.Size())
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
	size := s.presolved.Model.Size()
	options := simplex.Options{Budget: raceBudget(size, 0), Impatient: true, More: func() int64 {
		close(r.waiting)
		return raceBudget(size, <-r.forecasts)
	}}
	if _, found, err := pivot(r.job, presolvedTask(r.job, s, simplex.Start{}, options)); err == nil {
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
	takeTurns := j.Threads == 1 || cgroup.Processors() == 1 || j.pace != nil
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
	return simplexEnded(offerPresolved(j, s, r.found, j.longBudget()))
}
