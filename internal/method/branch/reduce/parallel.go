package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Lines that are multiples of each other are found by a hash that does not depend on the order of
// their entries, and then compared.

func mix(index int32, value float64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := (uint64(index)<<32 | uint64(math.Float32bits(float32(value)))) * odd
	return (h ^ h>>29) * odd
}

// leading returns the entry of a row's first column.
func (p *presolver) leading(r *row) (first entry) {
	for _, e := range p.in(&r.line) {
		if first.value == 0 || e.column < first.column {
			first = e
		}
	}
	return first
}

// mergeParallelRows gives one row the sides of its multiples.
func (p *presolver) mergeParallelRows() {
	seen := make(map[uint64]int32, len(p.rows))
	for i := range int32(len(p.rows)) {
		r := &p.rows[i]
		if r.length < 2 || p.infeasible {
			continue
		}
		p.tidy(&r.line)
		hash, first := uint64(0), p.leading(r)
		for _, e := range p.in(&r.line) {
			hash += mix(e.column, e.value/first.value)
		}
		if kept, found := seen[hash]; found {
			p.mergeRow(kept, i, p.leading(&p.rows[kept]).value, first.value)
		} else {
			seen[hash] = i
		}
	}
}

// areProportional reports whether a/b is c/d, but for the rounding of the four.
func areProportional(a, b, c, d float64) bool {
	var difference arith.LongSum
	difference.AddProduct(a, d)
	difference.AddProduct(-b, c)
	rounding := func(u, v float64) float64 {
		return arith.Datum(u).Error*math.Abs(v) + arith.Datum(v).Error*math.Abs(u)
	}
	return math.Abs(difference.Value()) <= rounding(a, d)+rounding(b, c)
}

// mergeRow drops row i if a multiple of it is the kept one. It takes the leading entries of the two.
func (p *presolver) mergeRow(kept, i int32, keptLead, lead float64) {
	into, r := &p.rows[kept], &p.rows[i]
	for k, e := range p.in(&into.line) {
		p.placeOf[e.column] = k + 1
	}
	same := into.length == r.length
	for _, e := range p.in(&r.line) {
		k := p.placeOf[e.column]
		same = same && k > 0 && areProportional(p.entries[k-1].value, e.value, keptLead, lead)
	}
	for _, e := range p.in(&into.line) {
		p.placeOf[e.column] = 0
	}
	multiple := arith.Datum(keptLead).Over(arith.Datum(lead))
	a, b := multiple.Times(arith.Datum(r.lower)), multiple.Times(arith.Datum(r.upper))
	lower, upper := max(into.lower, min(a.Value, b.Value)), min(into.upper, max(a.Value, b.Value))
	doubt := max(into.Doubt, math.Abs(multiple.Value)*r.Doubt+max(a.Error, b.Error))
	if apart := math.Abs(upper - lower); apart <= doubt {
		lower, doubt = upper, doubt+apart
	}
	if same && lower <= upper { // whether crossed sides are a fault depends on each row's leeway
		into.Drift = mip.Drift{Doubt: doubt, Bulk: into.Bulk + math.Abs(multiple.Value)*r.Bulk}
		p.setSides(kept, lower, upper)
		p.dropRow(i)
	}
}

// fixDominatedColumns looks at columns with the same entries. The cheapest can take over what another
// has above its lower bound, if it has no upper bound, or if a row allows only one of the two.
func (p *presolver) fixDominatedColumns() {
	cheapest, known := make(map[uint64]int32, len(p.columns)), map[mip.Side]reach{}
	var dominated []int32
	for j := range int32(len(p.columns)) {
		c := &p.columns[j]
		if c.gone || c.held || c.length == 0 || p.infeasible || !p.dual {
			continue
		}
		p.tidy(&c.line)
		hash := uint64(0)
		for _, e := range p.in(&c.line) {
			hash += mix(e.row, e.value)
		}
		better, found := cheapest[hash]
		worse := j
		if !found || c.cost < p.columns[better].cost {
			better, worse = j, better
		}
		if cheapest[hash] = better; found && p.dominates(better, worse, known) {
			dominated = append(dominated, worse)
		}
	}
	for _, j := range dominated { // only now, so that the known reaches have stayed true
		p.fixByChoice(j, p.columns[j].lower)
	}
}

func (p *presolver) dominates(better, worse int32, known map[mip.Side]reach) bool {
	b, w := &p.columns[better], &p.columns[worse]
	if b.integer && !w.integer || w.lower < -accuracy.Far {
		return false
	}
	byRow := func(k, l int32) int { return cmp.Compare(p.entries[k].row, p.entries[l].row) }
	slices.SortFunc(b.list, byRow)
	slices.SortFunc(w.list, byRow)
	if !slices.EqualFunc(b.list, w.list, func(k, l int32) bool {
		return byRow(k, l) == 0 && p.entries[k].value == p.entries[l].value
	}) {
		return false
	}
	if math.IsInf(b.upper, 1) {
		return true
	}
	if !b.isBinary() || !w.isBinary() {
		return false
	}
	for _, e := range p.in(&b.line) {
		r, sign := &p.rows[e.row], math.Copysign(1, e.value)
		key := mip.SideOf(e.row, sign)
		least, found := known[key]
		if !found {
			least = p.reachOf(r, sign)
			known[key] = least
		}
		leeway, both := mip.NewLeeway(r.Drift, int(r.length), false), 2*math.Abs(e.value)
		if least.infinite == 0 && least.Value+both > r.side(sign)+leeway.At(least.size+both+math.Abs(r.side(sign))) {
			return true
		}
	}
	return false
}
