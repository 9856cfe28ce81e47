package cuts

import (
	"math"
	"slices"
)

// Mixed integer rounding (Nemhauser and Wolsey). With f the fraction of each number, the knapsack implies
//
//	Σ (⌊a⌋ + max(0, f(a) − f(side)) / (1 − f(side))) y − Σ |a| s / (1 − f(side)) ≤ ⌊side⌋
//
// Marchand and Wolsey first divide it by the coefficient of some y that is off its bounds, or by a half,
// a quarter or an eighth of that, and measure some y from their other bounds.

const (
	// A side that is nearer than leastFraction to a whole number gives a weak or an inexact cut.
	leastFraction = 0.01
	// largestSide leaves enough digits for the side's fraction.
	largestSide = 1e7
)

// rounded returns a coefficient of the cut. It measures from the whole number above, so that a small negative
// coefficient keeps its digits: its column may have a range of millions.
func rounded(a, stretch float64) float64 {
	above := math.Ceil(a)
	if below := (above - a) * stretch; below < 1 {
		return above - below
	}
	return above - 1
}

// efficacyOf returns the efficacy of the knapsack's cut for a divisor, among the variables that are off their bounds.
func (k *knapsack) efficacyOf(divisor float64) float64 {
	factor := 1 / divisor
	whole := math.Floor(k.side.Value * factor)
	fraction := k.side.Value*factor - whole
	if fraction < leastFraction || fraction > 1-leastFraction || k.side.Size*factor > largestSide {
		return 0
	}
	stretch := 1 / (1 - fraction)
	violation, norm := -whole-k.give*factor*stretch, k.giveNorm*factor*stretch*factor*stretch
	for n := range k.integers {
		if y := &k.integers[n]; y.value > tight {
			a := rounded(y.a*factor, stretch)
			violation, norm = violation+a*y.value, norm+a*a
		}
	}
	return violation / math.Sqrt(norm)
}

// roundMixed offers the best such cut, and returns its work.
func (k *knapsack) roundMixed() (work int64) {
	const mostDivisors, mostComplemented = 12, 12
	k.numbers, k.order = append(k.numbers[:0], 1), k.order[:0] // the divisors, and the terms to complement
	largest := 0.0
	for n, y := range k.integers {
		a := math.Abs(y.a)
		if largest = max(largest, a); y.value <= tight {
			continue
		}
		if y.width < largestSide && len(k.order) < mostComplemented {
			k.order = append(k.order, int32(n))
		}
		isSame := func(d float64) bool { return math.Abs(d-a) < tight*a }
		if len(k.numbers) < mostDivisors && !slices.ContainsFunc(k.numbers, isSame) {
			k.numbers = append(k.numbers, a)
		}
	}
	k.numbers = append(k.numbers, 2*largest)
	divisor, best := 0.0, 0.0
	try := func(d float64) (better bool) {
		work += int64(20 + 4*len(k.integers))
		efficacy := k.efficacyOf(d)
		if better = efficacy > best+tight*best; better {
			divisor, best = d, efficacy
		}
		return better
	}
	for _, d := range k.numbers {
		try(d)
	}
	if best == 0 {
		return work
	}
	for _, d := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	for _, n := range k.order {
		y, before, side := &k.integers[n], k.integers[n], k.side
		y.complement(&k.side.Value)
		if k.side.Size += math.Abs(y.a) * y.width; !try(divisor) {
			*y, k.side = before, side
		}
	}
	k.offerRounded(divisor)
	return work
}

func (k *knapsack) offerRounded(divisor float64) {
	t, factor := &k.trial, 1/divisor
	t.side = math.Floor(k.side.Value * factor)
	fraction := k.side.Value*factor - t.side
	t.integers, t.scale = append(t.integers[:0], k.integers...), factor/(1-fraction)
	for n := range t.integers {
		t.integers[n].a = rounded(t.integers[n].a*factor, 1/(1-fraction))
	}
	k.offerTrial()
}
