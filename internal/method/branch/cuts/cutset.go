package cuts

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// The flows f into a set of nodes must meet its demand b, and each has a capacity Σ c y. Take a divisor d, with
// n = ⌈b/d⌉ and r = b − (n − 1) d. Rounding then gives the cut-set inequality (Atamtürk, On capacitated network design
// cut-set polyhedra; Ortega and Wolsey, A branch-and-cut algorithm for the single-commodity, uncapacitated,
// fixed-charge network flow problem)
//
//	Σ min(f, Σ φ(c) y) ≥ r n,  with  φ(c) = min(r n, r ⌊c/d⌋ + min(r, c mod d))
//
// A set grows from each node with a demand, along the arc that adds most to that left side.

// nodeSet is the sum of some nodes' rows, as Σ a (x − lower) ≥ demand.
type nodeSet struct {
	rows      []int32
	multiples []float64
	sums      accumulator
	active    []int32 // the columns that have not cancelled, and are off their lower bounds
	demand    float64
	seen      map[uint64]bool // the sets that have given a cut in this round
	divisors  []float64
}

// cutSet is such an inequality.
type cutSet struct{ divisor, remainder, side float64 }

func newCutSet(demand, divisor float64) cutSet {
	count := math.Ceil(demand/divisor - tight)
	remainder := demand - (count-1)*divisor
	return cutSet{divisor, remainder, remainder * count}
}

func (c cutSet) rounded(capacity float64) float64 {
	whole := math.Floor(capacity / c.divisor)
	return min(c.side, c.remainder*whole+min(c.remainder, capacity-whole*c.divisor))
}

func cutSets(w *workspace) {
	if w.network == nil {
		w.network = findNetwork(&w.point)
		w.network.set.sums.resize(len(w.x))
		w.work += 10 * w.model.Entries()
	}
	n := w.network
	n.set.seen = map[uint64]bool{}
	for k := 0; k < len(n.nodes) && w.hasBudget(); k++ {
		i := n.nodes[w.rotated(k, len(n.nodes))]
		w.growSet(i, 1)
		w.growSet(i, -1)
	}
}

// growSet makes the cut of the most violated set on its way. It stops soon after that, since a small set gives a
// sparse cut.
func (w *workspace) growSet(i int32, multiple float64) {
	const mostNodes, patience, leastViolation = 200, 10, 0.01
	s := &w.network.set
	s.sums.clear()
	s.rows, s.multiples, s.active, s.demand = s.rows[:0], s.multiples[:0], s.active[:0], 0
	if !(w.demandOf(i, multiple) > tight) {
		return
	}
	var best cutSet
	size, most := 0, leastViolation
	for i != none && len(s.rows) < mostNodes && (size == 0 || len(s.rows) < size+patience) {
		w.addNode(i, multiple)
		c, violation := w.rateSet()
		if violation > most {
			best, size, most = c, len(s.rows), violation
		}
		i, multiple = w.nextNode(c)
	}
	key := uint64(0)
	for k, i := range s.rows[:size] {
		const odd = 0x9e3779b97f4a7c15
		mixed := uint64(mip.SideOf(i+1, s.multiples[k])) * odd
		key += (mixed ^ mixed>>32) * odd
	}
	if size > 0 && !s.seen[key] {
		s.seen[key] = true
		w.cutAround(size, best)
	}
}

// floorOf returns the bound from which a column's flow is measured.
func (w *workspace) floorOf(j int32) float64 {
	if lower := w.variables[j].lower; lower > -mip.Huge {
		return lower
	}
	return 0
}

// demandOf returns what a multiple of a node's row adds to the demand. That is −∞ if the row has no side for it.
func (w *workspace) demandOf(i int32, multiple float64) float64 {
	row := w.rows[i]
	demand := min(multiple*row.Lower, multiple*row.Upper)
	for k, j := range row.Index {
		demand -= multiple * row.Value[k] * w.floorOf(j)
	}
	w.work += int64(3 * len(row.Index))
	return demand
}

func (w *workspace) addNode(i int32, multiple float64) {
	s, row := &w.network.set, w.rows[i]
	s.rows, s.multiples, s.demand = append(s.rows, i), append(s.multiples, multiple), s.demand+w.demandOf(i, multiple)
	for k, j := range row.Index {
		if v := &w.variables[j]; !s.sums.has(j) && v.value > v.lower+tight {
			s.active = append(s.active, j)
		}
		s.sums.add(j, multiple*row.Value[k])
	}
	s.active = slices.DeleteFunc(s.active, func(j int32) bool { return s.sums.at(j) == 0 })
	w.work += int64(6*len(row.Index) + 3*len(s.active))
}

