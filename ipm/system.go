package ipm

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/forecast"
)

// system is one choice of the columns to keep in the Newton system.
type system struct {
	kept  []int32
	draft *cholesky.Draft
	cost  float64 // of an iteration, in predicted nanoseconds
}

const (
	// A column is dense if it is longer than denseLength and denseRatio times the mean.
	denseLength, denseRatio = 40, 10
	// Kept columns need more refinement, so they must be this much cheaper.
	keptHandicap = 1.3
	// The augmented system is tried when an iteration would take this many
	// nanoseconds for each entry of A, about a third of what ordering it costs,
	// and if it is likely to win: with dense columns, or with few columns.
	augmentedFrom = 100
	// passTime is the nanoseconds for each entry of A, and each column's
	// equivalent, that a direction takes besides its solve.
	passTime       = 1.2
	mostCorrectors = 6
)

// analyze chooses and orders the Newton system, and allocates the solver.
func (s *solver) analyze() error {
	began := time.Now()
	chosen, err := s.chooseSystem()
	var factors *cholesky.Factor
	if err == nil {
		factors, err = chosen.draft.Analyze(s.ctx)
	}
	s.result.Ordering = time.Since(began)
	if err != nil {
		return err
	}
	stats := factors.Stats()
	s.result.FactorNonzeros, s.result.FactorFlops = stats.Nonzeros, stats.Flops
	s.prepare()
	s.newton = s.newNewton(chosen.kept, factors)

	// One more corrector pays each time that the factorisation's cost doubles.
	direction := 1 + stats.SolveTime + passTime*float64(len(s.a.Index)+columnWork*s.a.Cols())
	s.correctors = s.extraCorrectors + int(min(max(1+math.Log2(stats.FactorTime/direction), 1), mostCorrectors))
	const directions = 2 // besides the correctors
	forecast.Tell(s.ctx, stats.FactorTime+float64(directions+s.correctors)*direction)
	return nil
}

// chooseSystem returns the cheapest of the systems that are worth ordering.
func (s *solver) chooseSystem() (best system, err error) {
	a := s.a
	var tried []int
	var refusal *memory.Exceeded
	try := func(longest int) {
		if err != nil || slices.Contains(tried, longest) || best.draft != nil && leastCost(a, longest) > best.cost {
			return
		}
		tried = append(tried, longest)
		var c system
		c, err = s.keepLongerThan(longest)
		if errors.As(err, &refusal) {
			err = nil // another system may fit
		} else if err == nil && (best.draft == nil || c.cost < best.cost) {
			best = c
		}
	}
	const augmented = 1 // the longest column that is eliminated
	dense, dear := max(denseLength, denseRatio*len(a.Index)/max(1, a.Cols())), augmentedFrom*float64(len(a.Index))
	if leastCost(a, dense) > dear {
		try(augmented) // first, so that a huge AAᵀ need never be formed
	}
	try(dense)
	hasDense := s.countLongerThan(dense) > 0
	if best.draft == nil || best.cost > dear && (hasDense || s.countLongerThan(augmented) < a.Rows) {
		try(augmented)
	}
	if hasDense {
		try(a.Rows)
	}
	if best.draft == nil && err == nil {
		return best, refusal
	}
	return best, err
}

func (f *form) countLongerThan(length int) (count int) {
	for j := range f.a.Cols() {
		if f.a.Len(j) > length {
			count++
		}
	}
	return count
}

// leastCost is a lower estimate for the system that eliminates the columns up to
// a length: their products have to be formed, and the longest makes a dense block.
func leastCost(a *csc.Matrix, longest int) float64 {
	const product, flop, entry = 0.5, 0.025, 1.9 // nanoseconds
	var products, block float64
	for j := range a.Cols() {
		if length := float64(a.Len(j)); a.Len(j) <= longest {
			products, block = products+length*length, max(block, length)
		}
	}
	return product*products + block*block*(flop*block/3+entry)
}

// keepLongerThan orders the system that keeps the columns above a length.
func (s *solver) keepLongerThan(length int) (c system, err error) {
	a := s.a
	for j := range a.Cols() {
		if a.Len(j) > length {
			c.kept = append(c.kept, int32(j))
		}
	}
	m, handicap := cholesky.Matrix{N: a.Rows + len(c.kept), B: columns(a)}, 1.0
	if len(c.kept) > 0 {
		eliminated, kept := csc.New(a.Rows, a.Cols(), len(a.Index)), csc.New(m.N, m.N, 0)
		kept.Start = kept.Start[:a.Rows+1] // the rows of A come first, and have no entries here
		m.Negative = make([]bool, m.N)
		for j := range a.Cols() {
			to := eliminated
			if a.Len(j) > length {
				to, m.Negative[kept.Cols()] = kept, true
				eliminated.EndColumn()
			}
			rows, values := a.Column(j)
			to.Index, to.Value = append(to.Index, rows...), append(to.Value, values...)
			to.EndColumn()
		}
		m.B, m.S, handicap = columns(eliminated), columns(kept), keptHandicap
	}
	c.draft, err = cholesky.NewDraft(s.ctx, m, s.workers)
	if err == nil {
		c.cost = handicap * c.draft.Time()
	}
	return c, err
}

func columns(a *csc.Matrix) cholesky.Columns {
	return cholesky.Columns{Start: a.Start, Index: a.Index, Value: a.Value}
}
