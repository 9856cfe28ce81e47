package pipeline

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// All that depends on a model's size is decided here, and never by timing. Work is counted in
// the simplex method's units, of about a nanosecond.

const (
	// Up to smallNonzeros, the data are too few for a reliable natural scale, and a basis for
	// them takes about a millisecond.
	smallNonzeros = 2000
	// Up to fewNonzeros, the simplex method is the quickest way to a feasible point.
	fewNonzeros = 5000
	// Below raceNonzeros after presolve, the barrier takes less time than a process does to start.
	raceNonzeros = 20_000
)

// policy is the choices that suit a model's size.
type policy struct {
	size lp.Size
	// needsBasis tells that only a basis of the model itself, with tight tolerances, rules out
	// a clear fault. Otherwise an interior or a restored point can.
	needsBasis bool
	folds      bool
	// reducesConflict makes a conflict irreducible unasked.
	reducesConflict bool
	// affordsFractions tells that rational arithmetic is quick enough to be used unasked.
	affordsFractions bool
	// pivotsToFeasibility prefers the simplex method where only a feasible point is missing.
	pivotsToFeasibility bool
	// scratch is the start to use after a start has failed.
	scratch simplex.Start
	// looseShare is the residual, as a share of its terms, above which a vertex is tightened again.
	looseShare float64
}

func newPolicy(size lp.Size) policy {
	if size.Nonzeros <= smallNonzeros {
		return policy{
			size: size, needsBasis: true, reducesConflict: true, affordsFractions: true, pivotsToFeasibility: true,
			scratch: simplex.Start{NearZero: true}, looseShare: 10 * accuracy.Zero, // just over what tightening allows
		}
	}
	// Tightening is dear, so all that can never be a clear fault may stay.
	return policy{
		size: size, folds: true, pivotsToFeasibility: size.Nonzeros <= fewNonzeros, looseShare: accuracy.FaintShare,
	}
}

// suitsRace reports whether the simplex method is worth a try beside the barrier, which loses a core to it for
// a while. On a network, with or without a side row, it is so at a smaller size: its pivots are cheap, and the
// factor may fill in. It hardly ever wins if it has to search for a dual feasible basis first.
func suitsRace(presolved *lp.Model) bool {
	const (
		networkEntries = 3  // in a column
		fewColumns     = 10 // whose costs the first few pivots can put right
	)
	size := presolved.Size()
	isLarge := size.Nonzeros >= raceNonzeros ||
		size.Nonzeros > fewNonzeros && size.Nonzeros <= networkEntries*size.Columns
	return isLarge && dualInfeasibleColumns(presolved) <= fewColumns
}

// dualInfeasibleColumns counts the columns whose costs point at an infinite bound.
func dualInfeasibleColumns(m *lp.Model) (count int) {
	for j, cost := range m.Cost {
		if cost != 0 && !arith.Finite(check.PointedAt(m.Sense.Sign()*cost, m.ColLower[j], m.ColUpper[j])) {
			count++
		}
	}
	return count
}

// suitsQuadraticPresolve reports whether presolve has anything to start from. Most of its rules need a column outside
// Q, a fixed one or a row of one entry. Without those, its pass and its copy take a seventh of a solve, for nothing.
func (j job) suitsQuadraticPresolve() bool {
	const linesPerOpening = 100
	if j.needsBasis || j.CheckPostsolve { // a small model loses no time
		return true
	}
	m, openings, entries := j.model, 0, make([]int32, j.size.Rows)
	q := m.Q.RawMatrix()
	for k, lower := range m.ColLower {
		if q.Indptr[k] == q.Indptr[k+1] || lower == m.ColUpper[k] {
			openings++
		}
	}
	for _, i := range m.A.RawMatrix().Ind {
		entries[i]++
	}
	for _, count := range entries {
		if count <= 1 {
			openings++
		}
	}
	return openings*linesPerOpening >= j.size.Rows+j.size.Columns
}

// workingBytes predicts the memory of a solve without its factor, from the
// copies of the matrix and the vectors that are alive at its peak.
func workingBytes(size lp.Size) int64 {
	const perNonzero, perLine = 88, 340
	return perNonzero*int64(size.Nonzeros) + perLine*int64(size.Rows+size.Columns)
}

func (j job) hasOneCore() bool { return j.Threads == 1 || cgroup.Processors() == 1 }

func (j job) factorMemory() int64 { return j.MemoryLimit - workingBytes(j.size) }

