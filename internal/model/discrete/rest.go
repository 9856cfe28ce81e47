package discrete

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// Rest is the LP, or the QP, of the columns that [Fixed] leaves free to move. The terms of the fixed columns have
// gone into the sides in doubled arithmetic, so a big M cannot drown the others. The fixed columns keep
// their places, as empty ones at 0.
type Rest struct {
	*lp.Model
	fixed *lp.Model
	taken []Activity // of the fixed columns
	moves []bool     // the rows that have a column which can move
}

// RestOf takes a model that [Fixed] has made. A row of fixed columns alone holds in the rest, whether
// or not it does in the model.
func RestOf(fixed *lp.Model) *Rest {
	rows, columns := len(fixed.RowLower), len(fixed.Cost)
	m := &lp.Model{
		Sense: fixed.Sense, Cost: slices.Clone(fixed.Cost), ColNames: fixed.ColNames, RowNames: fixed.RowNames,
		ColLower: slices.Clone(fixed.ColLower), ColUpper: slices.Clone(fixed.ColUpper),
		RowLower: make([]float64, rows), RowUpper: make([]float64, rows),
	}
	r := &Rest{Model: m, fixed: fixed, moves: make([]bool, rows)}
	start, index, value, x := make([]int, 1, columns+1), []int{}, []float64{}, make([]float64, columns)
	for j := range columns {
		if r.isFixed(j) {
			x[j], m.Cost[j], m.ColLower[j], m.ColUpper[j] = m.ColLower[j], 0, 0, 0
		} else {
			in, entries := csc.Entries(fixed.A, j)
			index, value = append(index, in...), append(value, entries...)
		}
		start = append(start, len(index))
	}
	if fixed.Q != nil {
		r.takeHessian(x)
	}
	for k, i := range index {
		r.moves[i] = r.moves[i] || value[k] != 0
	}
	m.A, r.taken = sparse.NewCSC(rows, columns, start, index, value), Activities(fixed, x)
	residues := decimalResidues(fixed, x)
	for i, a := range r.taken {
		m.RowLower[i], m.RowUpper[i] = a.left(fixed.RowLower[i], residues[i]), a.left(fixed.RowUpper[i], residues[i])
		if !r.moves[i] {
			r.admit(i, 0)
		}
	}
	return r
}

// takeHessian takes the fixed columns' values, with 0 for the others. Their products with those become costs.
func (r *Rest) takeHessian(x []float64) {
	kept := make([]int32, len(x))
	for j := range kept {
		if kept[j] = arith.New; !r.isFixed(j) {
			kept[j] = int32(j)
			r.Cost[j] += csc.SymmetricDot(r.fixed.Q, j, x).Value
		}
	}
	r.Q = csc.Principal(r.fixed.Q, kept)
}

// decimalResidues returns what each activity gains if its numbers are the decimals that they stand for.
func decimalResidues(m *lp.Model, x []float64) []float64 {
	residues := make([]float64, len(m.RowLower))
	for j, v := range x {
		rows, values := csc.Entries(m.A, j)
		for k, own := 0, written.Residue(v); v != 0 && k < len(rows); k++ {
			residues[rows[k]] += written.Residue(values[k])*v + own*values[k]
		}
	}
	return residues
}

// left returns what the fixed columns leave of a side, in decimals, or 0 if that is only rounding. So 1000000.18 less
// 1000000 leaves 0.18, and not the error of the larger number with it.
func (a Activity) left(side, residue float64) float64 {
	if side = accuracy.Bound(side); math.IsInf(side, 0) {
		return side
	}
	rounding := a.at(lp.Place{}, side).Rounding
	a.sum.Add(residue - written.Residue(side))
	if left := a.below(side); math.Abs(left) > rounding {
		return left
	}
	return 0
}

func (r *Rest) isFixed(j int) bool { return r.fixed.ColLower[j] == r.fixed.ColUpper[j] }

// Moves reports whether a row has a column that is not fixed.
func (r *Rest) Moves(i int) bool { return r.moves[i] }

// Taken returns what the fixed columns add to a row's activity.
func (r *Rest) Taken(i int) float64 { return r.taken[i].Value() }

// Widen moves a row's side as far as an activity of the rest needs.
func (r *Rest) Widen(i int, activity float64) {
	r.RowLower[i], r.RowUpper[i] = min(r.RowLower[i], activity), max(r.RowUpper[i], activity)
}

// admit is [Rest.Widen], but an equation stays one.
func (r *Rest) admit(i int, activity float64) {
	if r.RowLower[i] == r.RowUpper[i] {
		r.RowLower[i], r.RowUpper[i] = activity, activity
	}
	r.Widen(i, activity)
}

// RestAt returns the rest that a solution's choices leave, with sides that give way to its violations, and the
// solution as a point of that. The duals of an integer model are judged there, where no big M rounds them.
func RestAt(m *lp.Model, p lp.Point) (*lp.Model, lp.Point) {
	r := RestOf(Fixed(m, p.Value))
	p.Value, p.ReducedCost = slices.Clone(p.Value), slices.Clone(p.ReducedCost)
	held := make([]float64, len(p.Value))
	for j := range p.Value {
		if r.isFixed(j) {
			held[j], p.Value[j], p.ReducedCost[j] = p.Value[j], 0, 0
		}
	}
	r.Offset = Objective(m, held).Value()
	for i, activity := range Activities(r.Model, p.Value) {
		r.admit(i, activity.Value())
	}
	return r.Model, p
}

// Side returns a row's side in the rest, with the violation of it that the rule accepts at any point,
// and the part of that which rounding explains.
func (r *Rest) Side(i int, upper bool) (side, accepted, rounding float64) {
	given := r.fixed.RowLower[i]
	if side = r.RowLower[i]; upper {
		side, given = r.RowUpper[i], r.fixed.RowUpper[i]
	}
	miss := r.taken[i].at(lp.Place{}, given)
	// The moving columns' terms are at least what is left of the side.
	return side, Accepted(miss.Terms + math.Abs(miss.Amount)), miss.Rounding
}

// Restore returns the model's values for the rest's values.
func (r *Rest) Restore(x []float64) []float64 {
	x = slices.Clone(x)
	for j := range x {
		x[j] = arith.Clamp(x[j], r.fixed.ColLower[j], r.fixed.ColUpper[j]) + 0
	}
	return x
}

// RestorePoint is [Rest.Restore] with the reduced costs of the fixed columns.
func (r *Rest) RestorePoint(p lp.Point) lp.Point {
	p.Value, p.ReducedCost = r.Restore(p.Value), slices.Clone(p.ReducedCost)
	for j, cost := range r.fixed.Cost {
		if r.isFixed(j) {
			price := csc.ColumnDot(r.fixed.A, j, p.Dual)
			if r.fixed.Q != nil {
				slope := csc.SymmetricDot(r.fixed.Q, j, p.Value)
				price.Value, price.Size = price.Value-slope.Value, price.Size+slope.Size
			}
			p.ReducedCost[j] = arith.Ball{Value: cost - price.Value, Error: arith.Epsilon * price.Size}.Snapped().Value
		}
	}
	return p
}

// RestoreRanges turns the rest's ranges of the sides into the model's.
func (r *Rest) RestoreRanges(sides []lp.Interval) {
	for i := range sides {
		sides[i].Lower, sides[i].Upper = sides[i].Lower+r.Taken(i), sides[i].Upper+r.Taken(i)
	}
}
