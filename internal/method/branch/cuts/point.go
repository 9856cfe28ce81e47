package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// point is an optimum to cut off. Its variables are the columns, and then the rows' activities, each
// in a unit of its own. That makes the activity of a row of integers an integer variable. The bounds are
// those of the whole tree, so that a cut holds everywhere.
type point struct {
	model          *plugin.Model
	rows           []*mip.Row // the model's, and then the LP's cuts
	rowOf          []int32    // the number here of each row of the LP
	x              []float64
	variables      []variable
	variableBounds []variableBound
}

type variable struct {
	value, lower, upper, unit float64
	// doubt is how far a point of the model may pass a bound, as the magnitude whose rounding that would be.
	doubt   float64
	integer bool
	// A continuous column's tightest variable bound on each side, or nil.
	variableBounds [2]*variableBound
	// capacity is its tightest variable upper bound that only grows with its integers, or nil.
	capacity *variableBound
}

// read takes a node's optimum.
func (p *point) read(n *plugin.Node) {
	m, columns := n.Model, len(n.X)
	if p.model == nil {
		p.model, p.variableBounds = m, findVariableBounds(m.Problem, m.Implications)
		p.variables = make([]variable, columns, columns+len(m.Rows))
		for i := range m.Rows {
			p.rows, p.variables = append(p.rows, &m.Rows[i]), append(p.variables, activityOf(m.Problem, &m.Rows[i]))
		}
	}
	p.x, p.rows, p.variables = n.X, p.rows[:len(m.Rows)], p.variables[:columns+len(m.Rows)]
	for j, value := range p.x {
		v := variable{value: value, lower: m.Lower[j], upper: m.Upper[j], unit: 1, integer: m.Integer[j]}
		if v.integer {
			v.lower, v.upper = n.Domain.Root[2*j], 0-n.Domain.Root[2*j+1]
			// The LP may not know these bounds.
			v.lower, v.upper = min(v.lower, math.Floor(value)), max(v.upper, math.Ceil(value))
		}
		p.variables[j] = v
	}
	p.rowOf = p.rowOf[:0]
	for i := range int32(n.FirstCut() + len(n.Cuts)) {
		own := n.OriginOf(i)
		if own == none {
			c := n.Cuts[int(i)-n.FirstCut()]
			own = int32(len(p.rows))
			p.rows, p.variables = append(p.rows, &c.Row), append(p.variables, activityOf(m.Problem, &c.Row))
			n.Spend(int64(10 * len(c.Index)))
		}
		v := p.activity(own)
		p.rowOf, v.value = append(p.rowOf, own), n.LP.Value(int32(columns)+i)/v.unit
	}
	for _, c := range m.Optional {
		v := p.activity(c.Origin)
		v.value = c.Activity(p.x) / v.unit
		n.Spend(int64(len(c.Index)))
	}
	p.chooseVariableBounds()
	n.Spend(int64(10*len(p.variables) + 5*len(p.variableBounds)))
}

func activityOf(p *mip.Problem, row *mip.Row) variable {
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
	v.lower, v.upper = row.Lower/v.unit, row.Upper/v.unit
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
func (p *point) activity(i int32) *variable { return &p.variables[len(p.x)+int(i)] }

// slack returns the distance from the nearer bound.
func (v *variable) slack() float64 { return max(0, min(v.value-v.lower, v.upper-v.value)) }

// tight is the slack up to which a variable is at its bound.
const tight = 1e-6
