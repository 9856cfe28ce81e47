package lpabo

import (
	"math"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// The offer methods take a piece of evidence in natural units, and have it judged
// before they believe it.

const (
	infeasibleMessage = "no point satisfies all rows and bounds"
	unboundedMessage  = "the objective can improve without limit"
)

// evidence is what has been found so far.
type evidence struct {
	best              *proof.Point // the point with the least error
	optimum           *proof.Point // the one in the result
	feasible          *proof.Point // one that is known to be feasible
	farkas, improving gradedRay    // the best of each kind
}

type gradedRay struct {
	*proof.Ray
	grade proof.Grade
}

// origin tells what stands behind a point.
type origin bool

const (
	// onItsOwn is a point whose violations must be too small to hide a clear fault.
	onItsOwn origin = false
	// sharpBasis is one for which the simplex method has ruled that out.
	sharpBasis origin = true
)

// offerPoint keeps a point if it is the best so far.
func (s *solve) offerPoint(p *proof.Point) {
	if p != nil && (s.best == nil || p.Error() < s.best.Error()) {
		s.best = p
	}
}

func (s *solve) acceptable(err float64) bool { return err <= s.judge.Tolerance.Acceptable() }

// isBeyondDoubt reports whether an optimum has ruled out every clear fault, without a basis.
func (s *solve) isBeyondDoubt() bool {
	return s.result.Status == lp.Optimal && s.optimum.Doubt() <= 1 && !s.isTextbook()
}

// offerOptimum takes a point at which a method has converged.
func (s *solve) offerOptimum(p *proof.Point, from origin) bool {
	s.offerPoint(p)
	if p != nil && s.isBeyondDoubt() { // one point vouches for all
		p.Rows.Doubt = min(p.Rows.Doubt, s.optimum.Rows.Doubt)
		p.Columns.Doubt = min(p.Columns.Doubt, s.optimum.Columns.Doubt)
	}
	if p == nil || !s.acceptable(p.Error()) || from == onItsOwn && p.Doubt() > 1 {
		return false
	}
	checked := s.inGivenUnits(p)
	if !s.acceptable(checked.Errors.Max()) {
		return false
	}
	s.optimum, s.result.Solution = p, checked
	s.result.Status = lp.Optimal
	return true
}

// offerFeasible takes values at which a method has converged to feasibility.
func (s *solve) offerFeasible(x []float64, from origin) {
	p := s.judge.Polish(s.judge.WithoutDuals(x))
	if s.acceptable(p.Rows.Error) && (from == sharpBasis || p.Rows.Doubt <= 1) {
		s.feasible = p
		s.concludeUnbounded(proof.Blurred)
	}
}

func (s *solve) keepBetter(best *gradedRay, r *proof.Ray) {
	if grade := s.judge.Grade(r); grade > best.grade {
		*best = gradedRay{r, grade}
	}
}

// offerRowRay reports whether a Farkas ray has settled the model.
func (s *solve) offerRowRay(y []float64) bool {
	s.keepBetter(&s.farkas, proof.Farkas(s.model, y))
	return s.concludeInfeasible(proof.Decisive)
}

func (s *solve) offerColRay(d []float64) {
	s.keepBetter(&s.improving, proof.Improving(s.model, d))
	s.concludeUnbounded(proof.Blurred)
}

// concludeInfeasible settles the model if its Farkas ray has at least a grade.
func (s *solve) concludeInfeasible(least proof.Grade) bool {
	if s.farkas.grade < least {
		return false
	}
	s.result.Solution = lp.Solution{
		Status: lp.Infeasible, Message: infeasibleMessage,
		RowRay: s.judge.GivenRay(s.farkas.Ray),
	}
	return true
}

// concludeUnbounded settles the model if it has a feasible point, and its
// improving ray has at least a grade.
func (s *solve) concludeUnbounded(least proof.Grade) {
	if s.feasible == nil || s.improving.grade < least || s.farkas.grade >= proof.Blurred {
		return
	}
	r := &s.result
	r.Solution = s.inGivenUnits(s.feasible)
	r.Status, r.Message = lp.Unbounded, unboundedMessage
	r.ColRay, r.Dual, r.ReducedCost = s.judge.GivenRay(s.improving.Ray), nil, nil
	r.Errors.Dual, r.Errors.Gap = math.NaN(), math.NaN()
}

// hasImprovingRay reports whether only a feasible point is missing for a proof.
func (s *solve) hasImprovingRay() bool { return s.improving.grade >= proof.Blurred }

// inGivenUnits converts a point, and applies the published check to it.
func (s *solve) inGivenUnits(p *proof.Point) lp.Solution {
	defer timed(&s.result.Times.Check)()
	return s.judge.Solution(p)
}
