package pipe

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/face/files"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// solver is a lasting solver whose caller goes by indices, which close up after a removal.
type solver struct {
	*pipeline.Lasting
	basis string // the file for each solve's last basis, if any
}

// edit is a change of many numbers, rows or columns. Its kind says which of the arrays it has.
type edit struct {
	Kind                 string
	Rows, Columns, Whole []int32
	Values, Lower, Upper []float64
	Names                []string
	Entries              []block // of Q, or of the new rows or columns, with a row for each
	Maximize             bool
}

// solveAgain forgets the solver after an error. The caller has the model, and sends it again.
func (s *Server) solveAgain(ctx context.Context, r *request, o *options, a *reply) (err error) {
	l := s.solvers[r.Solver]
	delete(s.solvers, r.Solver)
	if r.Model != nil {
		m := r.model(r.Model)
		if l, err = new(solver), r.err; err == nil {
			l.Lasting, err = pipeline.NewLasting(m, api.Options{Relax: true, Threads: o.Threads})
		}
	} else if l == nil {
		err = fmt.Errorf("there is no solver %d", r.Solver)
	}
	for k := 0; k < len(r.Edits) && err == nil; k++ {
		l.apply(r, r.Edits[k])
		err = r.err
	}
	if err == nil && r.Flags != nil {
		l.Commit()
		if l.basis, err = o.basisPath(), o.flags.Finish(&l.Model.Model, s, files.Open); err == nil {
			err = l.SetOptions(o.Options)
		}
	}
	if err == nil {
		err = r.solve(ctx, pipeline.Request{Lasting: l.Lasting}, modelfile.File{Model: &l.Model.Model}, l.basis, a)
	}
	if err == nil {
		s.solvers[r.Solver] = l
	}
	return err
}

// apply commits each removal, so that an index is always the model's.
func (s *solver) apply(r *request, e edit) {
	m, keep := s.Model, func(err error) { r.err = cmp.Or(r.err, err) }
	columns := func(count int) []int32 { return arith.Pick(m.Columns.At, r.indices(e.Columns, count, len(m.Cost))) }
	rows := func(count int) []int32 { return arith.Pick(m.Rows.At, r.indices(e.Rows, count, len(m.RowLower))) }
	r.noteLimits(nil, e.Lower, sized(r, e.Upper, len(e.Lower)))
	switch e.Kind {
	case "sense":
		keep(m.SetSense(senseOf(e.Maximize)))
	case "costs":
		for k, j := range columns(len(e.Values)) {
			keep(m.SetCost(lp.Var(j), e.Values[k]))
		}
	case "bounds":
		for k, j := range columns(len(e.Lower)) {
			keep(m.SetBounds(lp.Var(j), e.Lower[k], e.Upper[k]))
		}
	case "sides":
		for k, i := range rows(len(e.Lower)) {
			keep(m.SetSides(lp.Constraint(i), e.Lower[k], e.Upper[k]))
		}
	case "coefficients":
		at := rows(len(e.Values))
		for k, j := range columns(len(e.Values)) {
			keep(m.SetCoefficient(lp.Constraint(at[k]), lp.Var(j), e.Values[k]))
		}
	case "integers":
		for k, j := range columns(len(e.Whole)) {
			keep(m.SetInteger(lp.Var(j), e.Whole[k] != 0))
		}
	case "quadratic":
		s.Commit()
		keep(s.SetQ(r.symmetric(e.Entries, len(m.Cost))))
	case "add rows", "add columns":
		s.add(r, e)
	case "remove rows":
		for _, i := range rows(len(e.Rows)) {
			keep(m.RemoveRow(lp.Constraint(i)))
		}
		s.Commit()
	case "remove columns":
		for _, j := range columns(len(e.Columns)) {
			keep(m.RemoveColumn(lp.Var(j)))
		}
		s.Commit()
	default:
		r.fail("the request is malformed: there is no edit %q", e.Kind)
	}
}

// add appends rows or columns.
func (s *solver) add(r *request, e edit) {
	count, addsRows := len(e.Lower), e.Kind == "add rows"
	others, names := s.Model.Lines(!addsRows).At, slices.Concat(e.Names, make([]string, count))
	matrix := r.matrix(e.Entries, count, len(others))
	if !addsRows {
		sized(r, e.Values, count)
	}
	if r.err != nil {
		return
	}
	terms, entries := make([][]lp.Term, count), make([][]lp.Entry, count)
	matrix.DoNonZero(func(k, other int, v float64) {
		if addsRows {
			terms[k] = append(terms[k], lp.Var(others[other]).Times(v))
		} else {
			entries[k] = append(entries[k], lp.Constraint(others[other]).Times(v))
		}
	})
	for k := 0; k < count && r.err == nil; k++ {
		if addsRows {
			_, r.err = s.Model.AddRow(names[k], e.Lower[k], e.Upper[k], terms[k])
		} else {
			_, r.err = s.Model.AddColumn(names[k], e.Values[k], e.Lower[k], e.Upper[k], entries[k])
		}
	}
}
