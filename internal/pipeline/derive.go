package pipeline

import (
	"context"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/model/dual"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// Dual returns the dual of a linear program.
func Dual(m *lp.Model, options api.Options) (*lp.Model, error) {
	if err := needPlainLP(m, options, "the dual"); err != nil {
		return nil, err
	}
	return dual.Of(m)
}

// Presolve reduces a model that a solve would take.
func Presolve(ctx context.Context, m *lp.Model, options api.Options) (*presolve.Result, error) {
	o, err := complete(options, m)
	if err != nil {
		return nil, err
	} else if err := NeedOneObjective(m, "presolve"); err != nil {
		return nil, err
	} else if _, err := convex.Test(ctx, m, o.forConvexity()); err != nil {
		return nil, err
	}
	return presolve.Run(ctx, m, presolve.Options{Relax: o.Relax, Threads: o.Threads, Without: o.Without})
}
