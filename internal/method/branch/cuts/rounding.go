package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A cut comes from a combination of rows in three steps (Marchand and Wolsey, Aggregation and mixed integer
// rounding to solve MIPs). Each variable gives way to its distance from a bound, or from a variable bound.
// That leaves a mixed knapsack, which is rounded (mir.go) or covered (cover.go). And the distances give
// way to the columns again.

// knapsack is Σ a y − Σ |a| s ≤ side, with whole y from 0 to their ranges, and s ≥ 0.
type knapsack struct {
	integers, continuous []term
	side                 arith.Sum

	// The continuous terms' total at the point, and the square of their norm.
	give, giveNorm float64
	doubt          float64 // the total magnitude of all that has been added up
	best           inequality
	trial          inequality
	order          []int32
	numbers        []float64
}

// term is a coefficient times the distance of a variable from its bound on side 0 or 1.
type term struct {
	a, value, width float64
	variable        int32
	side            mip.Side
	linked          *variableBound // that stands in for the bound, or nil
}

// inequality is Σ a y − scale Σ |a| s ≤ side, over the integers of a knapsack as they were complemented then.
type inequality struct {
	integers              []term
	scale, side, efficacy float64
}

// complement measures an integer from its other bound.
func (t *term) complement(side *float64) {
	*side -= t.a * t.width
	t.a, t.value, t.side = -t.a, t.width-t.value, t.side^1
}

// round reports whether the combination times a sign has given a cut.
func (w *workspace) round(sign float64) (found bool) {
	if _, promising := w.substitute(sign, w.nearerBound); !promising {
		return false
	}
	for _, derive := range [...]func() int64{w.roundMixed, w.liftCover} {
		w.best.efficacy = plugin.LeastEfficacy
		w.work += derive()
		found = w.best.efficacy > plugin.LeastEfficacy && w.restore() || found
	}
	return found
}

// boundRule chooses the bound of a variable with the coefficient a.
type boundRule func(k int32, a float64) (side mip.Side, linked *variableBound)

// substitute makes the knapsack. It reports whether each variable has a bound for that, and whether
// some integer is then off its bound.
func (w *workspace) substitute(sign float64, choose boundRule) (bounded, promising bool) {
	w.integers, w.continuous, w.side, w.give, w.giveNorm = w.integers[:0], w.continuous[:0], arith.Sum{}, 0, 0
	w.linked.clear()
	w.doubt = 0
	w.work += int64(30 + 15*len(w.combination.index))
	for _, k := range w.combination.index {
		switch a, v := sign*w.settle(&w.combination, k, &w.side), &w.variables[k]; {
		case a == 0:
		case v.lower == v.upper:
			w.side.Add(-a * v.lower)
		case v.integer:
			w.linked.add(k, a)
		case !w.substituteContinuous(k, a, choose):
			return false, false
		}
	}
	for _, k := range w.linked.index {
		a, v := w.settle(&w.linked, k, &w.side), &w.variables[k]
		t := term{variable: k, width: v.upper - v.lower}
		t.side, _ = choose(k, a)
		bound := v.bound(t.side)
		if a == 0 {
			continue
		} else if bound <= -accuracy.Far {
			return false, false
		}
		t.a, t.value = t.side.Sign()*a, max(0, t.side.Sign()*v.value-bound)
		w.side.Add(-t.a * bound)
		w.integers, promising = append(w.integers, t), promising || t.value > tight
	}
	return true, promising
}

// settle returns a variable's coefficient. It adds to the doubt the terms that it was rounded among, and
// moves the side by what is left of one that has cancelled.
func (w *workspace) settle(sums *accumulator, k int32, side *arith.Sum) float64 {
	const nearby = 10 // times its value, for a variable without a bound
	v, sum, a := &w.variables[k], sums.sums[k], sums.at(k)
	reach := max(-v.lower, v.upper)
	if reach >= mip.Huge {
		reach = nearby * (1 + math.Abs(v.value))
	}
	side.Value, w.doubt = side.Value+math.Abs(sum.Value-a)*reach, w.doubt+sum.Size*(reach+v.doubt)
	return a
}

// nearerBound is the usual rule. Of two bounds that are as near, it takes the one that lets the term be dropped.
func (w *workspace) nearerBound(k int32, a float64) (side mip.Side, linked *variableBound) {
	v := &w.variables[k]
	if v.integer {
		if v.upper-v.value < v.value-v.lower {
			side = 1
		}
		return side, nil
	}
	distance := w.distance(v, 0)
	if above := w.distance(v, 1); above < distance-tight || above <= distance+tight && a < 0 {
		side, distance = 1, above
	}
	// Where its own bound is as near and the term stays, neither is always better, so the rounds take turns.
	if own := side.Sign()*v.value - v.bound(side); side.Sign()*a > 0 || own > distance+tight || w.turn%2 == 1 {
		linked = v.variableBounds[side]
	}
	return side, linked
}

func (w *workspace) substituteContinuous(k int32, a float64, choose boundRule) (bounded bool) {
	v, t := &w.variables[k], term{variable: k}
	t.side, t.linked = choose(k, a)
	t.a = t.side.Sign() * a
	bound := v.bound(t.side)
	if l := t.linked; l != nil {
		bound = l.at(w.x)
		w.side.Add(-t.a * l.constant)
		w.linked.addAll(t.a, l.by, l.slope)
	} else if bound <= -mip.Huge {
		return false
	} else {
		w.side.Add(-t.a * bound)
	}
	t.value = max(0, t.side.Sign()*v.value-bound)
	if t.a < 0 {
		const atBound = 1e-3 // the weight in the norm of a term that is 0 at the point
		square := t.a * t.a
		if t.value <= tight {
			square *= atBound
		}
		w.continuous, w.give, w.giveNorm = append(w.continuous, t), w.give-t.a*t.value, w.giveNorm+square
	}
	return true
}

// offerTrial keeps the trial if it is the best so far.
func (k *knapsack) offerTrial() {
	t := &k.trial
	violation, norm := -t.side-t.scale*k.give, t.scale*t.scale*k.giveNorm
	for _, y := range t.integers {
		if y.value > tight {
			violation, norm = violation+y.a*y.value, norm+y.a*y.a
		}
	}
	if t.efficacy = violation / math.Sqrt(norm); t.efficacy > k.best.efficacy {
		k.best, k.trial = k.trial, k.best
	}
}

// restore writes the best inequality in the columns, and reports whether it is kept.
func (w *workspace) restore() bool {
	w.cut.clear()
	// Rounding has amplified the knapsack's errors by the scale.
	side := arith.Sum{Value: w.best.side, Size: math.Abs(w.best.side) + max(1, w.best.scale)*(w.side.Size+w.doubt)}
	add := func(t term, a float64) {
		v := &w.variables[t.variable]
		if l := t.linked; l != nil {
			side.Add(a * l.constant)
			w.cut.addAll(-a, l.by, l.slope)
		} else {
			side.Add(a * v.bound(t.side))
		}
		a *= t.side.Sign()
		if int(t.variable) < len(w.x) {
			w.cut.add(t.variable, a)
			return
		}
		row := w.rows[int(t.variable)-len(w.x)]
		w.cut.addAll(a/v.unit, row.Index, row.Value)
		w.work += int64(3 * len(row.Index))
	}
	for _, t := range w.best.integers {
		if t.a != 0 {
			add(t, t.a)
		}
	}
	for _, t := range w.continuous {
		add(t, w.best.scale*t.a)
	}
	return w.finish(side)
}
