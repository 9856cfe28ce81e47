package pipeline

import (
	"github.com/lpabo/lpabo/internal/proof"
)

// step is one line of the plan.
type step struct {
	// recovery is the name by which the report lists the step. One without a name is part of the
	// first attempt, which is over once an engine has run or presolve has found a fault.
	recovery string
	// The step is needless if the evidence settles the model by this standard.
	standard standard
	applies  func(job, state) bool
	run      func(job, state) state
}

// plan is the steps in their order, after that of a warm start. The first attempt settles
// nearly every model. In recovery,
// the cheap and decisive steps come first.
var plan = []step{
	{applies: func(j job, _ state) bool { return !j.NoPresolve }, run: reduce},
	{applies: func(j job, _ state) bool { return j.wantsSimplex() }, run: simplexFromScratch},
	{applies: mayRace, run: race},
	{applies: always, run: firstBarrier},

	{
		recovery: "simplex", run: func(j job, s state) state { return simplexFromBest(j, s, j.budget()) },
		applies: func(j job, s state) bool { return !s.hasImprovingRay() || j.pivotsToFeasibility },
	},
	{
		recovery: "feasibility", run: minimiseViolation,
		applies: func(_ job, s state) bool { return s.feasible == nil },
	},
	{
		recovery: "no_presolve", standard: bestFarkas, run: cautiousBarrier,
		applies: func(_ job, s state) bool { return !s.hasImprovingRay() },
	},
	{
		recovery: "ray", run: searchRay,
		applies: func(_ job, s state) bool { return !s.hasImprovingRay() && s.feasible != nil },
	},
	{
		recovery: "long_simplex", applies: always,
		run: func(j job, s state) state { return simplexFromBest(j, s, j.longBudget()) },
	},
}

func always(job, state) bool { return true }

// attempt follows the plan of a linear program.
func attempt(j job, s state) state { return follow(plan, j, s) }

// follow takes steps until the model is settled.
func follow(steps []step, j job, s state) state {
	for _, next := range steps {
		if s.verdict(next.standard) != "" {
			return s
		}
		if j.ctx.Err() != nil {
			break
		}
		if next.recovery == "" && (s.engine != noEngine || s.fault) || !next.applies(j, s) {
			continue
		}
		if j.recovery = next.recovery; j.recovery != "" {
			s.recovery = with(s.recovery, j.recovery)
		}
		s = next.run(j, s)
	}
	switch {
	case s.settled():
	case j.ctx.Err() != nil:
		s.stop = stoppedBy(j.ctx)
	case s.farkas.grade < proof.Blurred: // the best point may be optimal, though no engine has converged
		s.offerOptimum(s.best, onItsOwn)
	}
	return s
}

// engineKind names the engine of the first attempt.
type engineKind int

const (
	noEngine engineKind = iota
	barrierEngine
	simplexEngine
)
