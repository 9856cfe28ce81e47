package cuts

import (
	"slices"
)

// paths follows a chain of balance rows, as of a stock from period to period (Van Roy and Wolsey, Valid
// inequalities and separation for uncapacitated fixed charge networks). The sum of its first k rows says that
// the continuous terms S meet a demand b[k], unless one of some integers, whose sum is Y[k], is off its
// bound. While the demands grow, mixing those gives (Günlük and Pochet)
//
//	S + Σ (b[k] − b[k−1]) Y[k] ≥ b[last]
//
// In lot sizing, these are the (l, S) inequalities.
func paths(w *workspace) {
	for k := 0; k < len(w.model.Rows) && w.hasBudget(); k++ {
		if i := w.rotated(k, len(w.model.Rows)); w.activity(i).slack() <= tight && !w.activity(i).integer {
			w.followPath(i, 1)
			w.followPath(i, -1)
		}
	}
}

// mixture is such an inequality, with its terms as in a knapsack.
type mixture struct {
	integers, continuous []term
	demand, doubt        float64
}

func (w *workspace) followPath(i int32, sign float64) {
	const mostRows = 16
	m := &w.mixture
	*m = mixture{integers: m.integers[:0], continuous: m.continuous[:0]}
	w.combination.clear()
	path, best := make([]int32, 0, mostRows), 0.0
	// The next row cancels a column that the knapsack would drop, and so lose.
	drops := func(j int32, a float64) bool { return !w.variables[j].integer && sign*a > 0 }
	for multiple := 1 / w.activity(i).unit; i != none && len(path) < mostRows; i, multiple = w.nextRow(path, drops) {
		w.combine(i, multiple)
		path = append(path, i)
		if bounded, _ := w.substitute(sign, w.nearerBound); !bounded || -w.side.Value < m.demand-tight {
			return
		}
		w.work += m.add(&w.knapsack)
		if violation := m.violation(); len(path) > 1 && violation > best+tight {
			best, w.continuous, w.doubt = violation, append(w.continuous[:0], m.continuous...), m.doubt
			w.best.integers, w.best.side, w.best.scale = append(w.best.integers[:0], m.integers...), -m.demand, 1
			w.restore()
		}
	}
}

// add mixes in a knapsack whose demand is not less than the last, and returns its work.
func (m *mixture) add(k *knapsack) (work int64) {
	step := -k.side.Value - m.demand
	if step <= tight {
		return 0
	}
	find := func(terms *[]term, t term) *term {
		work += int64(len(*terms))
		at := slices.IndexFunc(*terms, func(u term) bool {
			return u.variable == t.variable && u.side == t.side && u.linked == t.linked
		})
		if at < 0 {
			t.a, at = 0, len(*terms)
			*terms = append(*terms, t)
		}
		return &(*terms)[at]
	}
	for _, t := range k.integers {
		if t.a < 0 {
			find(&m.integers, t).a -= step
		}
	}
	for _, t := range k.continuous {
		mixed := find(&m.continuous, t)
		mixed.a = min(mixed.a, t.a)
	}
	m.demand, m.doubt = -k.side.Value, m.doubt+k.doubt+k.side.Size
	return work
}

func (m *mixture) violation() float64 {
	violation := m.demand
	for _, terms := range [...][]term{m.integers, m.continuous} {
		for _, t := range terms {
			violation += t.a * t.value
		}
	}
	return violation
}
