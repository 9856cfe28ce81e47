package branch

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A wrong cut rarely changes an answer, since a heuristic has often found the optimum before. So a test can
// name the only optimum, as [Options.Witness], and have each reduction, cut and clause checked against it.

// ErrWitness ends a solve in which something has removed the witness.
var ErrWitness = errors.New("the witness was removed")

// witness returns the test's optimum in the search's columns, or nil once that point is no longer wanted.
func (s *search) witness() []float64 {
	witness := s.task.options.Witness
	if witness.X == nil || witness.Objective > s.ceiling() {
		return nil
	}
	return s.view.project(witness.X)
}

func (s *search) audit(holds bool, by string) {
	if !holds && s.task.Stop == nil {
		s.task.Stop = fmt.Errorf("%w by %s", ErrWitness, by)
	}
}

func isNear(a, b float64) bool { return math.Abs(a-b) <= mip.Integrality*(1+math.Abs(a)) }

func (s *search) auditRows(rows []mip.Row, by string) {
	x := s.witness()
	for i := 0; x != nil && i < len(rows); i++ {
		activity := rows[i].Activity(x)
		s.audit(isNear(activity, arith.Clamp(activity, rows[i].Lower, rows[i].Upper)), by)
	}
}

func (s *search) auditPresolve() {
	if x := s.witness(); x != nil {
		s.audit(slices.EqualFunc(s.view.restore(x), s.task.options.Witness.X, isNear), "a substitution")
		s.auditRows(s.model.Rows, "a presolved row")
	}
}

func (s *search) auditClause(clause []mip.Literal, by string) {
	if x := s.witness(); x != nil {
		s.audit(slices.ContainsFunc(clause, func(l mip.Literal) bool {
			value := l.Side.Sign() * x[l.Side.Column()]
			return value >= l.Value || isNear(value, l.Value)
		}), by)
	}
}

func (s *search) auditBounds() {
	for side := 0; s.task.options.Witness.X != nil && side < len(s.global.Root); side++ {
		s.auditClause([]mip.Literal{{Side: mip.Side(side), Value: s.global.Root[side]}}, "a bound")
	}
}
