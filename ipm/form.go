package ipm

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// hugeBound is the distance from 0 beyond which a bound is taken for a stand-in
// for infinity. Measuring from it would wipe out the digits of an ordinary
// value. If it binds after all, the point fails its check, and a cautious solve
// keeps it.
const hugeBound = 1e10

// form is a model in the form that the iteration works on. An inequality row
// has a slack column. The boxed columns come first and the free ones last, so
// that each kind is one range.
type form struct {
	space   *workspace.Space
	model   *lp.Model
	a       *csc.Matrix
	b, c, u []float64
	// hessianDiagonal is the diagonal of the Hessian Q, and hessianRest its other entries. Each is nil if it has
	// nothing.
	hessianDiagonal []float64
	hessianRest     *csc.Matrix
	// With a Q, a column is not shifted to its bound: the square of a far one would swamp the objective.
	// Its value then lies between base and top, and x is only the distance from base.
	base, top []float64
	// The columns [0, boxed) have an upper bound, and [0, bounded) a lower one.
	boxed, bounded int

	origins  []origin
	rowScale []float64
	// The model's objective is offset + objectiveScale · (cᵀx + xᵀQx/2), and its values and
	// multipliers are primalScale and dualScale times larger than those here.
	offset, primalScale, dualScale float64
}

// origin says which of the model's variables is shift + scale · x.
type origin struct {
	variable     int32 // a column, or the number of columns plus a row
	shift, scale float64
}

func (f *form) objectiveScale() float64 { return f.primalScale * f.dualScale }

// bounds returns the bounds of a column, or of a row's activity.
func bounds(m *lp.Model, variable int, keepHuge bool) (lower, upper float64) {
	if n := len(m.Cost); variable < n {
		lower, upper = m.ColLower[variable], m.ColUpper[variable]
	} else {
		lower, upper = m.RowLower[variable-n], m.RowUpper[variable-n]
	}
	if !keepHuge && lower < upper {
		if lower <= -hugeBound {
			lower = math.Inf(-1)
		}
		if upper >= hugeBound {
			upper = math.Inf(1)
		}
	}
	return lower, upper
}

func newForm(space *workspace.Space, m *lp.Model, keepHuge bool) *form {
	rows, cols := len(m.RowLower), len(m.Cost)
	f := &form{space: space, model: m, b: workspace.Make[float64](space, rows), offset: m.Offset}
	var scratch workspace.Space
	defer scratch.Close()
	var byFiniteBounds [3][]int32
	for count := range byFiniteBounds {
		byFiniteBounds[count] = workspace.Room[int32](&scratch, cols+rows)
	}
	for v := range cols + rows {
		lower, upper := bounds(m, v, keepHuge)
		if lower == upper {
			f.shift(v, lower)
			continue
		}
		count := 0
		for _, bound := range [...]float64{lower, upper} {
			if !math.IsInf(bound, 0) {
				count++
			}
		}
		byFiniteBounds[count] = append(byFiniteBounds[count], int32(v))
	}
	f.boxed = len(byFiniteBounds[2])
	f.bounded = f.boxed + len(byFiniteBounds[1])
	n := f.bounded + len(byFiniteBounds[0])
	f.a = csc.New(space, rows, n, m.A.NNZ()+rows)
	f.c, f.u = workspace.Room[float64](space, n), workspace.Room[float64](space, f.boxed)
	f.origins = workspace.Room[origin](space, n)
	for count := 2; count >= 0; count-- {
		for _, v := range byFiniteBounds[count] {
			lower, upper := bounds(m, int(v), keepHuge)
			f.addColumn(int(v), lower, upper)
		}
	}
	if m.Q != nil {
		f.addQuadratic()
	}
	return f
}

// shift moves the given amount of a variable to the right-hand side.
func (f *form) shift(variable int, by float64) {
	m := f.model
	if variable >= len(m.Cost) {
		f.b[variable-len(m.Cost)] += by
	} else if by != 0 {
		f.offset += m.Cost[variable] * by
		a := m.A.RawMatrix()
		for p := a.Indptr[variable]; p < a.Indptr[variable+1]; p++ {
			f.b[a.Ind[p]] -= a.Data[p] * by
		}
	}
}

// addColumn measures a variable from its bound that is nearer to 0.
func (f *form) addColumn(variable int, lower, upper float64) {
	o := origin{variable: int32(variable), scale: 1}
	if math.Abs(upper) < math.Abs(lower) {
		o.shift, o.scale = upper, -1
	} else if !math.IsInf(lower, 0) {
		o.shift = lower
	}
	if f.model.Q != nil {
		f.addBounds(o.scale, lower, upper)
		o.shift = 0
	}
	f.shift(variable, o.shift)
	if len(f.origins) < f.boxed {
		f.u = append(f.u, upper-lower)
	}
	f.origins = append(f.origins, o)
	if m := f.model; variable < len(m.Cost) {
		f.c = append(f.c, o.scale*m.Sense.Sign()*m.Cost[variable])
		f.a.AppendFrom(m.A, variable, o.scale)
	} else {
		f.c = append(f.c, 0)
		f.a.Push(int32(variable-len(m.Cost)), -o.scale)
		f.a.EndColumn()
	}
}

// point returns the model's point for an iterate.
func (f *form) point(it *vectors) lp.Point {
	m := f.model
	p := lp.Point{
		Value: make([]float64, len(m.Cost)), Dual: f.rowValues(it.y, f.dualScale),
		ReducedCost: make([]float64, len(m.Cost)),
	}
	copy(p.Value, m.ColLower) // the fixed columns
	for k, o := range f.origins {
		multiplier := 0.0
		if k < f.bounded {
			multiplier = it.z[k]
		}
		if k < f.boxed {
			multiplier -= it.v[k]
		}
		multiplier *= f.dualScale / o.scale
		if j := int(o.variable); j < len(m.Cost) {
			p.Value[j] = min(max(o.shift+o.scale*f.primalScale*it.value[k], m.ColLower[j]), m.ColUpper[j])
			p.ReducedCost[j] = multiplier
		} else if y := &p.Dual[j-len(m.Cost)]; *y*multiplier <= 0 {
			*y = 0 // a dual that disagrees with its slack's is only residual
		}
	}
	a := m.A.RawMatrix()
	for j, z := range m.Cost {
		if m.ColLower[j] == m.ColUpper[j] {
			for k := a.Indptr[j]; k < a.Indptr[j+1]; k++ {
				z -= a.Data[k] * p.Dual[a.Ind[k]]
			}
			if m.Q != nil {
				z += csc.ColumnDot(m.Q, j, p.Value).Value
			}
			p.ReducedCost[j] = z
		}
	}
	return p
}

// rowValues returns a vector of duals in the model's rows, times a factor.
func (f *form) rowValues(y []float64, factor float64) []float64 {
	values := make([]float64, len(y))
	for i, v := range y {
		values[i] = v * f.rowScale[i] * factor
	}
	return values
}

// columnMoves returns a change of x in the model's columns.
func (f *form) columnMoves(dx []float64) []float64 {
	moves := make([]float64, len(f.model.Cost))
	for k, o := range f.origins {
		if int(o.variable) < len(moves) {
			moves[o.variable] = o.scale * dx[k]
		}
	}
	return moves
}
