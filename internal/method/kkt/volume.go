package kkt

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// A pivot on an entry of T = S_B⁻¹ B⁻¹ N S_N multiplies the volume of B S_B by that entry. Once no
// pivot gains much, T has only small entries, and so B is a good preconditioner however θ is spread.

const (
	// leastGain is the entry of T from which a pivot is made.
	leastGain = 2.0
	// A round tries the roundColumns that look longest in T. The rounds end once fewer than leastHits gain.
	roundColumns, leastHits = 32, 8
	// An iteration takes a few factorisations and some hundred solves. So the basis fills in too much if one
	// factorisation takes factorShare of its budget.
	factorShare = 0.12
	// The least pivots, in the scaled matrix: of the first basis, of an exchange, and of a factorisation anew.
	firstPivot, leastPivot, singular = 1e-3, 1e-6, 1e-11
	// luTime is a unit of the LU factors' work, in the predicted nanoseconds of the Cholesky factor.
	luTime = 3
)

// artificial stands in a basis for a row that depends on the others, and is left out.
const artificial = lu.Missing

// basis is a basis of nearly maximal volume.
type basis struct {
	a, byRow *csc.Matrix
	price    pass // out = Aᵀ in

	factors      lu.Factors
	columns      []int32   // at each position
	inverseScale []float64 // 1/√θ of those, or 0 for an artificial one
	scale        []float64 // √θ of all columns
	// closed marks the basic columns, and those that have been tried in vain for this θ.
	closed []bool

	whole, column, row, tableauRow *lu.Vector
	lengths, probe                 []float64
	random                         *rand.Rand

	// For the iteration under way. The budget is in predicted nanoseconds.
	ctx    context.Context
	budget float64
}

func newBasis(a *csc.Matrix, price pass, memory int64) *basis {
	m, n := a.Rows, a.Cols()
	return &basis{
		a: a, byRow: a.Transpose(nil), price: price, factors: lu.Factors{MemoryLimit: memory},
		inverseScale: make([]float64, m), scale: make([]float64, n), closed: make([]bool, n),
		whole: lu.NewVector(nil, m, 0), column: lu.NewVector(nil, m, accuracy.Zero),
		row: lu.NewVector(nil, m, accuracy.Zero), tableauRow: lu.NewVector(nil, n, 0),
		lengths: make([]float64, n), probe: make([]float64, m), random: rand.New(rand.NewPCG(0, 0)),
	}
}

// spent returns the predicted nanoseconds of the work so far.
func (b *basis) spent() float64 { return luTime * float64(b.factors.Work) }

func (b *basis) stopped() bool { return b.spent() > b.budget || b.ctx.Err() != nil }

func (b *basis) chargePasses() { b.factors.Work += int64(passesTime(b.a) / luTime) }

// renew suits the basis to θ, and leaves it with fresh factors. It reports false if it was stopped.
func (b *basis) renew(ctx context.Context, theta []float64, budget float64) bool {
	b.ctx, b.budget, b.factors.Work = ctx, budget, 0
	for j, t := range theta {
		b.scale[j] = math.Sqrt(t)
	}
	if b.columns == nil && !b.begin(theta) {
		return false
	}
	b.weigh()
	for hits := leastHits; hits >= leastHits; {
		hits = 0
		for _, j := range b.longest() {
			if b.tryColumn(j) {
				hits++
			}
			if !b.keepFactored(false) {
				return false
			}
		}
	}
	return b.keepFactored(b.factors.Updates() > 0)
}

// begin takes what is independent of the heaviest columns, then slacks, and then whatever fits.
func (b *basis) begin(theta []float64) bool {
	heaviest := heaviestFirst(b.a, theta)
	if !b.factor(heaviest[:min(len(heaviest), b.a.Rows)], firstPivot) {
		return false
	}
	slack := slices.Repeat([]int32{artificial}, b.a.Rows)
	for _, j := range slices.Backward(heaviest) {
		if rows, _ := b.a.Column(int(j)); len(rows) == 1 {
			slack[rows[0]] = j
		}
	}
	for k, j := range b.columns {
		if j == artificial {
			b.columns[k] = slack[b.factors.RowAt(k)]
		}
	}
	if !b.keepFactored(true) {
		return false
	}
	// A factorisation moves the positions, so the search starts again after each.
	tried := make([]bool, b.a.Rows)
	for k := 0; k < len(b.columns); k++ {
		if i := b.factors.RowAt(k); b.columns[k] == artificial && !tried[i] {
			tried[i] = true
			b.fill(int32(k))
			if b.factors.Stale(0) {
				k = -1
			}
			if !b.keepFactored(false) {
				return false
			}
		}
	}
	return true
}

