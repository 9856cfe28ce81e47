// Package fold merges the rows and the columns of a model that cannot be told apart
// (Grohe, Kersting, Mladenov and Selman).
//
// Let the rows fall into classes P and the columns into classes Q, so that the members
// of a class have the same sides, or cost and bounds, and the same entries in each class
// of the other kind. Averaging a solution over each class then keeps it feasible and
// optimal. So one value X for each Q will do, and one row of each P:
//
//	minimise Σ |Q| c_Q X_Q  subject to  L_P ≤ Σ a_PQ X_Q ≤ U_P,  l_Q ≤ X_Q ≤ u_Q
//
// where a_PQ is the sum of that row's entries in Q. The way back is exact:
//
//	x = X_Q    y = Y_P / |P|    z = Z_Q / |Q|
//
// It keeps a point optimal, and interior. It does not keep a vertex a vertex.
package fold

import (
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/lp"
)

// worthwhileShare is the most that folding may leave, of the rows and columns together.
// Any more, and the steps save less than it takes to make the model.
const worthwhileShare = 0.85

// Folding is a folded model with the way back.
type Folding struct {
	Model            *lp.Model
	whole            *lp.Model
	rows, cols       partition
	rowSize, colSize []float64
}

// Find folds a valid model, or returns nil if that would save too little.
func Find(m *lp.Model, workers *team.Team) *Folding {
	var space workspace.Space
	defer space.Close()
	rowColour, colColour := firstColours(&space, m)
	rows, cols, ok := refine(m, rowColour, colColour, worthwhileShare*float64(len(m.RowLower)+len(m.Cost)), workers)
	if !ok {
		return nil
	}
	return newFolding(m, rows, cols)
}

func newFolding(m *lp.Model, rows, cols partition) *Folding {
	f := &Folding{whole: m, rows: rows, cols: cols, rowSize: rows.sizes(), colSize: cols.sizes()}
	f.Model = &lp.Model{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Sense: m.Sense, Offset: m.Offset, A: f.matrix(m.A),
		Cost: arith.Pick(m.Cost, cols.first), ColNames: arith.Pick(m.ColNames, cols.first),
		ColLower: arith.Pick(m.ColLower, cols.first), ColUpper: arith.Pick(m.ColUpper, cols.first),
		RowLower: arith.Pick(m.RowLower, rows.first), RowUpper: arith.Pick(m.RowUpper, rows.first),
		RowNames: arith.Pick(m.RowNames, rows.first),
	}
	for q, size := range f.colSize {
		f.Model.Cost[q] *= size
	}
	return f
}

// matrix returns each a_PQ. The whole block of P and Q adds up to |P| a_PQ, and also to
// |Q| times the entries in P of any one column of Q. So one column of each class is read.
func (f *Folding) matrix(whole *sparse.CSC) *sparse.CSC {
	a, entries := whole.RawMatrix(), 0
	for _, j := range f.cols.first {
		entries += a.Indptr[j+1] - a.Indptr[j]
	}
	start, index, value := make([]int, 1, len(f.colSize)+1), make([]int, 0, entries), make([]float64, 0, entries)
	sums := make([]arith.Sum, len(f.rowSize))
	for q, j := range f.cols.first {
		rows := a.Ind[a.Indptr[j]:a.Indptr[j+1]]
		for k, i := range rows {
			sums[f.rows.classOf[i]].Add(a.Data[a.Indptr[j]+k])
		}
		for _, i := range rows {
			p := f.rows.classOf[i]
			if sum := sums[p]; !accuracy.Cancelled(sum.Value, sum.Size) {
				index, value = append(index, int(p)), append(value, sum.Value*f.colSize[q]/f.rowSize[p])
			}
			sums[p] = arith.Sum{}
		}
		start = append(start, len(index))
	}
	return sparse.NewCSC(len(f.rowSize), len(f.colSize), start, slices.Clip(index), value)
}

// Restore returns the whole model's point for one of the folded model. Like the
// methods for rays, it has the form of a history's, and never fails.
func (f *Folding) Restore(p lp.Point) (lp.Point, error) {
	return lp.Point{
		Value: arith.Pick(p.Value, f.cols.classOf), Dual: f.rows.share(p.Dual, f.rowSize),
		ReducedCost: f.cols.share(p.ReducedCost, f.colSize),
	}, nil
}

// RestoreRowRay returns the whole model's Farkas ray for the ray y of the folded one.
func (f *Folding) RestoreRowRay(y, _ []float64) ([]float64, error) {
	return f.rows.share(y, f.rowSize), nil
}

// RestoreColRay does the same for an improving ray.
func (f *Folding) RestoreColRay(d []float64) ([]float64, error) {
	return arith.Pick(d, f.cols.classOf), nil
}

// share divides each class's multiplier among its members.
func (p *partition) share(multipliers, sizes []float64) []float64 {
	shares := make([]float64, len(p.classOf))
	for k, class := range p.classOf {
		shares[k] = multipliers[class] / sizes[class]
	}
	return shares
}
