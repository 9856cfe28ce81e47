package kkt

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// matrices is the fixed part of a system. q may be nil.
type matrices struct{ a, byRow, q *csc.Matrix }

// keeps reports whether a system that eliminates the columns up to a length has to keep column j.
func (m matrices) keeps(j, longest int) bool {
	return m.a.Len(j) > longest || m.q != nil && m.q.Len(j) > 0
}

// choice is one set of columns to keep in the factor.
type choice struct {
	longest int // of the columns that it eliminates
	kept    []int32
	draft   *cholesky.Draft
	space   *workspace.Space // of the draft
	cost    float64          // of an iteration, in predicted nanoseconds
}

const (
	// A column is dense if it is longer than denseLength and denseRatio times the mean.
	denseLength, denseRatio = 40, 10
	// Kept columns need more refinement, so they must be this much cheaper.
	keptHandicap = 1.3
	// augmented is the longest column that the augmented system eliminates.
	augmented = 1
	// The augmented system goes first if it is this much quicker to order. It is
	// then nearly always the better one too.
	quickerBy = 3
	// What another system may be expected to save over a solve, in iterations of the
	// best one so far. The augmented one is likely to win with dense columns, or with few.
	// Once it has gone first, the others have hardly a chance.
	likelySaving, unlikelySaving, remoteSaving = 5, 2.5, 1
)

// orderer makes the draft of a matrix, in a space.
type orderer func(cholesky.Matrix, *workspace.Space) (*cholesky.Draft, error)

// choose returns the cheapest of the systems that are worth ordering.
func (m matrices) choose(space *workspace.Space, order orderer) (best choice, err error) {
	a := m.a
	var tried []int
	var refusal *memory.Exceeded
	predicted := map[int]float64{} // by the longest column; each samples the graph
	timeOf := func(longest int) float64 {
		if _, known := predicted[longest]; !known {
			predicted[longest] = m.orderingTime(longest)
		}
		return predicted[longest]
	}
	try := func(longest int, saving float64) {
		kept := m.countKept(longest)
		if err != nil || slices.Contains(tried, kept) {
			return
		}
		if best.draft != nil && (m.leastCost(longest) > best.cost || timeOf(longest) > saving*best.cost) {
			return
		}
		tried = append(tried, kept)
		var c choice
		c, err = m.keepLongerThan(space.Part(), longest, order)
		if errors.As(err, &refusal) {
			err = nil // another system may fit
		} else if err == nil && (best.draft == nil || c.cost < best.cost) {
			best, c = c, best
		}
		c.space.Close()
	}
	dense := max(denseLength, denseRatio*len(a.Index)/max(1, a.Cols()))
	augmentedTime, denseTime := timeOf(augmented), timeOf(dense)
	if quickerBy*augmentedTime < denseTime || m.suitsDual() {
		try(augmented, likelySaving)
	}
	try(dense, remoteSaving)
	if m.countKept(dense) > 0 || m.countKept(augmented) < a.Rows {
		try(augmented, likelySaving)
	}
	if augmentedTime < denseTime {
		try(augmented, unlikelySaving)
	}
	try(a.Rows, remoteSaving)
	if best.draft == nil && err == nil {
		return best, refusal
	}
	return best, err
}

// suitsDual reports whether the dual's normal equations are much the smaller. The augmented system
// comes to those, once its rows are eliminated.
func (m matrices) suitsDual() bool {
	return 2*m.countKept(augmented) < m.a.Rows && quickerBy*products(m.byRow) < products(m.a)
}

// products counts the products that go into M Mᵀ.
func products(m *csc.Matrix) (count float64) {
	for j := range m.Cols() {
		count += float64(m.Len(j)) * float64(m.Len(j))
	}
	return count
}

// orderingTime predicts the nanoseconds of a draft that eliminates the columns up to a length.
func (m matrices) orderingTime(longest int) float64 {
	a := m.a
	const perNode, perEdge, perProduct = 1000, 70, 1
	nodes, edges, products := float64(a.Rows), 0.0, 0.0
	for j := range a.Cols() {
		if length := float64(a.Len(j)); !m.keeps(j, longest) {
			products += length * (length - 1)
		} else {
			nodes, edges = nodes+1, edges+2*length
		}
	}
	if m.q != nil {
		edges += float64(len(m.q.Index))
	}
	if products > float64(len(a.Index)) {
		edges += products * m.distinctShare(longest)
	}
	return perNode*nodes + perEdge*edges + perProduct*products
}

