package lpabo

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// solve gathers the evidence about one model until it amounts to a status.
type solve struct {
	ctx     context.Context
	options Options
	judge   *proof.Judge
	model   *lp.Model // at its natural scale, like all that the methods take and give
	result  Result    // in the user's units; its Status is empty until the solve is settled

	reduced   *presolve.Result // nil without presolve, and if the model was folded first
	symmetric bool             // whether the model folds
	folding   float64          // how many rows each of the iteration's stands for
	way       route            // to the model that the iteration worked on
	endPoint  lp.Point         // its best one there

	evidence
	analysed     func(nanoseconds float64)
	cause        string // what presolve or the first attempt said
	recovery     string // the step under way
	lastingNotes int    // the first of the result's

	postsolveChecked, postsolveFailed bool
}

func newSolve(ctx context.Context, m *lp.Model, options Options) *solve {
	result := Result{Presolved: m.Size(), Method: cmp.Or(options.Method, MethodIPM)}
	return &solve{ctx: ctx, options: options, model: m, result: result, folding: 1}
}

// scale brings the model to its natural scale, unless it is not to be solved.
func (s *solve) scale() {
	defer timed(&s.result.Times.Scaling)()
	how := units.Natural
	if s.settled() {
		how = units.AsGiven
	}
	s.judge = proof.NewJudge(how(s.model), accuracy.Tolerance(s.options.Tolerance))
	s.model = s.judge.Model
}

func (s *solve) settled() bool {
	if s.result.Status == "" && s.ctx.Err() != nil {
		s.stop(stoppedBy(s.ctx))
	}
	return s.result.Status != ""
}

func stoppedBy(ctx context.Context) (lp.Status, string) {
	if limit.Ended(ctx) {
		return lp.Limit, context.Cause(ctx).Error()
	}
	return lp.Interrupted, context.Cause(ctx).Error()
}

// stop ends the solve without a proof.
func (s *solve) stop(status lp.Status, message string) {
	s.result.Solution = lp.Solution{Status: status, Message: message}
}

// timed adds the time until the returned function is called to a phase.
func timed(phase *time.Duration) func() {
	began := clock.Now()
	return func() { *phase += clock.Since(began) }
}

// workingBytes predicts the memory of a solve without its factor, from the
// copies of the matrix and the vectors that are alive at its peak.
func workingBytes(size lp.Size) int64 {
	const perNonzero, perLine = 88, 340
	return perNonzero*int64(size.Nonzeros) + perLine*int64(size.Rows+size.Columns)
}

// screen settles what needs no solving.
func (s *solve) screen() {
	m := s.model
	if at, crossed := m.Crossed(); crossed {
		lower, upper := m.ColLower, m.ColUpper
		if at.Row {
			lower, upper = m.RowLower, m.RowUpper
		}
		s.stop(lp.Infeasible, crossedMessage(m, at, fmt.Sprint(lower[at.Index]), fmt.Sprint(upper[at.Index])))
	} else if needed := workingBytes(m.Size()); needed >= s.options.MemoryLimit {
		s.stop(lp.Limit,
			fmt.Sprintf("the model needs about %.3g MiB, which is over the memory limit", float64(needed)/(1<<20)))
	}
}

func crossedMessage(m *lp.Model, at lp.Place, lower, upper string) string {
	return fmt.Sprintf("%s has the lower bound %s above its upper bound %s", m.Describe(at), lower, upper)
}
