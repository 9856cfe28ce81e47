package ipm

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// The reasons to stop, besides a limit and the end of the context.
var (
	errConverged = errors.New("converged")
	errRay       = errors.New("the objective improves along a ray")
	errStalled   = errors.New("the iteration stalled")
	errBreakdown = errors.New("the iteration broke down")
)

const (
	// The iteration has stalled after patience steps in which neither residual
	// nor μ fell to progress times its lowest value. Falling below negligible
	// times the tolerance is no progress.
	patience, progress, negligible = 20, 0.8, 1e-3
	// It ends finalPatience steps after an acceptable point that it cannot halve
	// the error of, or refusedPatience steps after one that the judge refuses.
	finalPatience, refusedPatience = 3, 6
	// maxIterations is several times what the hardest known models need.
	maxIterations = 500
	// settledMerit is the merit above which small errors mean nothing: they are
	// small beside an iterate that has run away.
	settledMerit = 1e-4
	// divergence is how far an objective outgrows the other problem's data
	// before the iterate is tested as a ray.
	divergence = 1e6
)

// watch follows the iteration, and keeps its best point.
type watch struct {
	bNorm, cNorm           float64
	finestSide, finestCost float64

	best      *vectors // by merit, the largest of the iteration's own measures
	bestMerit float64  // 0 until there is an iterate
	judged    lp.Point // the best by the judge
	judgement float64
	refusals  int // of points that the iteration took for optimal

	witness

	lowest                 [3]float64
	progressAt, improvedAt int
	firstResiduals         float64
	shortSteps, restarts   int
}

// decide returns the reason to stop at the iterate, if there is one.
func (s *solver) decide() error {
	now, tolerance := s.describe(), s.options.Tolerance
	difference := math.Abs(now.PrimalObjective-now.DualObjective) / (1 + math.Abs(now.PrimalObjective))
	merit := max(now.PrimalResidual, now.DualResidual, now.Gap, difference, math.SmallestNonzeroFloat64)
	if math.IsNaN(merit) || math.IsInf(merit, 0) {
		return errBreakdown
	}
	s.tell(now)
	if s.bestMerit == 0 || merit < s.bestMerit {
		s.bestMerit = merit
		copy(s.best.all, s.it.all)
	}
	s.keepMostFeasible(now)
	if now.Gap <= tolerance && merit <= accuracy.Tolerance(tolerance).Acceptable() && s.isDone() {
		return errConverged
	}
	switch most := s.options.IterationLimit; {
	case s.findRay(s.dualObjective > divergence*(s.cNorm+s.rcNorm), -s.primalObjective > divergence*(s.bNorm+s.rbNorm)):
		return errRay
	case s.stalled(now):
		return errStalled
	case most != 0 && now.Number >= most:
		return limit.Iterations
	}
	return context.Cause(s.ctx)
}

// tell reports an iterate to whoever has asked for that.
func (s *solver) tell(now Iteration) {
	if s.options.Progress != nil {
		s.options.Progress(now)
	}
	if tell := s.options.Guide.Iterate; tell != nil {
		tell(trace.Iterate{
			Number: now.Number, Value: s.point(s.it).Value, Mu: math.Abs(s.objectiveScale()) * s.mu,
			PrimalStep: now.PrimalStep, DualStep: now.DualStep, PrimalObjective: now.PrimalObjective,
			DualObjective: now.DualObjective, PrimalResidual: now.PrimalResidual, DualResidual: now.DualResidual,
		})
	}
}

// isDone has a nearly optimal iterate judged, and reports whether nothing is left to do.
func (s *solver) isDone() bool {
	if s.wantsPolish() {
		s.polish(s.it)
		if s.polished {
			return true
		}
		s.measure()
	}
	tolerance := s.options.Tolerance
	s.judge(s.it)
	if s.judgement > tolerance && s.showMostFeasible() {
		s.judge(s.it)
	}
	if s.judgement > tolerance {
		s.refusals++
	}
	return s.judgement <= tolerance && !s.wantsPolish()
}

