package parametric

import (
	"errors"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// ErrRounding tells that floating point could not prove an answer.
var ErrRounding = errors.New("rounding has spoilt the basis")

func (e *floating) confirm(p problem, v vertex) error {
	e.take(p)
	return e.judgeVertex(v)
}

// judgeVertex weighs a vertex of the problem that the model holds, with its noise at 0.
// The published tests alone would pass a vertex whose faults are small only beside the model's largest data.
func (e *floating) judgeVertex(v vertex) error {
	for j, unit := range e.unit {
		e.d[j] = v.d[j].value * unit / e.objective
	}
	cols, judge := len(e.model.Cost), proof.NewJudge(&e.scaled, e.options.Tolerance)
	p := judge.DenoiseVertex(lp.Point{Value: e.naturalValues(v.x)[:cols], Dual: e.d[cols:], ReducedCost: e.d[:cols]})
	e.strict = judge.Strict(p) <= accuracy.FaintShare
	if p.Error() <= e.options.Tolerance.Acceptable() && (p.Doubt() <= 1 || e.strict) {
		return nil
	}
	return ErrRounding
}

func (e *floating) isStrict() bool { return e.strict }

// judgeRay weighs the ray of a problem without an optimum.
func (e *floating) judgeRay(found lp.Solution) error {
	if proof.Farkas(&e.model, found.RowRay) != nil || proof.Improving(&e.model, found.ColRay) != nil {
		return nil
	}
	return ErrRounding
}