const (
	unlimited = math.MaxInt64 / 2 // so that two can be added
	// longBudgets is how many ordinary budgets a last resort gets.
	longBudgets = 25
)

// effort is what the barrier has taken, which sets the budgets of the simplex method.
type effort struct {
	iterations int
	factorWork float64 // in one of them
	forecast   float64 // of one of them, in nanoseconds
	iterated   lp.Size
}

// forecastFor is a lower estimate for a model that may be an unfolding of the one that was iterated on.
func (e effort) forecastFor(size lp.Size) float64 {
	return e.forecast * float64(entries(size)+1) / float64(entries(e.iterated)+1)
}

// factorWork converts the size of a factor to the work that it would have been without a folding,
// which a basis knows nothing of.
func factorWork(flops, nonzeros, folding float64) float64 {
	const flopsPerWork = 40 // dense kernels against sparse loops
	return folding * folding * (folding*flops/flopsPerWork + nonzeros)
}

// iterationWork is about what one iteration of the barrier took.
func (j job) iterationWork() float64 {
	const passesPerNonzero = 20
	return j.account.factorWork + passesPerNonzero*float64(j.size.Nonzeros)
}

// budget is the work that the simplex method may do unasked: a floor of about two seconds,
// which is many times what a model of a few thousand rows needs, plus twice as much as
// the barrier took.
func (j job) budget() int64 {
	const floor, times = 2e9, 2
	return int64(min(floor+times*float64(j.account.iterations)*j.iterationWork(), unlimited/longBudgets))
}

func (j job) longBudget() int64 { return longBudgets * j.budget() }

// faceIterations is several times what the barrier needs on an optimal face. A basis that fills in tells
// that their factors will: they take at least as long as faceFactorisations of that basis.
const faceIterations, faceFactorisations = 50, 5

// faceWork is what it takes to cross such a face so, and to begin crossover again. A nanosecond of the
// barrier's forecast takes under half as long as a unit of work, and about twenty iterations count.
func faceWork(face lp.Size, iterationForecast float64) int64 {
	const perEntry, perForecast = 400, 8
	return perEntry*entries(face) + int64(min(perForecast*iterationForecast, unlimited/4))
}

// raceBudget is the work of the simplex method in a race: that of raceIterations of the barrier,
// which is about a sixth of a usual solve. Until their forecast is known, it is what ordering takes.
func raceBudget(presolved lp.Size, iterationForecast float64) int64 {
	const raceIterations = 4
	return max(orderingWork(presolved), int64(raceIterations*iterationForecast))
}

func entries(size lp.Size) int64 { return int64(size.Nonzeros + size.Rows + size.Columns) }

// What the first phases of a solve take at least.
func presolveWork(size lp.Size) int64 { return 100 * entries(size) }
func orderingWork(size lp.Size) int64 { return 100 * entries(size) }

// leastIterations are booked before the barrier starts, since it hardly ever takes fewer.
const leastIterations = 4

// warmShare is the work that a warm start gets for each unit of its fallback's. Far from the optimum, its
// solves are dense and miss the cache, while the barrier has two cores. So a unit takes up to three times
// as long, and the two together then take under twice the fallback's time.
const warmShare = 0.15

// headStart is the work of a warm start before its fallback begins. That is enough to factor a large
// model's basis and mend it a little, but less than presolve takes, which may settle the model at once.
// It is at least ten milliseconds, in which a small model is solved from most bases.
func (p policy) headStart() int64 { return max(leastHeadStart, presolveWork(p.size)/3) }

const leastHeadStart = 8e6

// headStartAfter is none on a large model with many changes. Just to factor its basis takes as long as
// presolve does, and the pivots will take far longer.
func (p policy) headStartAfter(changes int) int64 {
	const rowsPerChange = 200
	if p.headStart() > leastHeadStart && rowsPerChange*changes > p.size.Rows {
		return 0
	}
	return p.headStart()
}

// coldSolve is the size and the work of a solve from scratch.
type coldSolve struct {
	size lp.Size
	work int64
}

// lastingHeadStart is longer after a few edits, when a warm start hardly ever loses: it then gets twice
// the fallback's work, as foreseen from an earlier solve.
func (p policy) lastingHeadStart(earlier coldSolve, edits int) int64 {
	const fewEdits = 4
	if edits > fewEdits {
		return p.headStartAfter(edits)
	}
	foreseen := float64(earlier.work) * float64(entries(p.size)+1) / float64(entries(earlier.size)+1)
	return max(p.headStart(), int64(2*foreseen))
}
