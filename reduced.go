package lpabo

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

func (s *solve) solveReduced(from simplex.Start, options simplex.Options) (*simplex.Solver, lp.Solution, error) {
	options.Faultless = s.isBeyondDoubt()
	options.Nonbasic = (*record.Log)(s.reduced.History).AddedEquations()
	return s.solveSharply(s.reduced.Model, from, options)
}

// pivotReduced runs the simplex method on the presolved model, and offers what that
// gives on the model itself.
func (s *solve) pivotReduced(from simplex.Start, budget int64) error {
	solver, found, err := s.solveReduced(from, simplex.Options{Budget: budget})
	if err != nil {
		if from.Value == nil {
			s.offerProgress(solver, s.reduced.History)
		}
		return err
	}
	return s.offerReduced(found, budget)
}

// offerReduced carries a result of the simplex method back through the history.
func (s *solve) offerReduced(found lp.Solution, budget int64) error {
	switch found.Status {
	case lp.Optimal:
		return s.offerReducedVertex(found, budget)
	case lp.Infeasible:
		if s.offerRowRay(s.presolved().restoreRowRay(found.RowRay)) {
			return nil
		}
	default:
		s.offerColRay(s.presolved().restoreColRay(found.ColRay))
	}
	return simplex.ErrFailed // only the model itself can tell a slight fault, or a feasible point
}

// offerReducedVertex takes the restored vertex as it is, if that fits its basis and
// leaves no doubt. Otherwise the basis is factored on the model itself, and finished there.
func (s *solve) offerReducedVertex(found lp.Solution, budget int64) error {
	log := (*record.Log)(s.reduced.History)
	if s.options.CheckPostsolve {
		s.checkPostsolve(s.model, (*postsolve.History)(log.WithBasis(found.ColBasis, found.RowBasis)), found.Point)
		if status := s.result.Status; status != "" && status != lp.Optimal {
			return nil
		}
	}
	log = log.WithBasis(found.ColBasis, found.RowBasis)
	phase := &s.result.Times.Crossover
	if s.result.Method == MethodSimplex {
		phase = &s.result.Times.Postsolve
	}
	done := timed(phase)
	p, err := (*postsolve.History)(log).Restore(found.Point)
	done()
	if err != nil {
		return err
	}
	done = timed(&s.result.Times.Crossover)
	basis := log.Tape().Basis
	vertex, fits := s.vertexOf(p, basis)
	taken := fits && !s.isTextbook() && s.offerRestored(vertex)
	done()
	if taken {
		return nil
	}
	from := simplex.Start{States: slices.Concat(vertex.ColBasis, vertex.RowBasis)}
	if len(basis.Loose) > 0 {
		from.Point = vertex.Point
	}
	return s.pivot(from, budget)
}

// vertexOf names the states of a restored basis, and reports whether the point fits them.
func (s *solve) vertexOf(p lp.Point, basis *record.Basis) (vertex lp.Solution, fits bool) {
	m, sign, fits := s.model, s.model.Sense.Sign(), len(basis.Loose) == 0
	vertex = lp.Solution{Point: p, ColBasis: make([]lp.Basis, len(p.Value)), RowBasis: make([]lp.Basis, len(p.Dual))}
	for j, x := range p.Value {
		lower, upper := m.ColLower[j], m.ColUpper[j]
		switch {
		case basis.BasicCols[j]:
			if fits || !basis.Loose[lp.Place{Index: j}] {
				p.ReducedCost[j] = 0
			}
		case x == upper && (x != lower || sign*p.ReducedCost[j] < 0):
			vertex.ColBasis[j] = lp.AtUpper
		case x == lower:
			vertex.ColBasis[j] = lp.AtLower
		default:
			vertex.ColBasis[j] = lp.Free
			fits = fits && x == 0 && math.IsInf(lower, 0) && math.IsInf(upper, 0)
		}
	}
	for i, side := range basis.RowSides {
		if side != record.Neither && m.RowLower[i] == m.RowUpper[i] {
			side = record.Lower.Times(sign * p.Dual[i])
		}
		switch side {
		case record.Lower:
			vertex.RowBasis[i] = lp.AtLower
		case record.Upper:
			vertex.RowBasis[i] = lp.AtUpper
		default:
			fits = fits && p.Dual[i] == 0
		}
	}
	return vertex, fits
}

// offerRestored reports whether a restored vertex has become the optimum.
func (s *solve) offerRestored(vertex lp.Solution) bool {
	p := s.judge.PolishVertex(vertex.Point)
	activities := make([]float64, len(p.Activities))
	for i, state := range vertex.RowBasis {
		switch state {
		case lp.AtLower:
			activities[i] = s.model.RowLower[i]
		case lp.AtUpper:
			activities[i] = s.model.RowUpper[i]
		default:
			activities[i] = p.Activities[i].Value
		}
	}
	if s.judge.Blunt(p, activities, s.bluntShare()) || !s.offerOptimum(p, onItsOwn) {
		return false
	}
	s.result.ColBasis, s.result.RowBasis = vertex.ColBasis, vertex.RowBasis
	s.judge.RoundActivities(s.result.Activity, p, activities)
	return true
}

// offerProgress keeps the point at which the simplex method was stopped. history is nil
// if it worked on the model itself.
func (s *solve) offerProgress(solver *simplex.Solver, history *postsolve.History) {
	p, err := solver.Progress(), error(nil)
	if history != nil {
		p, err = history.Restore(p)
	}
	if err == nil {
		s.offerPoint(s.judge.Measure(p))
	}
}
