package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// Every status is decided in this file, and [Report.conclude] alone gives a report its status.

// ending is the end of a solve without a point or a ray as its proof.
type ending struct {
	status  lp.Status
	message string
}

// standard says how good a ray must be.
type standard int

const (
	// decisive asks for a ray that no later step could improve on.
	decisive standard = iota
	// bestFarkas applies once no step can find a better Farkas ray, though one may find an optimum.
	bestFarkas
	// lastResort applies when no step is left. It always gives a status.
	lastResort
)

// verdict returns the status that the evidence proves by a standard, or none. A lower standard
// never changes a status that a higher one gives.
func (e evidence) verdict(by standard) lp.Status {
	farkas, improving := e.farkas.grade, e.improving.grade
	switch {
	case e.stop != nil:
		return e.stop.status
	case farkas == proof.Decisive, farkas == proof.Blurred && e.farkas.final:
		return lp.Infeasible
	case e.feasible != nil && improving >= proof.Blurred && farkas < proof.Blurred:
		return lp.Unbounded
	case e.optimum() != nil:
		return lp.Optimal
	case by == decisive:
		return ""
	case farkas == proof.Blurred, farkas == proof.Thin && (by == lastResort || !e.hasDoubtfulOptimum()):
		return lp.Infeasible
	case by == bestFarkas:
		return ""
	case e.feasible != nil && improving == proof.Thin:
		return lp.Unbounded
	}
	return lp.NumericalFailure // a doubt that nothing resolves is a failure, however good the point looks
}

func stoppedBy(ctx context.Context) *ending {
	if limit.Ended(ctx) {
		return &ending{lp.Limit, context.Cause(ctx).Error()}
	}
	return &ending{lp.Interrupted, context.Cause(ctx).Error()}
}

func atLimit(why string) *ending { return &ending{lp.Limit, why} }

func failure(why string) *ending { return &ending{lp.NumericalFailure, why} }

// crossing is the end of a model in which the two limits of a row or a column cross.
func crossing(m *lp.Model, at lp.Place, lower, upper string) *ending {
	return &ending{lp.Infeasible,
		fmt.Sprintf("%s has the lower bound %s above its upper bound %s", m.Describe(at), lower, upper)}
}

// endedBy returns the end of some work that an error has stopped.
func endedBy(ctx context.Context, err error) *ending {
	if _, isLimit := errors.AsType[limit.Reached](err); isLimit {
		return atLimit(err.Error())
	} else if ctx.Err() != nil {
		return stoppedBy(ctx)
	}
	return failure(err.Error())
}

// passedQuickly is the end of a re-solve whose vertex the quick judge has passed.
var passedQuickly = &ending{status: lp.Optimal}

// provedExactly is the end of a solve whose proof has been checked in fractions.
func provedExactly(p *exact.Proof) *ending { return &ending{status: p.Status} }

// verdict returns the end of a search for integers.
func (found outcome) verdict(ctx context.Context, cutoff *float64) *ending {
	switch {
	case found.Stop != nil:
		return endedBy(ctx, found.Stop)
	case found.Incumbent.X == nil && cutoff != nil: // the model may still have worse points
		return atLimit(fmt.Sprintf("no integer point is better than the cutoff %v", *cutoff))
	case found.Incumbent.X == nil:
		return &ending{status: lp.Infeasible}
	case found.ray != nil:
		return &ending{lp.Unbounded, unboundedMessage}
	}
	return &ending{status: lp.Optimal}
}

// laterVerdict returns the end of a solve whose later objective has had no optimum.
func laterVerdict(stage ending, objective string) *ending {
	switch stage.status {
	case lp.Unbounded:
		return &ending{lp.Unbounded,
			"among the optima of those before it, the objective " + objective + " can improve without limit"}
	case lp.Infeasible:
		stage = *failure("rounding has lost the optima that came before it")
	}
	return &ending{stage.status, "at the objective " + objective + ", " + stage.message}
}

// concludeSweep gives a curve the best status of any piece, unless an error has stopped the sweep.
func concludeSweep(ctx context.Context, c *api.Curve, err error) {
	if err != nil {
		c.Status = endedBy(ctx, err).status
		c.Message = "the sweep has stopped short: " + err.Error() +
			ifSet(c.Status == lp.NumericalFailure, "; an exact sweep has no rounding")
		return
	}
	c.Status = lp.Infeasible
	for _, p := range c.Pieces {
		if c.Status != lp.Optimal && p.Status != lp.Infeasible {
			c.Status = p.Status
		}
	}
}

func (r *Report) ending() *ending { return &ending{r.Status, r.Message} }

// conclude gives a report its status. An ending without a message keeps the report's.
func (r *Report) conclude(e *ending) { r.Status, r.Message = e.status, cmp.Or(e.message, r.Message) }