// aimedAt returns the residual that the iteration aims at. That is the tolerance,
// until the judge shows that it asks for more.
func (s *solver) aimedAt() float64 {
	const stricter, mostRefusals = 0.01, 3
	return min(s.options.Tolerance, accuracy.Default) * math.Pow(stricter, float64(min(s.refusals, mostRefusals)))
}

func (s *solver) stalled(now Iteration) bool {
	measures := [...]struct{ absolute, relative float64 }{
		{s.rbNorm + s.ruNorm, now.PrimalResidual}, {s.rcNorm, now.DualResidual}, {s.mu, now.Gap},
	}
	for k, v := range measures {
		if now.Number == 0 || v.absolute < progress*s.lowest[k] && v.relative > negligible*s.aimedAt() {
			s.lowest[k], s.progressAt = v.absolute, now.Number
		}
	}
	waited := now.Number - s.improvedAt
	return s.hasAcceptable() && waited >= finalPatience || s.refusals >= refusedPatience && waited >= refusedPatience ||
		now.Number >= min(s.progressAt+patience, maxIterations)
}

func (s *solver) hasAcceptable() bool {
	return s.judged.Value != nil && s.judgement <= accuracy.Tolerance(s.options.Tolerance).Acceptable() &&
		s.bestMerit <= max(settledMerit, s.options.Tolerance)
}

// judge measures an iterate as the caller will, keeps it if it is the best, and returns its judgement.
func (s *solver) judge(it *vectors) float64 {
	p := s.point(it)
	judgement := s.options.Guide.Judge(p)
	if s.judged.Value == nil || judgement < s.judgement/2 {
		s.improvedAt = s.result.Iterations
	}
	if s.judged.Value == nil || judgement < s.judgement {
		s.judged, s.judgement = p, judgement
	}
	return judgement
}

// findRay tests the iterate and the last direction as a Farkas ray, as an
// improving ray, or as both. A ray leaves the other objective behind.
func (s *solver) findRay(farkas, improving bool) bool {
	const clearly = 2
	farkas = farkas && !(s.dualObjective <= clearly*s.primalObjective)
	improving = improving && !(s.primalObjective >= clearly*s.dualObjective)
	for _, v := range [...]*vectors{s.it, s.current.vectors} {
		if farkas {
			if y := proof.Farkas(s.model, s.rowValues(v.y, 1)); y != nil && s.options.Guide.JudgeRay(y.Entries) {
				s.result.RowRay = y.Entries
				return true
			}
		}
		if moves := v.x; improving {
			if v == s.it {
				moves = v.value
			}
			if d := proof.Improving(s.model, s.columnMoves(moves)); d != nil {
				s.result.ColRay = d.Entries
				return true
			}
		}
	}
	return false
}

// conclude turns the reason to stop into the result.
func (s *solver) conclude(reason error) *Result {
	r := s.result
	if s.newton.Solver != nil {
		stats := s.newton.Stats()
		r.Ordering, r.FactorNonzeros, r.FactorFlops = stats.Ordering, stats.Nonzeros, stats.Flops
	}
	if s.bestMerit > 0 && !errors.Is(reason, errConverged) {
		s.judge(s.best)
	}
	r.Point, r.Message = s.judged, reason.Error()
	_, refused := errors.AsType[*memory.Exceeded](reason)
	switch foundRay := errors.Is(reason, errRay); {
	case errors.Is(reason, errConverged):
		r.Status, r.Message = lp.Optimal, ""
	case errors.Is(reason, limit.Iterations), refused, errors.Is(reason, cholesky.ErrTooLarge), limit.Ended(s.ctx):
		r.Status = lp.Limit
	case s.ctx.Err() != nil:
		r.Status = lp.Interrupted
	case !foundRay && s.hasAcceptable():
		r.Status, r.Message = lp.Optimal, ""
	case (foundRay || s.it != nil && s.findRay(true, true)) && s.result.RowRay != nil:
		r.Status, r.Message, r.RowRay = lp.Infeasible, "", s.result.RowRay
	default:
		r.Status, r.ColRay = lp.NumericalFailure, s.result.ColRay
	}
	return &r
}
