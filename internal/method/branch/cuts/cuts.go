// Package cuts finds rows that hold for all integer points, and that the LP's optimum violates.
// Each family is a [Separator] in a file of its own. Most only choose a combination of rows,
// from which one routine makes the cut (rounding.go).
package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Separator is a family of cuts. It gives each to the workspace, until that has had enough.
type Separator func(*Workspace)

// Tableau is the LP's basis. Only [Gomory] uses it.
type Tableau interface {
	IsBasic(j int32) bool
	InverseRow(j int32) (rows []int32, byRow []float64)
	EdgeWeight(j int32) float64
}

// Structure is what is known of a problem before any cut.
type Structure struct {
	rows           int
	columns        *csc.Matrix
	cliques        *mip.Cliques
	implications   []mip.Implication
	variableBounds []variableBound
}

// NewStructure studies a problem, with what probing has found.
func NewStructure(p *mip.Problem, implications []mip.Implication) *Structure {
	return &Structure{
		rows: len(p.Rows), columns: p.Columns(), cliques: mip.NewCliques(p, implications),
		implications: implications, variableBounds: findVariableBounds(p, implications),
	}
}

// Point is an optimum to cut off. Its variables are the columns, and then the rows' activities, each
// in a unit of its own. That makes the activity of a row of integers an integer variable.
type Point struct {
	*Structure
	problem   *mip.Problem // with the cuts so far
	tableau   Tableau
	x         []float64
	variables []variable
}

type variable struct {
	value, lower, upper, unit float64
	// doubt is how far a point of the model may pass a bound, as the magnitude whose rounding that would be.
	doubt   float64
	integer bool
	// A continuous column's tightest variable bound on each side, or nil.
	variableBounds [2]*variableBound
}

// NewPoint takes the problem with its cuts and its present bounds, and the columns' values.
func NewPoint(s *Structure, p *mip.Problem, tableau Tableau, x []float64) *Point {
	at := &Point{s, p, tableau, x, make([]variable, len(x), len(x)+len(p.Rows))}
	for j, value := range x {
		at.variables[j] = variable{value: value, lower: p.Lower[j], upper: p.Upper[j], unit: 1, integer: p.Integer[j]}
	}
	for i := range p.Rows {
		at.variables = append(at.variables, activityOf(p, &p.Rows[i], x))
	}
	at.chooseVariableBounds()
	return at
}

func activityOf(p *mip.Problem, row *mip.Row, x []float64) variable {
	const mostMultiples = 1e4 // beyond which rounding the activity gains nothing
	v, largest := variable{integer: true}, 0.0
	for k, j := range row.Index {
		v.integer, largest = v.integer && p.Integer[j], max(largest, math.Abs(row.Value[k]))
	}
	if v.integer {
		v.unit = mip.Divisor(row.Value)
	}
	if v.integer = v.unit*mostMultiples > largest; !v.integer {
		v.unit = csc.PowerOfTwo(largest)
	}
	v.value, v.lower, v.upper = row.Activity(x)/v.unit, row.Lower/v.unit, row.Upper/v.unit
	if !v.integer {
		v.doubt = row.Doubt / v.unit / accuracy.Rounding
		return v
	}
	leeway := p.LeewayOf(row)
	outward := func(side float64) float64 {
		return math.Floor((side+leeway.At(math.Abs(side)))/v.unit + mip.Integrality)
	}
	v.lower, v.upper = -outward(-row.Lower), outward(row.Upper)
	return v
}

// activity returns the variable of row i.
func (p *Point) activity(i int32) *variable { return &p.variables[len(p.x)+int(i)] }

// slack returns the distance from the nearer bound.
func (v *variable) slack() float64 { return max(0, min(v.value-v.lower, v.upper-v.value)) }

// tight is the slack up to which a variable is at its bound.
const tight = 1e-6

// Workspace is one goroutine's space for making cuts.
type Workspace struct {
	*Point
	// Found has the cuts, each with only an upper side.
	Found []mip.Row
	// Work is in the simplex method's units.
	Work int64

	budget     int64
	turn       int // the round of cuts
	neighbours *mip.Neighbours
	// combination is a sum of rows, each less its activity, so it is 0 at every point.
	combination, linked, cut accumulator
	knapsack
	mixture mixture
}

// Separate adds a family's cuts to the cuts found so far, within about a budget of work.
func (w *Workspace) Separate(family Separator, at *Point, round int, budget int64) {
	if w.Point == nil {
		w.neighbours = at.cliques.Neighbours()
	}
	w.Point, w.turn, w.budget = at, round, w.Work+budget
	w.combination.resize(len(at.variables))
	w.linked.resize(len(at.variables))
	w.cut.resize(len(at.x))
	family(w)
}

func (w *Workspace) hasBudget() bool { return w.Work < w.budget }

// combine adds a multiple of a row to the combination.
func (w *Workspace) combine(i int32, multiple float64) {
	row := &w.problem.Rows[i]
	for k, j := range row.Index {
		w.combination.add(j, multiple*row.Value[k])
	}
	w.combination.add(int32(len(w.x))+i, -multiple*w.activity(i).unit)
	w.Work += int64(10 + 3*len(row.Index))
}
