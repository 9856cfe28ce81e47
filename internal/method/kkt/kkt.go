// Package kkt solves the Newton system of an interior-point iteration, the KKT system
//
//	AᵀΔy − Δx/θ − Q Δx = g
//	A Δx + δ Δy        = r
//
// Here Q is only what a quadratic objective has off its diagonal. The diagonal is part of 1/θ.
//
// It does so by a sparse factor of the normal equations or of the augmented system (direct.go),
// or by conjugate gradients, preconditioned by a spanning tree (pcg.go) or a basis (basis.go). [New]
// chooses by predicted time, which depends on the matrix alone.
package kkt

import (
	"context"
	"errors"
	"time"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// System is the data that the iteration shares with its solver.
type System struct {
	A *csc.Matrix
	Q *csc.Matrix // nil, or both triangles
	// TimesQ sets out = Q in, if there is a Q.
	TimesQ func(out, in []float64)
	// Theta and Delta are set before each Factor, and G before each Solve.
	Theta, Delta, G []float64
	// Kept lists the columns that the factor does not eliminate.
	Kept []int32
	// Changed lists the entries of g by which the last solution is off. It is exact for the changed g.
	Changed []Change
	// Columns and Rows split A among the threads.
	Columns, Rows []Block

	workers  *team.Team
	space    *workspace.Space
	diagonal []float64 // δ, and then −1/θ of the kept columns
	scaled   []float64 // θ g of the eliminated columns
}

// Change is what has been added to a column's g.
type Change struct {
	Column int32
	By     float64
}

// Solver solves a [System]. Nothing that it returns is of use once the context has ended.
type Solver interface {
	// Factor prepares for the present θ and δ.
	Factor(ctx context.Context) error
	// Solve sets dx and dy. Only an iterative method heeds the tolerance.
	Solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance)
	// Residual returns the largest residual of a solution in A Δx = r, and then in those rows and
	// the kept columns' equations together, where the latter count keptWeight times.
	Residual(dx, dy, r []float64, keptWeight float64) (rows, all float64)
	// Refine improves the solution that Residual saw last, and returns its new residual.
	// It needs a factor, so the solver must not be iterative.
	Refine(dx, dy []float64, allowed float64, most Effort) float64
	// Stats describes the solver as it is now. An iterative one may turn into a direct one.
	Stats() Stats
}

// Tolerance bounds what an inexact solution may add to the primal and to the dual residual, and
// a [Change] times √θ.
type Tolerance struct{ Primal, Dual, Scaled float64 }

// Stats describes a solver and its factor. The times that it predicts are nanoseconds on one core.
type Stats struct {
	cholesky.Stats
	Iterative bool
	// DirectionTime is a solve by the factor, with the passes over A around it.
	DirectionTime float64
	// IterativeTime bounds an iteration that needs no factor. It is infinite if that is unlikely to last.
	IterativeTime float64
	Ordering      time.Duration // measured
}

// Options are the choices of [New].
type Options struct {
	MemoryLimit int64            // in bytes, if positive
	Direct      bool             // rules out PCG, as a Q does
	Space       *workspace.Space // for the system and its solver; it may be nil
	Memo        *Memo            // if not nil, it is used and renewed, which rules out PCG too
}

// New orders the cheapest system for the matrices, and returns it with its solver.
func New(ctx context.Context, a, q *csc.Matrix, workers *team.Team, options Options) (*System, Solver, error) {
	began, memo, analysis := clock.Now(), options.Memo, options.Space.Part()
	m := matrices{a, a.Transpose(analysis), q}
	if factor, kept := memo.recall(m, workers); factor != nil {
		s := newSystem(options.Space, m, kept, workers)
		return s, newDirect(s, factor, clock.Since(began)), nil
	}
	options.Direct = options.Direct || q != nil || memo != nil
	terms := cholesky.Options{MemoryLimit: options.MemoryLimit}
	if memo == nil { // which keeps its factor for the next solve
		terms.FactorSpace = options.Space
	}
	chosen, err := m.choose(analysis, func(matrix cholesky.Matrix, space *workspace.Space) (*cholesky.Draft, error) {
		if terms.DraftSpace, terms.ByRow = space, nil; matrix.N == a.Rows {
			terms.ByRow = m.byRow
		}
		return terms.NewDraft(ctx, matrix, memo.lend(workers))
	})
	var factor *cholesky.Factor
	unknowns, iterative := countUnknowns(a, len(chosen.kept) > 0), false
	if err == nil {
		iterative = !options.Direct && a.Rows > 0 &&
			pcgMayPay(chosen.draft.Time(), passesTime(a), len(a.Index), unknowns)
		factor, err = chosen.layOut(ctx, iterative)
	}
	_, tooLarge := errors.AsType[*memory.Exceeded](err)
	if tooLarge = tooLarge || errors.Is(err, cholesky.ErrTooLarge); err != nil && (!tooLarge || options.Direct) {
		return nil, nil, err
	}
	ordering := clock.Since(began)
	memo.keep(m, chosen.longest, factor)
	s := newSystem(options.Space, m, chosen.kept, workers)
	if chosen.draft == nil {
		analysis.Close()
	}
	d := newDirect(s, factor, ordering)
	if !iterative && !tooLarge {
		return s, d, nil
	}
	return s, newHybrid(d, chosen.draft, err, s.newSide(unknowns), options.MemoryLimit), nil
}

// NeedsEntries reports whether a solver will read the entries of A again, and not only its own copies.
func NeedsEntries(solver Solver) bool {
	d, isDirect := solver.(*direct)
	return !isDirect || len(d.Kept) > 0
}

// layOut keeps the draft if its ordering can still be improved. A factor that may never be needed
// can do with that ordering for now, provided that it fits.
func (c *choice) layOut(ctx context.Context, mayBeNeedless bool) (*cholesky.Factor, error) {
	if mayBeNeedless {
		if factor, err := c.draft.LayOut(); err == nil {
			return factor, nil
		}
	}
	draft := c.draft
	c.draft = nil
	return draft.Analyze(ctx)
}

func newSystem(space *workspace.Space, m matrices, kept []int32, workers *team.Team) *System {
	a := m.a
	perColumn := func() []float64 { return workspace.Make[float64](space, a.Cols()) }
	diagonal := workspace.Make[float64](space, a.Rows+len(kept))
	s := &System{
		A: a, Q: m.q, Theta: perColumn(), Delta: diagonal[:a.Rows], G: perColumn(), Kept: kept,
		Columns: split(space, a, workers), Rows: split(space, m.byRow, workers),
		workers: workers, space: space, diagonal: diagonal, scaled: perColumn(),
	}
	if m.q != nil {
		s.TimesQ = newPass(workers, split(space, m.q, workers), dots)
	}
	return s
}

func (s *System) zeros(n int) []float64 { return workspace.Make[float64](s.space, n) }
