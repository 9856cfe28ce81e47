package presolve

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// dependentWork bounds the elimination, as a multiple of the entries in it. The solver
// copes with the dependent rows that remain, and more work is not repaid.
const dependentWork = 40

// A network has at most one dependent row in each of its parts. From largeNetwork
// entries, finding that would take longer than all other rules together. So would the
// elimination of long rows, where the solver's time goes by the entries and not by the rows.
const largeNetwork = 10_000

// negligible is what elimination leaves of a dependent row whose entries were
// about 1: rounding, with room for its growth.
const negligible = 1e-11

// dropDependentEquations removes the equations that are combinations of others,
// right-hand sides included. One that contradicts the others stays, for the
// solver to prove that.
func (p *presolver) dropDependentEquations() {
	core, isNetwork := p.equationCore()
	entries := 0
	for _, i := range core {
		entries += p.rows[i].len()
	}
	if len(core) == 0 || isNetwork && entries >= largeNetwork || entries >= max(largeNetwork, long*len(core)) ||
		isDense(lp.Size{Rows: len(core), Columns: p.size.Columns, Nonzeros: entries}) {
		return
	}
	var space workspace.Space
	defer space.Close()
	t, candidates := p.asColumns(&space, core, entries), make([]int32, len(core))
	for k := range candidates {
		candidates[k] = int32(k)
	}
	factors := lu.Factors{Space: &space}
	budget := dependentWork * int64(len(t.Index))
	basis := factors.Factor(t, candidates, negligible, func() bool { return factors.Work > budget || p.stopped() })
	if basis == nil {
		return
	}
	for _, k := range basis {
		if k != lu.Missing {
			core[k] = none
		}
	}
	for _, i := range core {
		if i != none {
			p.apply(record.DependentEquation)
			p.dropRow(i)
		}
	}
}

// asColumns returns a column for each equation, with its largest entry at 1. The
// right-hand side is entry 0, shrunk so that it is rarely a pivot, and so that a
// mismatch that the tolerance neglects beside a typical one is negligible.
func (p *presolver) asColumns(space *workspace.Space, equations []int32, entries int) *csc.Matrix {
	largest, sides := workspace.Make[float64](space, len(equations)), workspace.Make[float64](space, len(equations))
	for k, i := range equations {
		for _, e := range p.entries(p.rows[i].line) {
			largest[k] = max(largest[k], math.Abs(e.value))
		}
		sides[k] = p.rows[i].lower / largest[k]
	}
	shrink := negligible / max(p.tolerance.Negligible(), negligible) / csc.TypicalSize(sides)
	t, number := csc.New(space, 1, len(equations), entries+len(equations)), workspace.Make[int32](space, len(p.cols))
	for k, i := range equations {
		for _, e := range p.entries(p.rows[i].line) {
			if number[e.index] == 0 {
				number[e.index] = int32(t.Rows)
				t.Rows++
			}
			t.Push(number[e.index], e.value/largest[k])
		}
		if sides[k] != 0 {
			t.Push(0, sides[k]*shrink)
		}
		t.EndColumn()
	}
	return t
}

// equationCore returns the equations that may be dependent. One with a column
// that no other has is not, and setting it aside may show the same of others. They are a
// network if no column is in more than two.
func (p *presolver) equationCore() (core []int32, isNetwork bool) {
	var space workspace.Space
	defer space.Close()
	count := workspace.Make[int32](&space, len(p.cols))
	open := workspace.Make[bool](&space, len(p.rows))
	for i := range p.rows {
		if r := &p.rows[i]; r.isEquation() && r.len() > 0 {
			open[i] = true
			for _, e := range p.entries(r.line) {
				count[e.index]++
			}
		}
	}
	private := workspace.Room[int32](&space, len(p.cols))
	for j, n := range count {
		if n == 1 {
			private = append(private, int32(j))
		}
	}
	for k := 0; k < len(private); k++ {
		for _, owner := range p.entries(p.cols[private[k]].line) {
			if !open[owner.index] {
				continue
			}
			open[owner.index] = false
			for _, e := range p.entries(p.rows[owner.index].line) {
				count[e.index]--
				if count[e.index] == 1 {
					private = append(private, e.index)
				}
			}
		}
	}
	for i, isOpen := range open {
		if isOpen {
			core = append(core, int32(i))
		}
	}
	return core, !slices.ContainsFunc(count, func(n int32) bool { return n > 2 })
}
