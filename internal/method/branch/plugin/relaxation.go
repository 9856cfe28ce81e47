package plugin

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// Relaxation is a worker's bounds and its LP, which it keeps in step. It learns a clause from each failure.
type Relaxation struct {
	Model  *Model
	Domain *domain.Domain
	LP     *simplex.Relaxation
	// X is the last optimum that was read, and Fractional has its integer columns that are not whole.
	X          []float64
	Fractional []int32
	// Ceiling is the objective above which a point is not wanted.
	Ceiling float64
	// Learnt has the clauses that the other workers have yet to hear of.
	Learnt [][]mip.Literal
	// Lesson is the clause of the last failure, or nil. It holds until the next.
	Lesson []mip.Literal
	// Inferences is how many bounds a decision has changed, on average.
	Inferences SideMeans

	model      *lp.Model
	learns     bool
	otherWork  int64 // that of neither the LP nor the domain
	activities []float64
	cutRows
}

// AllPivots is no limit on a solve.
const AllPivots = math.MaxInt32

// NewRelaxation takes a domain of its own. The LP calls watch now and then, and stops at an error.
func NewRelaxation(ctx context.Context, m *Model, d *domain.Domain, without part.Set, watch func() error) *Relaxation {
	r := &Relaxation{
		Model: m, Domain: d, X: make([]float64, len(m.Cost)), Ceiling: math.Inf(1),
		model:      m.coreProblem().RelaxedWith(m.core),
		Inferences: SideMeans{sides: make([]mean, 2*len(m.Cost))}, learns: !without.Has(part.Conflicts),
	}
	for _, j := range m.Integers {
		r.model.ColLower[j], r.model.ColUpper[j] = d.Lower(j), d.Upper(j)
	}
	r.LP = simplex.NewRelaxation(ctx, r.model, without, watch)
	r.LP.Leeway.At = r.leewayAt
	for _, row := range m.Rows[:m.coreRows] {
		r.LP.Leeway.Doubt = append(r.LP.Leeway.Doubt, row.Doubt)
	}
	for _, j := range m.bounded {
		r.LP.SetBounds(j, d.Lower(j), d.Upper(j))
	}
	return r
}

// Linear returns the LP as a model, with its present bounds and cuts. It holds until those change.
func (r *Relaxation) Linear() *lp.Model { return r.model }

// Clock returns the worker's work so far, in units of about a nanosecond.
func (r *Relaxation) Clock() int64 { return r.LP.Work() + r.Domain.Work + r.otherWork }

// Spend books some work that neither the LP nor the domain has counted.
func (r *Relaxation) Spend(work int64) { r.otherWork += work }

// Sync gives the LP the domain's bounds, and reports whether they exclude the last optimum.
func (r *Relaxation) Sync() (excluded bool) {
	for _, j := range r.Domain.TakeTouched() {
		lower, upper := r.Domain.Lower(j), r.Domain.Upper(j)
		if r.Model.inLP[j] && (lower != r.model.ColLower[j] || upper != r.model.ColUpper[j]) {
			r.LP.SetBounds(j, lower, max(lower, upper))
			excluded = excluded || r.X[j] < lower-mip.Integrality || r.X[j] > upper+mip.Integrality
		}
	}
	return excluded
}

// Solve solves the LP within the domain's bounds. It stops at the ceiling, unless the search is traced.
func (r *Relaxation) Solve(pivots int) simplex.Outcome {
	r.Sync()
	for last := r.LP.Pivots() + int64(pivots); ; {
		cutoff := r.Ceiling
		if r.Domain.Passive {
			cutoff = math.Inf(1)
		}
		outcome := r.LP.Solve(cutoff, int(max(0, last-r.LP.Pivots())))
		if outcome != simplex.Optimal || !r.recallRows() {
			return outcome
		}
	}
}

// Read takes the LP's optimum.
func (r *Relaxation) Read() {
	for j := range r.X {
		r.X[j] = arith.Clamp(r.LP.Value(int32(j)), r.model.ColLower[j], r.model.ColUpper[j])
	}
	r.Fractional = r.Fractional[:0]
	for _, j := range r.Model.Integers {
		if mip.IsFractional(r.X[j]) {
			r.Fractional = append(r.Fractional, j)
		}
	}
	r.Spend(int64(4 * len(r.X)))
}

// Split returns the two bounds that divide an integer column at its value. The column must not be fixed.
func (r *Relaxation) Split(j int32) (down, up mip.Literal) {
	down = mip.AtMost(j, min(math.Floor(r.X[j]), r.Domain.Upper(j)-1))
	return down, down.Negated()
}

// Learn keeps a clause that holds for all wanted points, and passes it on if it is short.
func (r *Relaxation) Learn(clause []mip.Literal) {
	const longestShared = 12
	if r.Lesson = clause; len(clause) > 1 {
		r.Domain.Add(clause)
	}
	if len(clause) > 0 && len(clause) <= longestShared {
		r.Learnt = append(r.Learnt, slices.Clone(clause))
	}
}

// Decide opens a level with a literal and propagates. It reports whether a wanted point may be left.
func (r *Relaxation) Decide(l mip.Literal) bool {
	before := r.Domain.Changes()
	feasible := r.Domain.Decide(l)
	if changes := r.Domain.Changes() - before; changes > 0 {
		r.Inferences.add(l.Side, float64(changes))
	}
	return feasible || r.learnFromDomain()
}

// Propagate reports whether a wanted point may be left.
func (r *Relaxation) Propagate() bool { return r.Domain.Propagate() || r.learnFromDomain() }

// learnFromDomain always returns false.
func (r *Relaxation) learnFromDomain() bool {
	if r.learns {
		r.Learn(r.Domain.Learn())
	}
	return false
}

// IsPruned reports whether a solve has left no wanted point, and learns from its proof.
func (r *Relaxation) IsPruned(outcome simplex.Outcome) bool {
	excess := r.LP.Bound
	if outcome == simplex.CutOff {
		excess -= r.Ceiling
	} else if outcome != simplex.Infeasible {
		return false
	}
	if r.learns {
		r.Learn(r.Domain.LearnFromProof(r.LP.Price, excess, r.Model.bounded))
	}
	return true
}
