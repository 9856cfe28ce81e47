package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// As θ spreads, a few heavy columns make up nearly all of A θ Aᵀ. The skeleton S takes the
// heaviest that close no cycle, so that they cause no fill, and a few more. The rest R
// keep only their diagonal:
//
//	P = A_S θ A_Sᵀ + diag(A_R θ A_Rᵀ) + δ
//
// On a network, that is the spanning-tree preconditioner of Resende and Veiga, with the
// diagonal of Mehrotra and Wang.

const (
	// At first, the columns that close cycles may have this many entries for each row. On a
	// random network, that saves three steps in four.
	firstCycleShare = 0.2
	// The share then follows the balance between the steps and the factor, whose cost grows
	// with about the cube of this.
	cycleGrowth = 1.6
	// The steps may take this many times as long as the skeleton before it grows.
	stepsPerSkeleton = 1.5
)

// skeleton is the preconditioner P. Its times are predicted nanoseconds.
type skeleton struct {
	factor     *cholesky.Factor // nil until it is first needed
	cycleShare float64
	choiceTime float64
}

// newSkeleton returns one that takes for ever if the columns are long. A forest has so few of
// those that it is no better than the diagonal.
func newSkeleton(a *csc.Matrix) skeleton {
	const (
		longestMean      = 4       // of the columns, as their entries see it
		perEntry, perRow = 15, 800 // to sort the columns, and to analyse a forest
	)
	entries, products := float64(len(a.Index)), 0.0
	for j := range a.Cols() {
		length := float64(a.Len(j))
		products += length * min(length, denseLength)
	}
	if products > longestMean*entries {
		return skeleton{choiceTime: math.Inf(1)}
	}
	return skeleton{cycleShare: firstCycleShare, choiceTime: perEntry*entries + perRow*float64(a.Rows)}
}

// time returns what the last renewal took. Ordering a graph that fills in takes longer than factoring it.
func (k *skeleton) time() float64 {
	const orderingShare = 2
	return k.choiceTime + (1+orderingShare)*k.factor.Stats().FactorTime
}

// balance sizes the next skeleton by the time of the steps that the last one needed.
func (k *skeleton) balance(stepsTime float64) {
	if stepsTime > stepsPerSkeleton*k.time() {
		k.cycleShare *= cycleGrowth
	} else if k.time()-k.choiceTime > stepsTime {
		k.cycleShare /= cycleGrowth
	}
}

// renew factors P. It reports false if that would take longer than allowed, or fails.
func (k *skeleton) renew(ctx context.Context, a *csc.Matrix, theta, delta []float64, allowed float64) bool {
	chosen, diagonal := chooseSkeleton(a, theta, int(k.cycleShare*float64(a.Rows))), slices.Clone(delta)
	bones, weights := csc.New(a.Rows, a.Rows, 2*a.Rows), make([]float64, 0, a.Rows)
	for j, weight := range theta {
		rows, values := a.Column(j)
		if chosen[j] {
			bones.Index, bones.Value = append(bones.Index, rows...), append(bones.Value, values...)
			bones.EndColumn()
			weights = append(weights, weight)
			continue
		}
		addSquares(diagonal, weight, rows, values)
	}
	factor, err := cholesky.Analyze(ordering.ForOneUse(ctx), cholesky.Matrix{N: a.Rows, B: columns(bones)}, nil)
	if err != nil {
		return false
	}
	k.factor = factor
	return k.time() < allowed && factor.Factor(ctx, diagonal, weights) == nil
}

// chooseSkeleton is Kruskal's method, for columns of any length short of dense. A column
// with one entry is all diagonal, so it need not be chosen. Those that close cycles may have
// spare entries in all.
func chooseSkeleton(a *csc.Matrix, theta []float64, spare int) []bool {
	chosen, trees := make([]bool, a.Cols()), newForest(a.Rows)
	for _, j := range heaviestFirst(a, theta) {
		rows, _ := a.Column(int(j))
		if len(rows) < 2 || len(rows) > denseLength {
			continue
		}
		if trees.hasCycleWith(rows) {
			if spare < len(rows) {
				continue
			}
			spare -= len(rows)
		}
		trees.join(rows)
		chosen[j] = true
	}
	return chosen
}

// heaviestFirst orders the columns by θ ‖a‖², to within a quarter, in linear time.
func heaviestFirst(a *csc.Matrix, theta []float64) []int32 {
	const classBits = 11 + 2 // a float's exponent, and the start of its mantissa
	class, start := make([]uint16, len(theta)), make([]int32, 1<<classBits+1)
	for j, weight := range theta {
		_, values := a.Column(j)
		sum := 0.0
		for _, v := range values {
			sum += v * v
		}
		class[j] = uint16(^math.Float64bits(weight*sum) << 1 >> (64 - classBits))
		start[class[j]+1]++
	}
	for c := range len(start) - 1 {
		start[c+1] += start[c]
	}
	order := make([]int32, len(theta))
	for j, c := range class {
		order[start[c]] = int32(j)
		start[c]++
	}
	return order
}

// forest holds for each row another one of its tree, or itself if it is the root.
type forest []int32

func newForest(rows int) forest {
	f := make(forest, rows)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// hasCycleWith reports whether two of a short column's rows are in one tree.
func (f forest) hasCycleWith(rows []int32) bool {
	var roots [denseLength]int32
	for k, i := range rows {
		roots[k] = f.root(i)
		if slices.Contains(roots[:k], roots[k]) {
			return true
		}
	}
	return false
}

func (f forest) join(rows []int32) {
	root := f.root(rows[0])
	for _, i := range rows[1:] {
		f[f.root(i)] = root
	}
}
