package lpabo

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/lp"
)

// The pipeline knows rows and columns by their indices in the model, and a [Solver]'s user by handles.

// toHandles gives a result vectors of its own.
func toHandles(r *Result, rows, columns *live.Handles) {
	for _, v := range [...]*[]float64{&r.Value, &r.ReducedCost, &r.ColRay} {
		*v = live.Spread(columns, *v, 0)
	}
	for _, v := range [...]*[]float64{&r.Activity, &r.Dual, &r.RowRay} {
		*v = live.Spread(rows, *v, 0)
	}
	for k, p := range r.Solutions {
		r.Solutions[k].Value = live.Spread(columns, p.Value, 0)
	}
	vertex := basisByHandle(Basis{Columns: r.ColBasis, Rows: r.RowBasis}, rows, columns)
	r.ColBasis, r.RowBasis = vertex.Columns, vertex.Rows
	if r.LastBasis != nil {
		r.LastBasis = new(basisByHandle(*r.LastBasis, rows, columns))
	}
	none := lp.Interval{Lower: math.NaN(), Upper: math.NaN()}
	r.CostRange, r.SideRange = live.Spread(columns, r.CostRange, none), live.Spread(rows, r.SideRange, none)
	if r.Exact != nil {
		exactToHandles(r.Exact, rows, columns)
	}
	if r.Prices = live.Spread(rows, r.Prices, Price{}); r.Optima != nil {
		r.Optima.Ray = live.Spread(columns, r.Optima.Ray, Number{})
		for k, vertex := range r.Optima.Vertices {
			r.Optima.Vertices[k] = live.Spread(columns, vertex, Number{})
		}
	}

	move := func(at *lp.Place) {
		lines := columns
		if at.Row {
			lines = rows
		}
		if at.Index >= 0 && at.Index < len(lines.At) {
			at.Index = int(lines.At[at.Index])
		}
	}
	move(&r.Errors.WorstPrimal)
	move(&r.Errors.WorstDual)
	move(&r.Errors.WorstGap)
	for k := range r.Forgiven {
		move(&r.Forgiven[k].Place)
	}
	for k := range r.Conflict {
		move(&r.Conflict[k].Place)
	}
}

func exactToHandles(e *Exact, rows, columns *live.Handles) {
	zero := new(big.Rat)
	for _, v := range [...]*[]*big.Rat{&e.Value, &e.ReducedCost, &e.ColRay} {
		*v = live.Spread(columns, *v, zero)
	}
	for _, v := range [...]*[]*big.Rat{&e.Activity, &e.Dual, &e.RowRay} {
		*v = live.Spread(rows, *v, zero)
	}
	e.CostRange = live.Spread(columns, e.CostRange, ExactInterval{})
	e.SideRange = live.Spread(rows, e.SideRange, ExactInterval{})
}

// basisByHandle leaves a removed column nonbasic, and a removed row basic.
func basisByHandle(b Basis, rows, columns *live.Handles) Basis {
	return Basis{Columns: live.Spread(columns, b.Columns, lp.Free), Rows: live.Spread(rows, b.Rows, lp.Basic)}
}

// withHandles returns options whose functions see and name columns by their handles.
func withHandles(o Options, columns *live.Handles) Options {
	if tell := o.Incumbent; tell != nil {
		o.Incumbent = func(p Point) { tell(Point{Objective: p.Objective, Value: live.Spread(columns, p.Value, 0)}) }
	}
	if lazy := o.Lazy; lazy != nil {
		o.Lazy = func(x []float64) ([]Row, error) {
			rows, err := lazy(live.Spread(columns, x, 0))
			rows = slices.Clone(rows)
			for k := range rows {
				rows[k].Terms = slices.Clone(rows[k].Terms)
				for n, t := range rows[k].Terms {
					j, unknown := columns.Index(int(t.Var))
					rows[k].Terms[n].Var, err = lp.Var(j), cmp.Or(err, unknown)
				}
			}
			return rows, err
		}
	}
	return o
}

// byIndex returns options with indices in place of handles.
func byIndex(o Options, m *live.Model) (_ Options, err error) {
	if o = withHandles(o, &m.Columns); o.Guess != nil && len(o.Guess) != m.Columns.Len() {
		return o, fmt.Errorf("the guess has %d values, and this solver %d handles", len(o.Guess), m.Columns.Len())
	} else if o.Guess != nil {
		o.Guess = arith.Pick(o.Guess, m.Columns.At)
	}
	o.RangesOf = slices.Clone(o.RangesOf)
	for k, at := range o.RangesOf {
		if o.RangesOf[k].Index, err = m.Lines(at.Row).Index(at.Index); err != nil {
			return o, err
		}
	}
	if r := o.Start; r != nil && (r.LastBasis != nil || r.ColBasis != nil) {
		states, err := statesByIndex(cmp.Or(r.LastBasis, &Basis{Columns: r.ColBasis, Rows: r.RowBasis}),
			&m.Rows, &m.Columns)
		if err != nil {
			return o, err
		}
		o.Start = &Result{LastBasis: &Basis{Columns: states[:len(m.Cost)], Rows: states[len(m.Cost):]}}
	}
	return o, nil
}

// statesByIndex returns the states of the columns, and then of the rows.
func statesByIndex(b *Basis, rows, columns *live.Handles) ([]lp.Basis, error) {
	if len(b.Columns) > columns.Len() || len(b.Rows) > rows.Len() {
		return nil, fmt.Errorf("the basis has %d rows and %d columns, and this solver only %d and %d",
			len(b.Rows), len(b.Columns), rows.Len(), columns.Len())
	}
	states := make([]lp.Basis, 0, len(columns.At)+len(rows.At))
	take := func(handles []int32, given []lp.Basis, lacking lp.Basis) {
		for _, handle := range handles {
			if int(handle) < len(given) {
				states = append(states, given[handle])
			} else {
				states = append(states, lacking)
			}
		}
	}
	take(columns.At, b.Columns, lp.Free)
	take(rows.At, b.Rows, lp.Basic)
	if k := slices.IndexFunc(states, func(state lp.Basis) bool { return state > lp.Free }); k >= 0 {
		return nil, fmt.Errorf("the state %d is unknown", uint8(states[k]))
	}
	return states, nil
}
