package pipeline

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/constraint"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// The rows that the user's function names go to the search, and into a growing copy of the model. Each point is
// completed and judged on that copy, by the same rule as on any model. So a row that is not clearly violated refuses
// no point, and one that has refused a point is never violated again.

var errLazyUnbounded = errors.New("the relaxation is unbounded without the lazy rows, so the function has no point " +
	"to see; give the columns bounds")

// lazyRows stands between that function and the search.
type lazyRows struct {
	constraint.Lazy
	ask   func(x []float64) ([]api.Row, error)
	fail  context.CancelCauseFunc // which ends the solve
	err   error
	known map[string]bool

	completer completer // whose model has the rows
	entries   csc.Triplets
}

// attach makes the rows a part of a job's formulation.
func (l *lazyRows) attach(c completer) {
	l.completer, l.known, l.Ask, c.form.Lazy = c, map[string]bool{}, l.see, &l.Lazy
	grown := *c.model
	grown.RowLower, grown.RowUpper = slices.Clone(grown.RowLower), slices.Clone(grown.RowUpper)
	grown.RowNames, grown.Written, l.completer.model = nil, nil, &grown
	grown.A.DoNonZero(l.entries.Add)
}

func (l *lazyRows) end(err error) {
	if l.err == nil {
		l.err = err
		l.fail(err)
	}
}

// see is [constraint.Lazy.Ask].
func (l *lazyRows) see(x []float64, isWhole bool) (holds bool) {
	if l.err != nil {
		return false
	}
	m, point := l.completer.model, branch.Point{X: x}
	rows, err := l.call(l.completer.values(point))
	before := len(m.RowLower)
	for k := 0; k < len(rows) && err == nil; k++ {
		err = l.add(rows[k])
	}
	if err != nil {
		if l.completer.ctx.Err() == nil { // else a limit or an interrupt has come first, and is the cause
			l.end(fmt.Errorf("the lazy function: %w", err))
		}
		m.RowLower, m.RowUpper = m.RowLower[:before], m.RowUpper[:before]
		return false
	}
	if len(m.RowLower) > before {
		m.A = l.entries.Compress(len(m.RowLower), len(m.Cost))
	}
	return isWhole && !slices.ContainsFunc(discrete.Misses(m, l.completer.values(point)), discrete.Miss.IsClear)
}

// call turns a panic into an error, since it would otherwise unwind through the paused workers.
func (l *lazyRows) call(x []float64) (rows []api.Row, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			inner, isError := cause.(error)
			if !isError {
				inner = fmt.Errorf("%v", cause)
			}
			err = fmt.Errorf("panic: %w", inner)
		}
	}()
	return l.ask(x)
}

// add takes a row, unless it is known.
func (l *lazyRows) add(given api.Row) error {
	m := l.completer.model
	row, err := merged(given, len(m.Cost))
	if err != nil {
		return err
	}
	key := keyOf(row)
	if l.known[key] {
		return nil
	}
	l.known[key] = true
	for k, j := range row.Index {
		l.entries.Add(len(m.RowLower), int(j), row.Value[k])
		row.Value[k] *= l.completer.form.Unit[j]
	}
	m.RowLower, m.RowUpper = append(m.RowLower, row.Lower), append(m.RowUpper, row.Upper)
	for k, side := range [...]float64{row.Upper, 0 - row.Lower} {
		if arith.Finite(side) {
			value := floats.ScaleTo(make([]float64, len(row.Value)), float64(1-2*k), row.Value)
			l.Rows = append(l.Rows, mip.Row{Index: row.Index, Value: value, Lower: math.Inf(-1), Upper: side})
		}
	}
	return nil
}

// merged checks a user's row, and returns it with one entry for each column, in their order.
func merged(given api.Row, columns int) (row mip.Row, _ error) {
	row.Lower, row.Upper = accuracy.Bound(given.Lower), accuracy.Bound(given.Upper)
	if !(row.Lower < math.Inf(1) && row.Upper > math.Inf(-1)) {
		return row, fmt.Errorf("a row has the sides [%v, %v], which no number can meet", given.Lower, given.Upper)
	}
	terms := slices.Clone(given.Terms)
	slices.SortStableFunc(terms, func(a, b lp.Term) int { return cmp.Compare(a.Var, b.Var) })
	sum := 0.0
	for k, t := range terms {
		switch sum += t.Coefficient; {
		case t.Var < 0 || int(t.Var) >= columns:
			return row, fmt.Errorf("a row has variable %d, which the model does not have", t.Var)
		case !arith.Finite(sum):
			return row, fmt.Errorf("a row has the coefficient %v", sum)
		case sum != 0 && (k+1 == len(terms) || terms[k+1].Var != t.Var):
			row.Index, row.Value, sum = append(row.Index, int32(t.Var)), append(row.Value, sum), 0
		}
	}
	return row, nil
}

func keyOf(row mip.Row) string {
	key, _ := binary.Append(nil, binary.NativeEndian, []float64{row.Lower, row.Upper}) // all have a fixed size
	key, _ = binary.Append(key, binary.NativeEndian, row.Index)
	key, _ = binary.Append(key, binary.NativeEndian, row.Value)
	return string(key)
}
