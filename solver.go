package lpabo

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

// Solver solves a model again and again as it changes. It keeps the basis, its factors and all
// working space from one solve to the next, whatever the status. Each result is checked, and
// promises what one of [Solve] does. A quadratic model has no basis, and is not presolved: it keeps
// its ordering and its symbolic factor, until an entry comes or goes or a bound changes its kind.
//
// Variables and constraints are known by handles, which also index each result's vectors. At first
// they are the model's indices. A removal changes no other handle, and leaves a 0 in the vectors.
// A removed handle is refused until it is given out again, which takes 1,000 more removals of its kind.
//
// A change with a mistake in it is not made. The next [Solver.Solve] reports it, and the one
// after that goes on. A Solver is made by [NewSolver], and is for one goroutine at a time.
type Solver struct {
	lasting  *pipeline.Lasting
	model    *live.Model
	mistakes []error
}

// NewSolver copies a model. The options hold until [Solver.SetOptions], and their limits for each solve anew.
// Method and presolve apply to the first solve, and to any that has to start from scratch.
// CrossoverAuto means CrossoverOn. With CrossoverOff there may be no basis to go on from.
func NewSolver(m *lp.Model, options Options) (*Solver, error) {
	lasting, err := pipeline.NewLasting(m, options)
	if err == nil && (options.Lazy != nil || options.Incumbent != nil) {
		err = lasting.SetOptions(withHandles(options, &lasting.Model.Columns))
	}
	if err != nil {
		return nil, option.InGo(err)
	}
	return &Solver{lasting: lasting, model: lasting.Model}, nil
}

// Solve solves the model as it now is. It returns an error only for the mistakes that have been made
// since the last call, and for a model that [Solve] would refuse. A search for integers starts
// anew each time, with the last point as its first solution if that still suits.
// The result is the caller's to keep.
func (s *Solver) Solve(ctx context.Context) (*Result, error) {
	if err := errors.Join(s.mistakes...); err != nil {
		s.mistakes = nil
		return nil, option.InGo(err)
	}
	r, err := inGo(pipeline.Run(ctx, pipeline.Request{Lasting: s.lasting}))
	if err == nil {
		toHandles(r, &s.model.Rows, &s.model.Columns)
	}
	return r, err
}

// SetOptions replaces all options for the solves to come. All that names a variable or a constraint goes by
// handle.
func (s *Solver) SetOptions(options Options) {
	s.lasting.Commit()
	options, err := byIndex(options, s.model)
	if err == nil {
		err = s.lasting.SetOptions(options)
	}
	s.note("SetOptions", err)
}

// SetQuadratic makes xᵀQx / 2 the whole quadratic part of the objective, where x is the given variables.
// Without variables, the objective becomes linear.
func (s *Solver) SetQuadratic(x []lp.Var, q mat.Symmetric) {
	s.lasting.Commit()
	var b lp.Builder
	for range s.model.Cost {
		b.AddVar("", 0, 0, 0)
	}
	columns := make([]lp.Var, len(x))
	for k, v := range x {
		j, err := s.model.Columns.Index(int(v))
		if columns[k] = lp.Var(j); err != nil {
			s.note("SetQuadratic", err)
			return
		}
	}
	if len(x) > 0 {
		b.AddQuadratic(columns, q)
	}
	built, err := b.Model()
	if err == nil {
		err = s.lasting.SetQ(built.Q)
	}
	s.note("SetQuadratic", err)
}

// note keeps the first few mistakes.
func (s *Solver) note(method string, err error) {
	const most = 10
	if err != nil && len(s.mistakes) < most {
		s.mistakes = append(s.mistakes, fmt.Errorf("%s: %w", method, err))
	}
}

// SetSense changes the sense.
func (s *Solver) SetSense(sense lp.Sense) { s.note("SetSense", s.model.SetSense(sense)) }

// SetCost changes a variable's cost.
func (s *Solver) SetCost(v lp.Var, cost float64) { s.note("SetCost", s.model.SetCost(v, cost)) }

// SetBounds changes a variable's bounds. Crossed ones are no mistake, but make the model infeasible.
func (s *Solver) SetBounds(v lp.Var, lower, upper float64) {
	s.note("SetBounds", s.model.SetBounds(v, lower, upper))
}

