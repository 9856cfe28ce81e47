package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// variableBound is a bound of a continuous column: its side's variable is at least
// constant + slope · x[by], where that column is integer.
type variableBound struct {
	side            mip.Side
	by              int32
	constant, slope float64
}

func (l *variableBound) at(x []float64) float64 { return l.constant + l.slope*x[l.by] }

// findVariableBounds takes the rows of two entries, and then the implications.
func findVariableBounds(p *mip.Problem, implications []mip.Implication) (variableBounds []variableBound) {
	type pair struct {
		side mip.Side
		by   int32
	}
	inRow := map[pair]float64{} // the most that a row says
	for _, row := range p.Rows {
		if len(row.Index) != 2 || p.Integer[row.Index[0]] == p.Integer[row.Index[1]] {
			continue
		}
		own := 0
		if p.Integer[row.Index[0]] {
			own = 1
		}
		a, by := row.Value[own], row.Index[1-own]
		for k, side := range [...]float64{row.Lower, -row.Upper} {
			if sign := float64(1 - 2*k); arith.Finite(side) {
				slope := -sign * row.Value[1-own] / math.Abs(a)
				l := variableBound{mip.SideOf(row.Index[own], sign*a), by, (side - row.Doubt) / math.Abs(a), slope}
				variableBounds, inRow[pair{l.side, by}] = append(variableBounds, l), l.constant+max(0, l.slope)
			}
		}
	}
	for _, m := range implications {
		if p.Integer[m.Then.Side.Column()] {
			continue
		}
		l, useful := impliedVariableBound(p, m)
		if most, found := inRow[pair{l.side, l.by}]; useful && (!found || m.Then.Value > most+tight) {
			variableBounds = append(variableBounds, l)
		}
	}
	return variableBounds
}

// impliedVariableBound interpolates between a side's own bound and the implied one.
func impliedVariableBound(p *mip.Problem, m mip.Implication) (_ variableBound, useful bool) {
	j := m.Then.Side.Column()
	own := [...]float64{p.Lower[j], -p.Upper[j]}[m.Then.Side&1]
	gain := min(m.Then.Value, [...]float64{p.Upper[j], -p.Lower[j]}[m.Then.Side&1]) - own
	l := variableBound{m.Then.Side, m.If.Column(), own + gain*float64(m.If&1), gain * m.If.Sign()}
	return l, gain > tight && own > -mip.Huge
}

// chooseVariableBounds gives each side the variable bound that is tightest at the point, if that is as tight as its own
// bound.
func (p *point) chooseVariableBounds() {
	for k := range p.variableBounds {
		l := &p.variableBounds[k]
		v := &p.variables[l.side.Column()]
		if by := &p.variables[l.by]; by.lower == by.upper {
			continue
		}
		best := &v.variableBounds[l.side&1]
		if bound := l.at(p.x); bound >= v.bound(l.side&1)-tight && (*best == nil || bound > (*best).at(p.x)+tight) {
			*best = l
		}
	}
}

// bound returns the least value of the variable, for side 0, or of its negation.
func (v *variable) bound(side mip.Side) float64 {
	if side == 0 {
		return v.lower
	}
	return -v.upper
}

// distance returns how far a variable is from its bound on side 0 or 1, or from its variable bound there.
func (p *point) distance(v *variable, side mip.Side) float64 {
	bound := v.bound(side)
	if l := v.variableBounds[side]; l != nil {
		bound = l.at(p.x)
	} else if bound <= -mip.Huge {
		return math.Inf(1)
	}
	return max(0, side.Sign()*v.value-bound)
}

// impliedBounds separates the variable bounds that probing has found (Savelsbergh).
func impliedBounds(w *workspace) {
	for _, m := range w.model.Implications {
		if m.Then.Value <= m.Then.Side.Sign()*w.x[m.Then.Side.Column()] || m.If.Truth(w.x) < tight {
			continue
		}
		l, useful := impliedVariableBound(w.model.Problem, m)
		if useful && l.at(w.x) > l.side.Sign()*w.x[l.side.Column()]+tight {
			w.cut.clear()
			w.cut.add(l.side.Column(), -l.side.Sign())
			w.cut.add(l.by, l.slope)
			w.finish(arith.Term(-l.constant))
		}
	}
	w.work += int64(3 * len(w.model.Implications))
}
