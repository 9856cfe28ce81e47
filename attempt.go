package lpabo

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// firstAttempt is the usual path, which settles nearly every model.
func (s *solve) firstAttempt() {
	if s.settled() || s.startWarm() {
		return
	}
	symmetry := s.findFolding(s.model)
	if s.foldsFirst(symmetry) {
		if way := s.folded(nil, symmetry); way != nil {
			s.iterate(way, false)
			return
		}
	}
	s.symmetric = symmetry != nil
	if !s.options.NoPresolve && !s.presolve() {
		return
	}
	switch {
	case s.options.Method == MethodSimplex:
		s.pivotFromScratch()
	case s.mayRace():
		s.race()
	default:
		s.iterate(s.presolvedAndFolded(), false)
	}
}

func (s *solve) presolveOptions() presolve.Options {
	return presolve.Options{Checkable: s.options.CheckPostsolve, Tolerance: s.options.Tolerance, Threads: s.options.Threads}
}

// presolve reports whether it has left a model to solve.
func (s *solve) presolve() bool {
	done := timed(&s.result.Times.Presolve)
	reduced, err := presolve.Run(s.ctx, s.model, s.presolveOptions())
	done()
	if err != nil {
		s.cause = "presolve failed: " + err.Error()
		return false
	}
	s.result.Presolved, s.result.Reductions = reduced.Model.Size(), reduced.Counts
	if reduced.Fault == "" {
		s.reduced = reduced
		return true
	}
	s.cause = reduced.Fault
	if s.offerRowRay(reduced.RowRay) {
		s.result.Message = reduced.Fault
	}
	s.offerColRay(reduced.ColRay)
	return false
}

// startWarm reports whether it had a basis to run the simplex method from.
func (s *solve) startWarm() bool {
	from := s.options.Start
	if from == nil {
		return false
	}
	if len(from.ColBasis)+len(from.RowBasis) == 0 {
		s.noteUnused("the earlier result has no basis, so the solve started from scratch")
		return false
	}
	// A new column is nonbasic, as near to 0 as it can be, and a new row is basic.
	cols := len(s.model.Cost)
	states := append(slices.Repeat([]lp.Basis{lp.Free}, cols), make([]lp.Basis, len(s.model.RowLower))...)
	copy(states, from.ColBasis)
	copy(states[cols:], from.RowBasis)
	s.result.Method = MethodSimplex
	s.noteSimplexEnd(s.pivot(simplex.Start{States: states}, unlimited))
	return true
}

// pivotFromScratch is the simplex method as the main one.
func (s *solve) pivotFromScratch() {
	err := simplex.ErrFailed
	if s.reduced != nil && (s.reduced.Counts != nil || s.options.CheckPostsolve) {
		err = s.pivotReduced(simplex.Start{}, unlimited)
	}
	if errors.Is(err, simplex.ErrFailed) && !s.settled() {
		err = s.pivot(simplex.Start{}, unlimited)
	}
	s.noteSimplexEnd(err)
}

func (s *solve) noteSimplexEnd(err error) {
	s.comeNearer()
	if errors.Is(err, limit.Iterations) && !s.settled() {
		s.stop(lp.Limit, err.Error())
	} else if err != nil {
		s.cause = "the simplex method stopped: " + err.Error()
	}
}
