package pipeline

import (
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// The engines only offer candidates, in natural units. The evidence keeps the best of each kind
// that the judge has passed, and [evidence.verdict] alone turns those into a status.

// evidence is what has been found so far. A copy is independent, since an offer only replaces pointers.
type evidence struct {
	judge *proof.Judge

	best              candidate    // the point with the least error
	interior, vertex  *optimum     // without a basis, and with one
	inner             *optimum     // with a basis whose variables stay at 0 if their bounds are far
	feasible          *proof.Point // one that is known to be feasible
	farkas, improving gradedRay    // the best of each kind
	stop              *ending      // overrules all else
	// cleared tells where a linear program has ruled out a fault of a quadratic one.
	cleared struct{ rows, columns bool }
}

// candidate is a measured point. The barrier's also has the point that it was restored from.
type candidate struct {
	*proof.Point
	way route
	end lp.Point
}

// optimum is a candidate that has passed.
type optimum struct {
	candidate
	given lp.Solution // in the user's units, with its published errors
	basic bool
	// provisional means that the published tests are still to come, and given is empty.
	provisional bool
}

type gradedRay struct {
	*proof.Ray
	grade   proof.Grade
	final   bool   // no step could find a better one
	basic   bool   // it is a row of a tableau, and so its conflict is irreducible
	message string // the fault in words, if presolve found it
}

func (e evidence) settled() bool { return e.verdict(decisive) != "" }

func (e evidence) isOptimal() bool { return e.verdict(decisive) == lp.Optimal }

// optimum returns the vertex, unless that lies so far out that rounding has spoilt its objective.
func (e evidence) optimum() *optimum {
	unlessSpoilt := func(far, near *optimum) *optimum {
		if far == nil || near != nil && e.judge.Spoilt(far.Point, near.Point) {
			return near
		}
		return far
	}
	return unlessSpoilt(e.vertex, unlessSpoilt(e.inner, e.interior))
}

func (e evidence) acceptable(err float64) bool { return err <= e.judge.Tolerance.Acceptable() }

// hasDoubtfulOptimum reports whether a point passes the published tests, though
// its violations could hide a clear fault.
func (e evidence) hasDoubtfulOptimum() bool {
	return e.best.Point != nil && e.acceptable(e.best.Error())
}

// hasImprovingRay reports whether only a feasible point is missing for a proof.
func (e evidence) hasImprovingRay() bool { return e.improving.grade >= proof.Blurred }

// origin tells what stands behind a point.
type origin bool

const (
	// onItsOwn is a point whose violations must be too small to hide a clear fault.
	onItsOwn origin = false
	// tightBasis is a point for which the simplex method has ruled out a clear fault.
	tightBasis origin = true
)

// offerPoint keeps a point if it is the best so far.
func (e *evidence) offerPoint(c candidate) {
	if c.Point != nil && (e.best.Point == nil || c.Error() < e.best.Error()) {
		e.best = c
	}
}

// doubts reports whether a point's violations could hide a fault that has not been ruled out.
func (e evidence) doubts(p *proof.Point) bool {
	return p.Gap.Doubt > 1 || p.Rows.Doubt > 1 && !e.cleared.rows || p.Columns.Doubt > 1 && !e.cleared.columns
}

// admit reports whether a point at which an engine has converged is optimal at the natural scale.
func (e *evidence) admit(c candidate, from origin) bool {
	e.offerPoint(c)
	return c.Point != nil && e.acceptable(c.Error()) && (from == tightBasis || !e.doubts(c.Point))
}

// pass returns such a point as an optimum, or nil if it is none.
func (e *evidence) pass(c candidate, from origin) *optimum {
	if !e.admit(c, from) {
		return nil
	}
	given := e.judge.Solution(c.Point)
	if !e.acceptable(given.Errors.Max()) {
		return nil
	}
	return &optimum{candidate: c, given: given}
}

// offerOptimum reports whether a point without a basis has passed.
func (e *evidence) offerOptimum(c candidate, from origin) bool {
	o := e.pass(c, from)
	if o != nil {
		e.interior = o
	}
	return o != nil
}

// offerProvisional is offerOptimum for a point that a vertex is to replace. It puts off the published
// tests, whose errors are no larger than those at the natural scale.
func (e *evidence) offerProvisional(c candidate) bool {
	admitted := e.admit(c, onItsOwn)
	if admitted {
		e.interior = &optimum{candidate: c, provisional: true}
	}
	return admitted
}

// publish applies those tests, if no vertex has replaced the point after all.
func (e *evidence) publish() {
	if o := e.optimum(); o != nil && o.provisional {
		e.interior = e.pass(o.candidate, onItsOwn)
	}
}

// passBasic is pass for a point with a basis. basic has that, and its own activities.
func (e *evidence) passBasic(p *proof.Point, basic lp.Solution, from origin) *optimum {
	o := e.pass(candidate{Point: p}, from)
	if o != nil {
		o.given.ColBasis, o.given.RowBasis, o.basic = basic.ColBasis, basic.RowBasis, true
		e.judge.RoundActivities(o.given.Activity, p, basic.Activity)
	}
	return o
}

// offerVertex reports whether a point with a basis has passed.
func (e *evidence) offerVertex(p *proof.Point, basic lp.Solution, from origin) bool {
	o := e.passBasic(p, basic, from)
	if o != nil && (e.vertex == nil || !e.judge.Spoilt(p, e.vertex.Point)) {
		e.vertex = o
	}
	return o != nil
}

// offerFeasible takes values at which an engine has converged to feasibility.
func (e *evidence) offerFeasible(x []float64, from origin) {
	p := e.judge.Denoise(e.judge.WithoutDuals(x))
	if e.acceptable(p.Rows.Error) && (from == tightBasis || p.Rows.Doubt <= 1) {
		e.feasible = p
	}
}

// offerRay keeps a sound ray, or nil, if it is the best of its kind.
func (e *evidence) offerRay(r *proof.Ray) {
	best := &e.improving
	if r != nil && r.Farkas {
		best = &e.farkas
	}
	if grade := e.judge.Grade(r); grade > best.grade {
		*best = gradedRay{Ray: r, grade: grade}
	}
}

// offerRowRay reports whether the model now has a decisive Farkas ray.
func (e *evidence) offerRowRay(y []float64) bool {
	e.offerRay(proof.Farkas(e.judge.Model, y))
	return e.farkas.grade == proof.Decisive
}

func (e *evidence) offerColRay(d []float64) { e.offerRay(proof.Improving(e.judge.Model, d)) }
