package kkt

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// choice is one set of columns to keep in the factor.
type choice struct {
	kept  []int32
	draft *cholesky.Draft
	cost  float64 // of an iteration, in predicted nanoseconds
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

// orderer makes the draft of a matrix.
type orderer func(cholesky.Matrix) (*cholesky.Draft, error)

// choose returns the cheapest of the systems that are worth ordering.
func choose(a, byRow *csc.Matrix, order orderer) (best choice, err error) {
	var tried []int
	var refusal *memory.Exceeded
	predicted := map[int]float64{} // by the longest column; each samples the graph
	timeOf := func(longest int) float64 {
		if _, known := predicted[longest]; !known {
			predicted[longest] = orderingTime(a, byRow, longest)
		}
		return predicted[longest]
	}
	try := func(longest int, saving float64) {
		kept := countLongerThan(a, longest)
		if err != nil || slices.Contains(tried, kept) {
			return
		}
		if best.draft != nil && (leastCost(a, longest) > best.cost || timeOf(longest) > saving*best.cost) {
			return
		}
		tried = append(tried, kept)
		var c choice
		c, err = keepLongerThan(a, longest, order)
		if errors.As(err, &refusal) {
			err = nil // another system may fit
		} else if err == nil && (best.draft == nil || c.cost < best.cost) {
			best = c
		}
	}
	dense := max(denseLength, denseRatio*len(a.Index)/max(1, a.Cols()))
	augmentedTime, denseTime := timeOf(augmented), timeOf(dense)
	if quickerBy*augmentedTime < denseTime || suitsDual(a, byRow) {
		try(augmented, likelySaving)
	}
	try(dense, remoteSaving)
	if countLongerThan(a, dense) > 0 || countLongerThan(a, augmented) < a.Rows {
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
func suitsDual(a, byRow *csc.Matrix) bool {
	return 2*countLongerThan(a, augmented) < a.Rows && quickerBy*products(byRow) < products(a)
}

// products counts those that go into M Mᵀ.
func products(m *csc.Matrix) (count float64) {
	for j := range m.Cols() {
		count += float64(m.Len(j)) * float64(m.Len(j))
	}
	return count
}

// orderingTime predicts the nanoseconds of a draft that eliminates the columns up to a length.
func orderingTime(a, byRow *csc.Matrix, longest int) float64 {
	const perNode, perEdge, perProduct = 1000, 70, 1
	nodes, edges, products := float64(a.Rows), 0.0, 0.0
	for j := range a.Cols() {
		if length := float64(a.Len(j)); a.Len(j) <= longest {
			products += length * (length - 1)
		} else {
			nodes, edges = nodes+1, edges+2*length
		}
	}
	if products > float64(len(a.Index)) {
		edges += products * distinctShare(a, byRow, longest)
	}
	return perNode*nodes + perEdge*edges + perProduct*products
}

// distinctShare estimates how many entries of AAᵀ there are for each product that goes into it.
func distinctShare(a, byRow *csc.Matrix, longest int) float64 {
	const samples = 64
	seen, distinct, products, work := make([]bool, a.Rows), 1, 1, 0
	for i := 0; i < a.Rows && work < len(a.Index); i += 1 + a.Rows/samples {
		clear(seen)
		columns, _ := byRow.Column(i)
		for _, j := range columns {
			rows, _ := a.Column(int(j))
			if len(rows) > longest {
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

func countLongerThan(a *csc.Matrix, length int) (count int) {
	for j := range a.Cols() {
		if a.Len(j) > length {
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
func keepLongerThan(a *csc.Matrix, length int, order orderer) (c choice, err error) {
	var m cholesky.Matrix
	m, c.kept = quasiDefinite(a, length)
	c.draft, err = order(m)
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
func quasiDefinite(a *csc.Matrix, length int) (m cholesky.Matrix, keptColumns []int32) {
	entries := 0
	for j := range a.Cols() {
		if a.Len(j) > length {
			keptColumns, entries = append(keptColumns, int32(j)), entries+a.Len(j)
		}
	}
	m = cholesky.Matrix{N: a.Rows + len(keptColumns), B: columns(a)}
	if len(keptColumns) == 0 {
		return m, nil
	}
	eliminated, kept := csc.New(a.Rows, a.Cols(), len(a.Index)-entries), csc.New(m.N, m.N, entries)
	kept.Start = kept.Start[:a.Rows+1] // the rows of A come first, and have no entries here
	m.Negative = make([]bool, m.N)
	for j := range a.Cols() {
		to := eliminated
		if a.Len(j) > length {
			to, m.Negative[kept.Cols()] = kept, true
			eliminated.EndColumn()
		}
		to.Append(a.Column(j))
	}
	m.B, m.S = columns(eliminated), columns(kept)
	return m, keptColumns
}

func columns(a *csc.Matrix) cholesky.Columns {
	return cholesky.Columns{Start: a.Start, Index: a.Index, Value: a.Value}
}
