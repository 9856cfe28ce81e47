package kkt

import (
	"context"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// As W spreads, a few heavy columns make up nearly all of M W Mᵀ. The "tree" S takes the
// heaviest that close no cycle, so that they cause no fill, and a few more. The rest R
// keep only their diagonal:
//
//	P = M_S W M_Sᵀ + diag(M_R W M_Rᵀ) + D
//
// On a network, that is the spanning-tree preconditioner of Resende and Veiga, with the
// diagonal of Mehrotra and Wang.

const (
	// At first, the columns that close cycles may have this many entries for each row. On a
	// random network, that saves three steps in four.
	firstCycleShare = 0.2
	// The share then follows the balance between the steps and the factor, whose cost grows
	// with about the cube of this.
	cycleGrowth = 1.3
	// An iteration's steps may take stepsPerTree times as long as the tree before the
	// next one grows. At farTooManySteps times as long, it grows at once.
	stepsPerTree, farTooManySteps = 1.5, 4
)

// tree is the spanning-tree preconditioner P. Its times are predicted nanoseconds.
type tree struct {
	workers    *team.Team
	factor     *cholesky.Factor // nil until it is first needed
	padded     []float64        // a vector of the factor's order, which counts the dense columns too
	complete   bool             // a larger share would add nothing
	cycleShare float64
	choiceTime float64
	memory     int64 // the limit for its factor, if positive
}

func newTree(a *csc.Matrix, workers *team.Team, memory int64) tree {
	return tree{
		workers: workers, memory: memory, cycleShare: firstCycleShare, choiceTime: choiceTime(len(a.Index), a.Rows),
	}
}

// choiceTime is what even a tree without fill takes.
func choiceTime(entries, rows int) float64 {
	const perEntry, perRow = 15, 800 // to sort the columns, and to analyse a forest
	return perEntry*float64(entries) + perRow*float64(rows)
}

// time returns what the last renewal took. Ordering takes longer than a small factor, but grows less.
func (k *tree) time() float64 {
	const orderingShare = 2
	factorTime := k.factor.Stats().FactorTime
	return k.choiceTime + factorTime + orderingShare*min(factorTime, k.choiceTime)
}

// balance sizes the next tree by the time of the steps that the last one needed.
func (k *tree) balance(stepsTime float64) {
	if stepsTime > stepsPerTree*k.time() && !k.complete {
		k.cycleShare *= cycleGrowth
	} else if k.time()-k.choiceTime > stepsTime {
		k.cycleShare /= cycleGrowth
	}
}

// outgrow reports whether the steps so far call for a larger tree at once, and sizes that.
func (k *tree) outgrow(stepsTime float64) bool {
	if k.complete || stepsTime <= farTooManySteps*k.time() {
		return false
	}
	k.cycleShare *= cycleGrowth * cycleGrowth
	return true
}

// renew factors P. It reports false if that would take longer than allowed, or fails.
func (k *tree) renew(ctx context.Context, e *normal, allowed float64) bool {
	b := chooseTerms(e, int(k.cycleShare*float64(e.matrix.Rows)))
	m, dense := matrices{a: b.matrix}.quasiDefinite(nil, denseLength)
	for _, j := range dense {
		b.diagonal, b.weight[j] = append(b.diagonal, -1/b.weight[j]), 0
	}
	draft, err := cholesky.Options{Once: true, MemoryLimit: k.memory}.NewDraft(ctx, m, k.workers)
	if err != nil {
		return false
	}
	factor, err := draft.LayOut()
	if err != nil {
		return false
	}
	k.factor, k.padded, k.complete = factor, make([]float64, m.N), b.complete
	return k.time() < allowed && factor.Factor(ctx, b.diagonal, b.weight) == nil
}

// solve sets out = P⁻¹ v.
func (k *tree) solve(out, v []float64) {
	clear(k.padded[copy(k.padded, v):])
	_ = k.factor.Solve(k.padded) // it fails only before a factorisation or on a wrong length
	copy(out, k.padded)
}
