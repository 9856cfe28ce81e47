// Package reduce is presolve for integer problems (Achterberg, Bixby, Gu, Rothberg and Weninger,
// Presolve reductions in mixed integer programming).
//
// Every point of the reduced problem restores to one of the given problem with the same objective,
// and some optimum is among those. No duals are needed, so one kind of record serves all rules.
//
// Both hold only to rounding, and the rules err outward. Each row keeps the error of its own arithmetic as its
// doubt, and a new bound is moved out by that. So the reduced problem may have points that the model refuses, but it
// lacks none. Only a dual reduction drops a point, for another that seems as good: see [Result.Dual].
package reduce

import (
	"context"
	"slices"

	"github.com/lpabo/lpabo/internal/method/part"
	rules "github.com/lpabo/lpabo/internal/method/record"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Options are the terms of a presolve.
type Options struct {
	// Cutoff is the objective above which points may be lost.
	Cutoff float64
	// RoundOnly does no more than round the bounds of integer columns and the sides of their rows, and solve their
	// congruences. Without that, a search for an even sum that is odd would never end.
	RoundOnly bool
	// KeepsInequalities then leaves the rows alone that have only one side, and all columns.
	KeepsInequalities bool
	// Without has the rules to leave out.
	Without part.Set
	// Probing is the most work for that, as a multiple of the problem's size.
	Probing int64
	// Pace, unless it is nil, takes the work as it is done, and reports whether to go on.
	Pace func(work int64) bool
}

// Result is a reduced problem with the way back.
type Result struct {
	// Problem is nil if there is no point.
	Problem      *mip.Problem
	Sources      []Source // of its columns
	Implications []mip.Implication
	// Dual tells that a dual reduction was made. If the model refuses a point of the reduced problem, then that
	// point may have stood for a solution.
	Dual bool

	// The presolver has the given columns, and then those that have replaced some. kept has the number there of
	// each column of the reduced problem, and numbers the reverse, or gone.
	given         int
	kept, numbers []int32
	history       []record
}

const gone = -1

// record says that x[column] = constant + Σ value x[index].
type record struct {
	column   int32
	constant arith.Ball // whose error is that of the whole equation
	index    []int32
	value    []float64
}

// Run presolves a problem, which it does not change. The context only cuts it short.
func Run(ctx context.Context, given *mip.Problem, options Options) *Result {
	p := load(ctx, given)
	p.pace = options.Pace
	defer p.goesOn()
	p.dual = !options.Without.Has(part.DualReductions)
	if options.RoundOnly {
		p.roundAllSides(options.KeepsInequalities)
		if !options.KeepsInequalities && !options.Without.Has(part.Lattices) {
			p.solveCongruences()
			p.roundAllSides(false)
		}
	} else {
		p.reduce(options)
	}
	return p.result()
}

func (p *presolver) roundAllSides(keepsInequalities bool) {
	for i := range p.rows {
		r := &p.rows[i]
		if r.length > 1 && (!keepsInequalities || arith.Finite(r.side(1)+r.side(-1))) {
			p.makeWhole(int32(i))
		}
	}
}

func (p *presolver) reduce(options Options) {
	const rounds = 4 // of the dear rules; each finds far less than the one before
	p.settle()
	const large = 20_000 // entries, beyond which each earns probing only a tenth
	budget := options.Probing * (min(p.size(), large) + p.size()/10)
	for range rounds {
		before := p.size()
		if !options.Without.Has(part.OfRule[rules.DuplicateRow]) {
			p.mergeParallelRows()
		}
		p.fixDominatedColumns()
		if !options.Without.Has(part.Lattices) {
			p.findImpliedIntegers()
			p.solveCongruences()
		}
		p.settle()
		budget -= p.probe(options.Cutoff, budget)
		p.settle()
		if !options.Without.Has(part.CliqueMerging) {
			p.mergeCliques()
		}
		p.settle()
		const worthAnother = 0.97
		if float64(p.size()) > worthAnother*float64(before) {
			return
		}
	}
}

// settle applies the cheap rules to the rows and columns that have changed, until none has.
func (p *presolver) settle() {
	const passes = 100 // over the whole problem; a long chain could take one for each link
	for limit := p.work + passes*entryWork*p.size(); p.goesOn() && p.work < limit; {
		if len(p.rowQueue)+len(p.columnQueue) == 0 {
			return
		}
		for _, i := range take(&p.rowQueue) {
			if p.rows[i].queued = false; !p.rows[i].gone && !p.infeasible {
				p.checkRow(i)
			}
		}
		for _, j := range take(&p.columnQueue) {
			if p.columns[j].queued = false; !p.columns[j].gone && !p.infeasible {
				p.checkColumn(j)
			}
		}
	}
}

func take(queue *[]int32) (items []int32) {
	items, *queue = *queue, nil
	return items
}

// goesOn books the work so far, and reports whether more is wanted.
func (p *presolver) goesOn() bool {
	if p.pace != nil && !p.pace(p.work-p.booked) {
		p.stopped = true
	}
	p.booked = p.work
	return !p.infeasible && !p.stopped && p.ctx.Err() == nil
}

func (p *presolver) result() *Result {
	r := &Result{history: p.history, Dual: p.usedDual, given: p.given}
	if p.infeasible {
		return r
	}
	r.Problem, r.kept, r.numbers = p.export()
	for _, j := range r.kept {
		r.Sources = append(r.Sources, p.columns[j].source)
	}
	for _, m := range p.implications {
		m.If, m.Then.Side = renumbered(m.If, r.numbers), renumbered(m.Then.Side, r.numbers)
		if m.If >= 0 && m.Then.Side >= 0 && r.Problem.IsBinary(m.If.Column()) {
			r.Implications = append(r.Implications, m)
		}
	}
	return r
}

// renumbered returns a negative side for a column that is gone.
func renumbered(s mip.Side, numbers []int32) mip.Side { return mip.LowerOf(numbers[s.Column()]) | s&1 }

// Restore returns the given problem's point for one of the reduced problem.
func (r *Result) Restore(reduced []float64) []float64 {
	x := make([]float64, len(r.numbers))
	for k, j := range r.kept {
		x[j] = reduced[k]
	}
	for _, step := range slices.Backward(r.history) {
		sum := step.constant.Value
		for k, j := range step.index {
			sum += step.value[k] * x[j]
		}
		x[step.column] = sum
	}
	return x[:r.given]
}