// fill replaces an artificial column by the one that gives the most volume, if any will do.
func (b *basis) fill(position int32) {
	b.factors.BTRANRow(position, b.row)
	best, largest := int32(-1), 0.0
	b.tableauRow.Clear()
	for _, i := range b.row.Index {
		columns, values := b.byRow.Column(int(i))
		b.tableauRow.AddSparse(b.row.Value[i], columns, values)
		b.factors.Work += 2 * int64(len(columns))
	}
	for _, j := range b.tableauRow.Index {
		if size := math.Abs(b.tableauRow.Value[j]); size > firstPivot && size*b.scale[j] > largest && !b.closed[j] {
			best, largest = j, size*b.scale[j]
		}
	}
	if best >= 0 {
		b.loadColumn(best)
		b.exchange(position, best)
	}
}

func (b *basis) factor(candidates []int32, negligible float64) bool {
	most := b.spent() + factorShare*b.budget
	columns := b.factors.Factor(b.a, candidates, negligible, func() bool { return b.spent() > most || b.stopped() })
	if b.columns = slices.Clone(columns); columns == nil {
		return false
	}
	b.weigh()
	return true
}

// keepFactored factors anew when that pays, or when forced.
func (b *basis) keepFactored(force bool) bool {
	if !force && !b.factors.Stale(0) {
		return !b.stopped()
	}
	return b.factor(slices.DeleteFunc(b.columns, func(j int32) bool { return j == artificial }), singular)
}

func (b *basis) weigh() {
	clear(b.closed)
	for k, j := range b.columns {
		b.inverseScale[k] = 0
		if j != artificial {
			b.inverseScale[k], b.closed[j] = 1/b.scale[j], true
		}
	}
}

// longest estimates the length of each column of T, from a sum of its rows with random signs.
func (b *basis) longest() (columns []int32) {
	for k, inverse := range b.inverseScale {
		b.probe[k] = inverse * float64(int(b.random.Uint32()&2)-1)
	}
	b.btran(b.probe, b.probe)
	b.price(b.lengths, b.probe)
	b.chargePasses()
	least := leastGain
	keepLongest := func() {
		slices.SortFunc(columns, func(i, j int32) int { return cmp.Compare(b.lengths[j], b.lengths[i]) })
		columns = columns[:min(len(columns), roundColumns)]
	}
	for j, sum := range b.lengths {
		b.lengths[j] = math.Abs(sum) * b.scale[j]
		if b.lengths[j] <= least || b.closed[j] {
			continue
		}
		if columns = append(columns, int32(j)); len(columns) == 2*roundColumns {
			keepLongest()
			least = b.lengths[columns[roundColumns-1]]
		}
	}
	keepLongest()
	return columns
}

func (b *basis) loadColumn(j int32) {
	b.column.Clear()
	rows, values := b.a.Column(int(j))
	for p, i := range rows {
		b.column.Set(i, values[p])
	}
	b.factors.FTRANColumn(b.column)
}

// tryColumn pivots on the largest entry of a column of T, if that gains enough.
func (b *basis) tryColumn(j int32) bool {
	b.loadColumn(j)
	b.closed[j] = true
	position, largest := int32(-1), leastGain/b.scale[j]
	for _, k := range b.column.Index {
		if size := math.Abs(b.column.Value[k]); size*b.inverseScale[k] > largest && size > leastPivot {
			position, largest = k, size*b.inverseScale[k]
		}
	}
	if position < 0 {
		return false
	}
	b.factors.PrepareRow(position, b.row)
	return b.exchange(position, j)
}

// exchange puts the loaded column at the prepared position, unless the two solves disagree on the pivot.
func (b *basis) exchange(position, entering int32) bool {
	const agreement = 1e-6
	pivot := b.column.Value[position]
	if !(math.Abs(pivot-b.factors.NextPivot()) < agreement*math.Abs(pivot)) {
		return false
	}
	if leaving := b.columns[position]; leaving != artificial {
		b.closed[leaving] = false
	}
	b.factors.Replace(position, pivot)
	b.columns[position], b.inverseScale[position], b.closed[entering] = entering, 1/b.scale[entering], true
	return true
}

// ftran sets out = B⁻¹ v, and btran sets out = B⁻ᵀ v.
func (b *basis) ftran(out, v []float64) { b.solveWhole(out, v, b.factors.FTRAN) }
func (b *basis) btran(out, v []float64) { b.solveWhole(out, v, b.factors.BTRAN) }

func (b *basis) solveWhole(out, v []float64, solve func(*lu.Vector)) {
	copy(b.whole.Value, v)
	b.whole.List()
	solve(b.whole)
	copy(out, b.whole.Value)
}
