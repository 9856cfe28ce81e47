package nl

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Ordered sets come as two suffixes of the columns. Those with one value of sosno make a set, of
// type 1 if that is positive and of type 2 if it is negative. ref has their weights.

func (p *parser) readSuffix() {
	const isReal, whose = 4, 3 // bits of its kind; the columns' is 0
	kind, n := p.count(), p.count()
	name := p.name()
	if n > 0 && name == "sos" {
		p.unsupported("AMPL's own sets for piecewise-linear terms")
	}
	kept := map[int]float64{}
	p.each(n, func() {
		p.record()
		k, value := p.count(), 0.0
		if kind&isReal != 0 {
			value = p.number().Value
		} else {
			value = p.whole(4).Value
		}
		if kind&whose == 0 && (name == "sosno" || name == "ref") && value != 0 && !math.IsNaN(value) {
			kept[k] = value
			p.err = cmp.Or(p.err, p.text.Count(len(kept), "members of sets"))
		}
	})
	if kind&whose == 0 && name == "sosno" {
		p.setOf = kept
	} else if kind&whose == 0 && name == "ref" {
		p.weights = kept
	}
}

func (p *parser) sets() (sets []lp.Set) {
	place := map[float64]int{}
	for _, j := range slices.Sorted(maps.Keys(p.setOf)) {
		number := p.setOf[j]
		k, found := place[number]
		if !found {
			k, place[number] = len(sets), len(sets)
			sets = append(sets, lp.Set{Name: fmt.Sprint("sos", number), Type: 1})
		}
		if number < 0 {
			sets[k].Type = 2
		}
		sets[k].Members = append(sets[k].Members, lp.Var(j).Times(p.weights[j]))
	}
	return sets
}