// givenFlow returns how much of a column's flow needs no capacity to be bought, if it uses all of that.
func (w *workspace) givenFlow(j int32) float64 {
	v := &w.variables[j]
	free := v.upper
	if l := w.variables[j].capacity; l != nil {
		free = -l.constant
		for k, by := range l.by {
			free -= l.slope[k] * w.floorOf(by)
		}
	}
	if v.integer || free-v.value > v.value-v.lower {
		return 0
	}
	return free - w.floorOf(j)
}

// supply returns what an inflow with the coefficient a adds to the left side, and whether that is by its capacity.
func (w *workspace) supply(c cutSet, j int32, a float64) (supply float64, byCapacity bool) {
	v, given := &w.variables[j], w.givenFlow(j)
	if v.integer {
		return c.rounded(a) * (v.value - v.lower), false
	}
	l := w.variables[j].capacity
	for k := 0; l != nil && k < len(l.by); k++ {
		if bought := w.x[l.by[k]] - w.floorOf(l.by[k]); bought > tight {
			supply += c.rounded(-a*l.slope[k]) * bought
		}
	}
	if flow := a * (v.value - v.lower); given == 0 && (l == nil || flow < supply-tight) {
		return flow, false
	}
	return supply, true
}

// rateSet returns the set's most violated inequality, with its violation in units of the remainder.
func (w *workspace) rateSet() (best cutSet, violation float64) {
	const mostDivisors = 4
	s := &w.network.set
	demand := s.demand
	for _, j := range s.active {
		demand -= max(0, s.sums.at(j)) * w.givenFlow(j)
	}
	if demand <= tight {
		return newCutSet(s.demand, 2*s.demand), 0
	}
	s.divisors = append(s.divisors[:0], 2*demand) // which stands for any that is larger
	for _, j := range s.active {
		l, a := w.variables[j].capacity, s.sums.at(j)
		for k := 0; a > 0 && l != nil && k < len(l.by) && len(s.divisors) < mostDivisors; k++ {
			d := -a * l.slope[k]
			if d > tight && d < demand && mip.IsFractional(w.x[l.by[k]]) && !slices.Contains(s.divisors, d) {
				s.divisors = append(s.divisors, d)
			}
		}
	}
	violation = math.Inf(-1)
	for _, d := range s.divisors {
		c, total := newCutSet(demand, d), 0.0
		for _, j := range s.active {
			if a := s.sums.at(j); a > 0 {
				supply, _ := w.supply(c, j, a)
				total += supply
			}
		}
		if by := (c.side - total) / c.remainder; !(by <= violation) && c.remainder < (1-leastFraction)*d {
			best, violation = c, by
		}
	}
	w.work += int64(20 * (1 + len(s.divisors)) * len(s.active))
	return best, violation
}

// nextNode returns the node at the other end of the heaviest arc that leaves a demand, with its multiple, or none.
// Chance varies the weights, so that the rounds meet other sets.
func (w *workspace) nextNode(c cutSet) (row int32, multiple float64) {
	const outflowShare, chance = 0.3, 0.5
	s, heaviest := &w.network.set, 0.0
	row = none
	for _, j := range s.active {
		a, v := s.sums.at(j), &w.variables[j]
		weight := outflowShare * min(c.remainder, -a*(v.value-v.lower))
		if a > 0 {
			weight, _ = w.supply(c, j, a)
		}
		if weight *= 1 + chance*w.node.Random.Float64(); weight <= heaviest {
			continue
		}
		for _, e := range w.network.ends[j] {
			if e.value != 0 && !slices.Contains(s.rows, e.row) && s.demand+w.demandOf(e.row, -a/e.value) > tight {
				row, multiple, heaviest = e.row, -a/e.value, weight
			}
		}
	}
	w.work += int64(30*len(s.active) + 2*len(s.rows))
	return row, multiple
}

// cutAround derives the inequality of the set's first nodes anew, from the sum of their rows.
func (w *workspace) cutAround(size int, c cutSet) {
	s := &w.network.set
	w.combination.clear()
	for k, i := range s.rows[:size] {
		w.combine(i, s.multiples[k])
	}
	choose := func(k int32, a float64) (side mip.Side, linked *variableBound) {
		switch v := &w.variables[k]; {
		case v.integer:
		case int(k) >= len(w.x), !arith.Finite(v.lower):
			return mip.SideOf(0, a), nil
		case a < 0:
			if _, byCapacity := w.supply(c, k, -a); byCapacity {
				return 1, v.capacity
			}
		}
		return 0, nil
	}
	if bounded, _ := w.substitute(-1, choose); bounded && w.efficacyOf(c.divisor) != 0 {
		w.best.efficacy = math.Inf(-1) // since the last step, which lowers each large coefficient, is still to come
		w.offerRounded(c.divisor)
		if w.best.efficacy > math.Inf(-1) {
			w.restore()
		}
	}
}