// SetSides changes a constraint's sides.
func (s *Solver) SetSides(c lp.Constraint, lower, upper float64) {
	s.note("SetSides", s.model.SetSides(c, lower, upper))
}

// SetCoefficient changes a variable's coefficient in a constraint. The old or the new coefficient may be 0.
func (s *Solver) SetCoefficient(c lp.Constraint, v lp.Var, coefficient float64) {
	s.note("SetCoefficient", s.model.SetCoefficient(c, v, coefficient))
}

// SetInteger says whether a variable must be a whole number.
func (s *Solver) SetInteger(v lp.Var, integer bool) {
	s.note("SetInteger", s.model.SetInteger(v, integer))
}

// SetThreshold makes a variable semi-continuous, as [lp.Model.Threshold] says.
func (s *Solver) SetThreshold(v lp.Var, threshold float64) {
	s.note("SetThreshold", s.model.SetThreshold(v, threshold))
}

// AddSet adds a special ordered set. A variable that is removed leaves its sets.
func (s *Solver) AddSet(set lp.Set) { s.note("AddSet", s.model.AddSet(set)) }

// SetIndicator makes a constraint hold only if a binary variable has a value, 0 or 1. If that variable is
// removed, it counts as 0.
func (s *Solver) SetIndicator(c lp.Constraint, v lp.Var, value int) {
	s.note("SetIndicator", s.model.SetIndicator(c, v, value))
}

// AddVar adds a variable with its cost and bounds. The name may be empty.
func (s *Solver) AddVar(name string, cost, lower, upper float64) lp.Var {
	v, err := s.model.AddColumn(name, cost, lower, upper, nil)
	s.note("AddVar", err)
	return v
}

// AddColumn is [Solver.AddVar] for a variable with entries. Entries in one constraint add up.
func (s *Solver) AddColumn(name string, cost, lower, upper float64, entries ...lp.Entry) lp.Var {
	v, err := s.model.AddColumn(name, cost, lower, upper, entries)
	s.note("AddColumn", err)
	return v
}

// AddConstraint adds lower ≤ Σ terms ≤ upper. Terms of one variable add up. The name may be empty.
func (s *Solver) AddConstraint(name string, lower, upper float64, terms ...lp.Term) lp.Constraint {
	c, err := s.model.AddRow(name, lower, upper, terms)
	s.note("AddConstraint", err)
	return c
}

// RemoveVar removes a variable with its entries.
func (s *Solver) RemoveVar(v lp.Var) { s.note("RemoveVar", s.model.RemoveColumn(v)) }

// RemoveConstraint removes a constraint.
func (s *Solver) RemoveConstraint(c lp.Constraint) { s.note("RemoveConstraint", s.model.RemoveRow(c)) }

// Model returns a copy of the model as it now is, without what has been removed, and the handles
// of its columns and rows. Until something is removed, those are their indices.
func (s *Solver) Model() (m *lp.Model, columns []lp.Var, rows []lp.Constraint) {
	s.lasting.Commit()
	for _, handle := range s.model.Columns.At {
		columns = append(columns, lp.Var(handle))
	}
	for _, handle := range s.model.Rows.At {
		rows = append(rows, lp.Constraint(handle))
	}
	return live.Copy(&s.model.Model), columns, rows
}

// Basis returns the basis that the next solve would start from, by handle, or nil if there is none.
func (s *Solver) Basis() *Basis {
	s.lasting.Commit()
	states, columns := s.lasting.Basis(), len(s.model.Cost)
	if states == nil {
		return nil
	}
	return new(basisByHandle(Basis{Columns: states[:columns], Rows: states[columns:]}, &s.model.Rows, &s.model.Columns))
}

// SetBasis makes the next solve start from a basis, or from scratch if that is nil. It may date from
// before other changes: a column that it lacks is nonbasic, such a row is basic, and what is
// then no basis is repaired.
func (s *Solver) SetBasis(b *Basis) {
	if b == nil {
		s.lasting.SetBasis(nil)
		return
	}
	s.lasting.Commit()
	if s.model.Q != nil {
		s.note("SetBasis", errors.New("the objective is quadratic, and only a linear program has a basis"))
		return
	}
	states, err := statesByIndex(b, &s.model.Rows, &s.model.Columns)
	s.note("SetBasis", err)
	if err == nil {
		s.lasting.SetBasis(states)
	}
}