// distinctShare estimates how many entries of AAᵀ there are for each product that goes into it.
func (m matrices) distinctShare(longest int) float64 {
	a, byRow := m.a, m.byRow
	const samples = 64
	seen, distinct, products, work := make([]bool, a.Rows), 1, 1, 0
	for i := 0; i < a.Rows && work < len(a.Index); i += 1 + a.Rows/samples {
		clear(seen)
		columns, _ := byRow.Column(i)
		for _, j := range columns {
			rows, _ := a.Column(int(j))
			if m.keeps(int(j), longest) {
				continue
			}
			products, work = products+len(rows)-1, work+len(rows)
			for _, k := range rows {
				if !seen[k] && int(k) != i {
					seen[k] = true
					distinct++
				}
			}
		}
	}
	return float64(distinct) / float64(products)
}

func (m matrices) countKept(longest int) (count int) {
	for j := range m.a.Cols() {
		if m.keeps(j, longest) {
			count++
		}
	}
	return count
}

// leastCost is a lower estimate for the system that eliminates the columns up to
// a length: their products have to be formed, and the longest makes a dense block.
func (m matrices) leastCost(longest int) float64 {
	const product, flop, entry = 0.5, 0.025, 1.9 // nanoseconds
	var products, block float64
	for j := range m.a.Cols() {
		if length := float64(m.a.Len(j)); !m.keeps(j, longest) {
			products, block = products+length*length, max(block, length)
		}
	}
	return product*products + block*block*(flop*block/3+entry)
}

// keepLongerThan orders the system that keeps the columns above a length.
func (m matrices) keepLongerThan(space *workspace.Space, length int, order orderer) (c choice, err error) {
	matrix, kept := m.quasiDefinite(space, length)
	c.longest, c.kept, c.space = length, kept, space
	c.draft, err = order(matrix, space)
	if err != nil {
		return c, err
	}
	c.cost = c.draft.Time()
	if len(c.kept) > 0 {
		c.cost *= keptHandicap
	}
	return c, nil
}

// quasiDefinite returns the matrix of direct.go that keeps the columns above a length, and those.
func (m matrices) quasiDefinite(space *workspace.Space, length int) (matrix cholesky.Matrix, keptColumns []int32) {
	a, entries := m.a, 0
	for j := range a.Cols() {
		if m.keeps(j, length) {
			keptColumns, entries = append(keptColumns, int32(j)), entries+a.Len(j)
		}
	}
	n := a.Rows + len(keptColumns)
	matrix = cholesky.Matrix{N: n, B: columns(a)}
	if len(keptColumns) == 0 {
		return matrix, nil
	}
	eliminated := csc.New(space, a.Rows, a.Cols(), len(a.Index)-entries)
	var place []int32 // of each kept column in the matrix
	if m.q != nil {
		place, entries = make([]int32, a.Cols()), entries+len(m.q.Index)/2
	}
	kept := csc.New(space, n, n, entries)
	kept.Start = arith.Padded(kept.Start, a.Rows+1) // the rows of A come first, and have no entries here
	matrix.Negative = make([]bool, n)
	for j := range a.Cols() {
		if !m.keeps(j, length) {
			eliminated.Append(a.Column(j))
			continue
		}
		eliminated.EndColumn()
		matrix.Negative[kept.Cols()] = true
		if m.q != nil {
			place[j] = int32(kept.Cols())
			others, values := m.q.Column(j)
			for p, k := range others {
				if int(k) < j {
					kept.Push(place[k], -values[p])
				}
			}
		}
		kept.Append(a.Column(j))
	}
	matrix.B, matrix.S = columns(eliminated), columns(kept)
	return matrix, keptColumns
}

func columns(a *csc.Matrix) cholesky.Columns {
	return cholesky.Columns{Start: a.Start, Index: a.Index, Value: a.Value}
}
