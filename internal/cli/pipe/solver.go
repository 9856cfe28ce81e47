package pipe

import (
	"slices"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/lp"
)

// solver is a lasting one whose caller goes by indices, which close up after a removal.
type solver struct {
	*lpabo.Solver
	columns, rows order
}

func newSolver(m *lp.Model, options lpabo.Options) (*solver, error) {
	lasting, err := lpabo.NewSolver(m, options)
	s := &solver{lasting, make(order, len(m.Cost)), make(order, len(m.RowLower))}
	for _, o := range [...]order{s.columns, s.rows} {
		for k := range o {
			o[k] = int32(k)
		}
	}
	return s, err
}

// edit is a change of many numbers, rows or columns. Its kind says which of the arrays it has.
type edit struct {
	Kind                               string
	Rows, Columns                      ref // indices
	Values, Lower, Upper, Whole, Names ref
	Entries                            []block // of the new rows or columns, with a row for each
	Maximize                           bool
}

func (s *solver) column(j int32) lp.Var { return lp.Var(s.columns[j]) }

func (s *solver) row(i int32) lp.Constraint { return lp.Constraint(s.rows[i]) }

// renumber returns the model as it now is, and some violations by its indices.
func (s *solver) renumber(violations []lpabo.Violation) (*lp.Model, []lpabo.Violation) {
	m, columns, rows := s.Model()
	violations = slices.Clone(violations)
	for k, v := range violations {
		if v.Row {
			violations[k].Index = slices.Index(rows, lp.Constraint(v.Index))
		} else {
			violations[k].Index = slices.Index(columns, lp.Var(v.Index))
		}
	}
	return m, violations
}

// apply leaves a wrong number for the next solve to report.
func (s *solver) apply(r *request, e edit) {
	columns := func(count int) []int32 { return r.indices(e.Columns, count, len(s.columns)) }
	rows := func(count int) []int32 { return r.indices(e.Rows, count, len(s.rows)) }
	var values, lower, upper []float64
	if e.Values != 0 {
		values = r.floats(e.Values, anyCount)
	}
	if e.Lower != 0 {
		lower = r.floats(e.Lower, anyCount)
		upper = r.floats(e.Upper, len(lower))
		r.noteLimits(nil, lower, upper)
	}
	switch e.Kind {
	case "sense":
		s.SetSense(map[bool]lp.Sense{true: lp.Maximize}[e.Maximize])
	case "costs":
		for k, j := range columns(len(values)) {
			s.SetCost(s.column(j), values[k])
		}
	case "bounds":
		for k, j := range columns(len(lower)) {
			s.SetBounds(s.column(j), lower[k], upper[k])
		}
	case "sides":
		for k, i := range rows(len(lower)) {
			s.SetSides(s.row(i), lower[k], upper[k])
		}
	case "coefficients":
		at := rows(len(values))
		for k, j := range columns(len(values)) {
			s.SetCoefficient(s.row(at[k]), s.column(j), values[k])
		}
	case "integers":
		whole := r.ints(e.Whole, anyCount)
		for k, j := range columns(len(whole)) {
			s.SetInteger(s.column(j), whole[k] != 0)
		}
	case "add rows":
		s.addRows(r, e, lower, upper)
	case "add columns":
		s.addColumns(r, e, r.floats(e.Values, len(lower)), lower, upper)
	case "remove rows":
		s.rows = without(s.rows, rows(anyCount), func(i int32) { s.RemoveConstraint(s.row(i)) })
	case "remove columns":
		s.columns = without(s.columns, columns(anyCount), func(j int32) { s.RemoveVar(s.column(j)) })
	default:
		r.fail("the request is malformed: there is no edit %q", e.Kind)
	}
}

// eachNew visits each new row or column, with its entries by index. width is the number of the others.
func eachNew(r *request, e edit, count, width int, add func(k int, name string, entries []lp.Term)) {
	matrix, names := r.matrix(e.Entries, count, width), append(r.texts(e.Names), make([]string, count)...)
	if r.err != nil {
		return
	}
	entries := make([][]lp.Term, count)
	matrix.DoNonZero(func(k, other int, v float64) { entries[k] = append(entries[k], lp.Var(other).Times(v)) })
	for k := range count {
		add(k, names[k], entries[k])
	}
}

func (s *solver) addRows(r *request, e edit, lower, upper []float64) {
	eachNew(r, e, len(lower), len(s.columns), func(k int, name string, terms []lp.Term) {
		for n, t := range terms {
			terms[n].Var = s.column(int32(t.Var))
		}
		s.rows = append(s.rows, int32(s.AddConstraint(name, lower[k], upper[k], terms...)))
	})
}

func (s *solver) addColumns(r *request, e edit, costs, lower, upper []float64) {
	eachNew(r, e, len(lower), len(s.rows), func(k int, name string, terms []lp.Term) {
		entries := make([]lp.Entry, len(terms))
		for n, t := range terms {
			entries[n] = s.row(int32(t.Var)).Times(t.Coefficient)
		}
		s.columns = append(s.columns, int32(s.AddColumn(name, costs[k], lower[k], upper[k], entries...)))
	})
}

func without(o order, indices []int32, remove func(index int32)) order {
	const gone = -1
	for _, k := range indices {
		remove(k)
		o[k] = gone
	}
	return slices.DeleteFunc(o, func(handle int32) bool { return handle == gone })
}
