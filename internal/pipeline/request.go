package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/face/steps"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// Request asks for one solve. The command, the Go package and Python each only translate to it.
type Request struct {
	Model   *lp.Model
	Options api.Options
	// Observer, if not nil, is told of each step.
	Observer *trace.Observer
	// Lasting, if not nil, has the model and the options, with what its earlier solves have left.
	Lasting *Lasting
}

var errNilContext = errors.New("the context is nil")

// Run is the one way into the solver. It returns an error only for a request that it refuses.
func Run(ctx context.Context, q Request) (*api.Result, error) {
	began := clock.Now()
	if ctx == nil {
		return nil, errNilContext
	}
	m, options, by, err := q.open()
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = limit.Within(ctx, options.TimeLimit)
		defer cancel()
	}
	if options.observer = q.Observer; options.Trace != nil {
		options.observer = steps.New(options.Trace, len(m.Then) > 0)
		defer fmt.Fprintln(options.Trace) //nolint:errcheck // a failure to show steps is no reason to stop
	}
	r, err := solveByKind(ctx, m, options, by)
	if err != nil {
		return nil, err
	}
	if options.Remarks || studyOption(options.Options) != "" {
		r = lookAround(ctx, m, options, r)
	}
	if options.Relax {
		r.Unused = slices.Concat(discrete.Dropped(m), r.Unused)
	}
	result := r.result(m)
	result.Times.Total = clock.Since(began)
	return result, nil
}

// open returns the request's model, with options that suit it.
func (q Request) open() (*lp.Model, *Options, solver, error) {
	if l := q.Lasting; l != nil {
		l.Commit()
		m := &l.Model.Model
		err := refusal(l.asked, m)
		if len(m.Indicators) > 0 { // whose columns an edit may have left other than binary
			err = cmp.Or(m.Validate(), err)
		}
		return m, &l.Options, l, err
	}
	options, err := complete(q.Options, q.Model)
	return q.Model, &options, once{q.Model, &options}, err
}

// solver solves a model of each kind, once or lastingly.
type solver interface {
	Solve(context.Context) Report
	SolveInteger(context.Context) (Report, error)
	SolveQuadratic(context.Context) (Report, error)
}

// solveByKind is the one choice of a plan.
func solveByKind(ctx context.Context, m *lp.Model, options *Options, by solver) (Report, error) {
	switch {
	case len(m.Then) > 0:
		return solveInOrder(ctx, m, *options)
	case searches(m, &options.Options):
		return by.SolveInteger(ctx)
	case m.IsQuadratic():
		return by.SolveQuadratic(ctx)
	}
	return by.Solve(ctx), nil
}

// once keeps nothing for a later solve.
type once struct {
	model   *lp.Model
	options *Options
}

func (o once) Solve(ctx context.Context) Report { return Solve(ctx, o.model, *o.options) }

func (o once) SolveInteger(ctx context.Context) (Report, error) {
	return searchOrRefuse(ctx, o.model, *o.options)
}

func (o once) SolveQuadratic(ctx context.Context) (Report, error) {
	return SolveQuadratic(ctx, o.model, *o.options)
}
