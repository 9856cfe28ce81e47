package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// Rows and columns come and go without a loss of both kinds of feasibility. A new row's activity
// is basic, which leaves the duals as they were, and a new column is nonbasic. What is to go is
// first pivoted into those same states.

// spares is the space to which the vectors move.
type spares struct {
	numbers []float64
	indices []int32
	kept    []bool
}

// Reshape takes the model's matrix anew. from has the earlier number of each variable, or [arith.New],
// and altered the columns whose old entries have changed. It pivots for at most the given work.
func (s *Solver) Reshape(from, altered []int32, budget int64) {
	s.begin(context.Background(), Options{Budget: budget, Tolerance: s.options.Tolerance})
	kept := arith.Zeroed(s.spares.kept, len(s.x))
	for _, j := range from {
		if j != arith.New {
			kept[j] = true
		}
	}
	s.spares.kept = kept
	s.release(kept)
	rows, cols := s.model.A.Dims()
	added, removes := rows-s.a.Rows, slices.Contains(kept[s.cols:], false)
	if added != 0 || removes {
		s.factored = s.factored && !removes && added <= fewRows && s.factors.HasRoom(added)
		for _, v := range [...]*lu.Vector{s.column, s.inverseRow, s.spare, s.whole, s.flipped} {
			if v != nil {
				v.Resize(s.space, rows)
			}
		}
	}
	s.cols, s.tracking, s.lastD = cols, false, s.lastD[:0]
	s.moveVariables(from)
	s.moveBasis(from, altered)
	s.readMatrix()
	if s.factored && added > 0 {
		s.border(added)
	}
}

// fewRows is how many new ones are cheaper to add to the factors than those are to compute anew.
const fewRows = 8

// border adds the last rows to the factors. The other values and the reduced costs stay as they are.
func (s *Solver) border(added int) {
	s.trackAll()
	for i := int32(s.a.Rows - added); int(i) < s.a.Rows; i++ {
		variables, entries := s.byRow.fixed(i)
		s.spare.Clear()
		for p, j := range variables {
			if int(j) < s.cols && s.position[j] != nonbasic {
				s.spare.Set(s.position[j], entries[p])
			}
		}
		s.factors.Border(s.spare)
		variables, entries = s.byRow.whole(i)
		s.x[s.cols+int(i)] = csc.Dot(variables, entries, s.x)
		s.cost[s.cols+int(i)] = 0
	}
}

// release makes the columns that are to go nonbasic, and such rows basic. What it leaves is
// repaired by the next factorisation.
func (s *Solver) release(kept []bool) {
	for j := s.cols; j < len(kept); j++ {
		if !kept[j] {
			s.lower[j], s.upper[j] = math.Inf(-1), math.Inf(1)
		}
	}
	for k, stays := range kept {
		j, isRow := int32(k), k >= s.cols
		if stays {
			continue
		}
		if s.factored && isRow == (s.position[j] == nonbasic) {
			sound := isRow && s.admit(j) || !isRow && s.expel(j, kept)
			s.refined = 0
			if s.keepFactored(!sound) != nil {
				s.factored = false
			}
		}
		if s.x[j] != 0 && !isRow {
			s.refined &^= values
		}
	}
}

// admit makes a free row's activity basic, and keeps the others within their bounds.
// It reports whether the pivot was sound.
func (s *Solver) admit(j int32) bool {
	s.loadColumn(j)
	direction := -math.Copysign(1, s.d[j])
	position, step := s.primalRatio(direction, math.Inf(1), pushPivot)
	if position == nonbasic {
		direction = -direction
		position, step = s.primalRatio(direction, math.Inf(1), pushPivot)
	}
	if position == nonbasic {
		return true
	}
	return s.exchangePrimal(position, j, direction, step)
}

// expel makes a column nonbasic as if it were fixed, and keeps the signs of the other reduced costs.
func (s *Solver) expel(j int32, kept []bool) bool {
	s.trackAll()
	s.loadRow(s.position[j])
	s.row.Index = slices.DeleteFunc(s.row.Index, func(k int32) bool {
		if !kept[k] {
			s.row.Value[k] = 0
		}
		return !kept[k]
	})
	direction := math.Copysign(1, s.x[j])
	entering, step := s.dualRatio(direction, math.Inf(1), pushPivot)
	if entering == nonbasic {
		direction = -direction
		entering, step = s.dualRatio(direction, math.Inf(1), pushPivot)
	}
	return entering == nonbasic || s.exchangeDual(s.position[j], entering, direction*step)
}

// moveVariables renumbers the variables. A new variable is free at 0, until its bounds are read.
func (s *Solver) moveVariables(from []int32) {
	move := func(v *[]float64, fresh float64) {
		*v, s.spares.numbers = arith.Moved(s.spares.numbers, *v, from, fresh), *v
	}
	move(&s.scale, 1) // the natural scale suits it
	move(&s.x, 0)
	move(&s.d, 0)
	move(&s.cost, math.NaN()) // which is unlike any that is read
	move(&s.lower, math.Inf(-1))
	move(&s.upper, math.Inf(1))
	if s.flipped != nil {
		move(&s.dualWeight, 1)
	}
	o, n := &s.original, len(from)
	o.cost, o.lower, o.upper = arith.Zeroed(o.cost, n), arith.Resized(o.lower, n), arith.Resized(o.upper, n)
	s.position, s.spares.indices = arith.Moved(s.spares.indices, s.position, from, nonbasic), s.position
}

// moveBasis lists the basic variables by their new numbers. The factors stay if their columns do.
func (s *Solver) moveBasis(from, altered []int32) {
	if s.basis == nil {
		return
	}
	for k := range s.basis {
		s.basis[k] = none
	}
	for j, at := range s.position {
		if at != nonbasic {
			s.basis[at] = int32(j)
		} else if from[j] == arith.New && j >= s.cols {
			s.basis = append(s.basis, int32(j))
		}
	}
	before := len(s.basis)
	s.basis = slices.DeleteFunc(s.basis, func(j int32) bool { return j == none })
	s.factored = s.factored && len(s.basis) == before
	for k, j := range s.basis {
		s.position[j] = int32(k)
	}
	for _, j := range altered {
		s.factored, s.refined = s.factored && s.position[j] == nonbasic, 0
	}
}

// readMatrix scales the model's matrix by the scales that the solver has.
func (s *Solver) readMatrix() {
	from, a, rowScale := s.model.A.RawMatrix(), s.a, s.scale[s.cols:]
	a.Rows, a.Start = len(rowScale), arith.Resized(a.Start, len(s.x)+1)
	room := len(from.Data) + a.Rows
	index, value, n := arith.Resized(a.Index, room), arith.Resized(a.Value, room), int32(0)
	for j, scale := range s.scale[:s.cols] {
		entries := from.Data[from.Indptr[j]:from.Indptr[j+1]]
		for p, i := range from.Ind[from.Indptr[j]:from.Indptr[j+1]] {
			if entries[p] != 0 {
				index[n], value[n] = int32(i), entries[p]*scale/rowScale[i]
				n++
			}
		}
		a.Start[j+1] = n
	}
	for i := range int32(a.Rows) {
		index[n], value[n] = i, -1
		n++
		a.Start[s.cols+int(i)+1] = n
	}
	a.Index, a.Value = index[:n], value[:n]
}
