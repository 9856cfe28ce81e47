package pipeline

import (
	"context"
	"errors"
	"iter"
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// After a large change, a warm start can take far longer than a solve from scratch, and nothing
// tells that beforehand. So once its head start is used up, the two take turns: the cold solve runs
// as a coroutine, and the warm one gets a share of the work that the cold one books. The first to
// end wins. All of that is counted, so it depends neither on timing nor on threads.

var errFellBack = errors.New("a solve from scratch was quicker")

const fellBackNote = "the start was too far from the optimum, so a solve from scratch took over"

// fallback is the cold solve beside a warm one.
type fallback struct {
	// solve runs the cold solve. It must book its work with pace, and end when the context does.
	solve func(ctx context.Context, pace func(work int64) error)
	// headStart is what the warm solve may do before it begins.
	headStart int64

	ctx        context.Context
	next       func() (int64, bool)
	stop       func()
	warm, cold int64 // the work of each
	ended      bool
}

// pace takes the warm solve's work, and returns errFellBack if the cold one has ended.
func (f *fallback) pace(work int64) error {
	for f.warm += work; !f.ended && f.warm > f.allowed(); {
		if f.next == nil {
			f.next, f.stop = iter.Pull(f.turns)
		}
		work, running := f.next()
		f.cold, f.ended = f.cold+work, !running
	}
	if f.ended {
		return errFellBack
	}
	return nil
}

// endsAtOnce gives the cold solve its first turn, if the warm one has no head start.
func (f *fallback) endsAtOnce() bool { return f.headStart == 0 && f.pace(1) != nil }

func (f *fallback) allowed() int64 { return max(f.headStart, int64(warmShare*float64(f.cold))) }

func (f *fallback) turns(yield func(int64) bool) {
	ctx, cancel := context.WithCancelCause(f.ctx)
	defer cancel(nil)
	f.solve(ctx, func(work int64) error {
		if ctx.Err() == nil && !yield(work) {
			cancel(errOvertaken)
		}
		return nil
	})
}

// close ends a cold solve that has lost.
func (f *fallback) close() {
	if f.stop != nil {
		f.stop()
	}
}

// book adds some work to the account, and lets a solve that runs in turns with this one have its
// turn. That is taken off the phase that is being timed, if there is one.
func (j job) book(work int64, phase *time.Duration) error {
	j.account.work += work
	if j.pace == nil {
		return nil
	}
	began := clock.Now()
	err := j.pace(work)
	if phase != nil {
		*phase -= clock.Since(began)
	}
	return err
}

// attemptWarm is [attempt] from a basis, with a fallback.
func attemptWarm(j job, s state) state {
	fromBasis := s
	fromBasis.lastBasis = completed(j.Start, j.size)
	if j.IterationLimit != 0 { // which counts the pivots of one solve
		return attempt(j, simplexFromBasis(j, fromBasis))
	}
	cold, fromScratch := j.aside(), s
	f := fallback{ctx: j.ctx, solve: func(ctx context.Context, pace func(int64) error) {
		cold.ctx, cold.pace, cold.Start = ctx, pace, nil
		fromScratch = attempt(cold, s)
	}}
	f.headStart = j.headStartAfter(violatedRows(j.judge.Given, j.Start.Value))
	warm := j
	warm.pace = f.pace
	if !f.endsAtOnce() {
		fromBasis = simplexFromBasis(warm, fromBasis)
	}
	f.close()
	j.account.add(cold.account)
	if !f.ended || fromBasis.settled() {
		return attempt(j, fromBasis)
	}
	if fromScratch.lastBasis == nil {
		fromScratch.lastBasis = fromBasis.lastBasis
	}
	if fromScratch.stop == nil {
		fromScratch.notes = with(fromScratch.notes, fellBackNote)
	}
	return fromScratch
}

// violatedRows counts the rows that a point violates by as much as the least clear fault, if it has all columns.
func violatedRows(m *lp.Model, x []float64) (count int) {
	if len(x) != len(m.Cost) {
		return 0
	}
	for i, activity := range csc.Times(m.A, x) {
		side := arith.Clamp(activity.Value, m.RowLower[i], m.RowUpper[i])
		if !(math.Abs(activity.Value-side) <= accuracy.FaintShare*activity.Size) {
			count++
		}
	}
	return count
}
