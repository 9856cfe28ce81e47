package presolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// Options are the choices of [Run]. The zero value is the default.
type Options struct {
	// Relax presolves the LP relaxation of an integer model.
	Relax bool
	// Checkable keeps what [postsolve.History.Check] needs.
	Checkable bool
	// Tolerance is the solve's tolerance; 0 means 1e-8. A smaller tolerance forgives less
	// of a row that cannot quite be met.
	Tolerance float64
	// Threads is the most threads to use; 0 means one for each processor. It
	// never changes the result.
	Threads int
	// Without names rules to leave out, as [Count.Rule] does.
	Without []string
}

// Result is a reduced model with the way back.
type Result struct {
	Model   *lp.Model
	History *postsolve.History
	Counts  []Count // of the rules that applied

	// Fault is not empty if presolve stopped because the model has no optimum.
	// It names the row or column that shows this.
	Fault string
}

// Count is what one rule did.
type Count struct {
	Rule          string
	Applied       int
	Rows, Columns int // removed
}

// A rule that scans the model runs again while its last scan, or the others since, have removed
// one of these shares of the rows, columns or nonzeros. With maxRounds, that keeps the time linear.
const (
	worthwhileShare, changedShare = 0.01, 0.1
	maxRounds                     = 12
)

// Below manyColumns, a scan takes too little time to be worth cutting short.
const manyColumns = 1000

// Run presolves a model. The history of an integer model restores a point's values, and not its
// duals. If the context ends first, Run returns the context's cause.
func Run(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if t := options.Tolerance; !(t >= 0 && t < infinity) {
		return nil, fmt.Errorf("the tolerance is %v", t)
	}
	without, unknown := part.Named(options.Without)
	if err := cmp.Or(unknown, context.Cause(ctx)); err != nil {
		return nil, err
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	isInteger := !options.Relax && m.IsInteger()
	if isInteger && len(m.Indicators) > 0 {
		return nil, errors.New("the model has indicators, which only the search's own presolve keeps; " +
			"pass --relax for the LP relaxation")
	} else if isInteger {
		m = discrete.WithRoundedBounds(m)
	}
	var space workspace.Space
	defer space.Close()
	p := newPresolver(ctx, &space, units.WithInfinities(m), options)
	defer p.workers.Close()
	if p.without = without; isInteger {
		p.loadDomains(m)
	}
	if at, crossed := m.Crossed(); crossed {
		p.fault = &fault{message: fmt.Sprintf("the lower bound of %s is above its upper bound", m.Describe(at))}
	}
	p.reduce()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return p.result()
}

// reduce applies the rules in rounds. The cheap ones run from queues of changed
// rows and columns, between and within the dearer ones, which scan the model.
func (p *presolver) reduce() {
	rules := [...]struct {
		name record.Rule
		scan func()
		// again is the share of the model that its own scan must have removed, and after that
		// the share that the others must have, for it to run again.
		again, afterOthers float64
	}{
		{record.FreeColumn, p.substituteFreeColumns, worthwhileShare, worthwhileShare},
		{record.DuplicateRow, p.mergeDuplicateRows, changedShare, changedShare},
		{record.DuplicateColumn, p.mergeDuplicateColumns, worthwhileShare, changedShare},
		{record.Sparsification, p.sparsify, changedShare, changedShare},
		{record.BoundTightening, p.tightenBounds, worthwhileShare, changedShare},
		{record.DualBounds, p.useDualBounds, worthwhileShare, changedShare},
	}
	var last [len(rules)]struct{ before, after lp.Size } // each rule's last scan
	p.catchUp()
	for round := range maxRounds {
		for k, rule := range rules {
			r := &last[k]
			if round == 0 || shrank(r.before, r.after, rule.again) || shrank(r.after, p.size, rule.afterOthers) {
				r.before = p.size
				p.run(rule.name, rule.scan)
				r.after = p.size
			}
		}
	}
	p.run(record.ImpliedBound, p.dropImpliedBounds)
	p.run(record.DependentEquation, p.dropDependentEquations)
}

// isDense reports whether some rows have nearly all columns. Such rows are measured data,
// in which elimination is dear and finds nothing.
func isDense(size lp.Size) bool {
	const share = 0.9
	return float64(size.Nonzeros) > share*float64(size.Rows)*float64(size.Columns)
}

func shrank(before, after lp.Size, share float64) bool {
	by := func(before, after int) bool { return float64(before-after) > share*float64(before) }
	return by(before.Rows, after.Rows) || by(before.Columns, after.Columns) || by(before.Nonzeros, after.Nonzeros)
}

func (p *presolver) uses(rule record.Rule) bool { return !p.without.Has(part.OfRule[rule]) }

func (p *presolver) run(rule record.Rule, scan func()) {
	p.cancelled = p.ctx.Err() != nil
	if p.uses(rule) && !p.stopped() {
		scan()
		p.catchUp()
	}
}

// checkRow applies the cheap rules to a row.
func (p *presolver) checkRow(i int32) {
	switch row := &p.rows[i]; {
	case row.removed:
	case row.len() == 0 && p.uses(record.EmptyRow):
		p.dropEmptyRow(i)
	case row.len() == 1 && p.uses(record.SingletonRow):
		p.dropSingletonRow(i)
	case row.len() <= 1:
	case p.measure(i) && p.useActivity(i):
	case row.len() == 2 && row.isEquation() && p.uses(record.DoubletonEquation):
		p.doubletons.push(i)
	}
}

// checkColumn applies the cheap rules to a column.
func (p *presolver) checkColumn(j int32) {
	switch col := &p.cols[j]; {
	case col.removed, col.domain == staying:
	case col.isFixed() && p.uses(record.FixedColumn):
		p.apply(record.FixedColumn)
		p.fixColumn(j, col.lower)
	case col.quadratic, p.fixByCostSign(j):
	case col.len() == 1:
		p.removeSingletonColumn(j)
	}
}
