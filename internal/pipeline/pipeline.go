// Package pipeline takes a model to a proved status.
//
// A stage is a function from a job and a state to a new state. The job never changes, and the
// state is a value, so a stage whose result is dropped leaves no trace but the work that it has
// booked. Read request.go for the way in, plan.go for the order of the attempts, and verdict.go
// for what they must find.
package pipeline

import (
	"context"
	"fmt"
	"time"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// job is what a stage works on and for.
type job struct {
	ctx context.Context
	Options
	policy
	judge    *proof.Judge
	model    *lp.Model // at its natural scale, like all that the engines take and give
	recovery string    // the step under way
	account  *Account
}

// state is what the stages have found.
type state struct {
	evidence
	reduction
	engine   engineKind // of the first attempt
	cause    string     // why that proved nothing
	recovery []string
	notes    []string // on the proof
	// lastBasis is where the simplex method has ended, if not at an optimum.
	lastBasis []lp.Basis

	postsolveChecked, postsolveFailed bool
}

// Solve solves a valid linear program.
func Solve(ctx context.Context, m *lp.Model, options Options) Report {
	j, s := begin(ctx, m, options)
	if j.startsWarm() {
		j.Crossover = api.CrossoverOn // a fallback has to give a vertex too
		s = attemptWarm(j, s)
	} else {
		s = attempt(j, s) // presolve, iterate, postsolve, check; recovery if that proves nothing
	}
	s = improve(j, s) // crossover, and whatever else the optimum needs
	if options.NeedsBasis {
		s = findBasis(j, s)
	}
	r := report(j, s) // with ranges, or a conflict
	if options.Exact {
		r = proveExactly(j, s, r)
	}
	r.Account, r.units = *j.account, j.judge.Scaled
	return r
}

// begin brings a model to its natural scale, unless it needs no solving.
func begin(ctx context.Context, m *lp.Model, options Options) (job, state) {
	options.beginTrace(m)
	j := job{ctx: ctx, Options: options, policy: newPolicy(m.Size()), account: &Account{}}
	defer timed(&j.account.Times.Scaling).stop()
	var scaled *units.Scaled
	stop := screen(m, options.MemoryLimit)
	if stop == nil && ctx.Err() == nil {
		scaled = units.NaturalOn(j.Threads, m)
	} else {
		scaled = units.AsGiven(m)
	}
	j.judge = proof.NewJudge(scaled, accuracy.Tolerance(options.Tolerance))
	j.judge.Threads = j.Threads
	j.model = j.judge.Model
	return j, state{evidence: evidence{judge: j.judge, stop: stop}}
}

// screen returns the end of a model with crossed bounds, or of one that is too large.
func screen(m *lp.Model, memoryLimit int64) *ending {
	if at, crossed := m.Crossed(); crossed {
		lower, upper := m.ColLower, m.ColUpper
		if at.Row {
			lower, upper = m.RowLower, m.RowUpper
		}
		return crossing(m, at, fmt.Sprint(lower[at.Index]), fmt.Sprint(upper[at.Index]))
	}
	if needed := workingBytes(m.Size()); needed >= memoryLimit {
		const mebibyte = 1 << 20
		why := fmt.Sprintf("the model needs about %.3g MiB, which is over the memory limit", float64(needed)/mebibyte)
		return atLimit(why)
	}
	return nil
}

// with returns a longer list, and leaves the given one to the state that holds it.
func with(list []string, text string) []string { return append(list[:len(list):len(list)], text) }

// Account is the work of a solve. The stages only add to it.
type Account struct {
	Iterations, Pivots          int
	FactorNonzeros, FactorFlops float64 // of the first attempt
	Times                       api.Times

	work int64 // that has been booked, in the units of policy.go
	effort
}

// aside returns the job with an account of its own, for work that may not count.
func (j job) aside() job {
	j.account = &Account{effort: j.account.effort}
	return j
}

// add books the work that was done aside.
func (a *Account) add(b *Account) {
	a.Iterations, a.Pivots, a.work = a.Iterations+b.Iterations, a.Pivots+b.Pivots, a.work+b.work
	if b.iterations > 0 {
		a.effort = b.effort
	}
	a.FactorNonzeros, a.FactorFlops = a.FactorNonzeros+b.FactorNonzeros, a.FactorFlops+b.FactorFlops
	t, u := &a.Times, b.Times
	t.Presolve, t.Ordering, t.IPM = t.Presolve+u.Presolve, t.Ordering+u.Ordering, t.IPM+u.IPM
	t.Scaling += u.Scaling
	t.Postsolve, t.Check, t.Crossover = t.Postsolve+u.Postsolve, t.Check+u.Check, t.Crossover+u.Crossover
}

// timer adds the time until its stop to a phase.
type timer struct {
	phase *time.Duration
	began clock.Instant
}

func timed(phase *time.Duration) timer { return timer{phase, clock.Now()} }

func (t timer) stop() { *t.phase += clock.Since(t.began) }
