package simplex

import (
	"math"
	"math/bits"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// partition loads a point and makes it exactly complementary. It returns the
// variables that stay off their bounds, furthest first.
func (s *Solver) partition(from Start) (inside []int32) {
	cols := len(from.Value)
	clear(s.x[cols:])
	for j, x := range from.Value {
		s.x[j] = x / s.scale[j]
		index, value := s.a.Column(j)
		csc.AddScaled(s.x[cols:], s.x[j], index, value)
	}
	if from.Face.Value != nil {
		s.complement(from.Face)
	}
	return s.complement(from.Point)
}

// complement loads a point's multipliers. Of each variable's distance from its bound and its
// reduced cost, the smaller then becomes 0.
func (s *Solver) complement(p lp.Point) (inside []int32) {
	cols := len(p.ReducedCost)
	for j, z := range p.ReducedCost {
		s.d[j] = z * s.scale[j] / s.costScale
	}
	for i, y := range p.Dual {
		s.d[cols+i] = y * s.scale[cols+i] / s.costScale
	}
	balance := s.balance()
	distance := s.scratch()
	inside = workspace.Room[int32](s.space, len(s.x))
	defer workspace.Free(s.space, inside)
	for j := range int32(len(s.x)) {
		s.x[j] = min(max(s.x[j], s.lower[j]), s.upper[j])
		bound := s.restingPlace(j)
		distance[j] = math.Abs(s.x[j] - bound)
		if math.IsInf(s.lower[j], 0) && math.IsInf(s.upper[j], 0) {
			distance[j] = math.Inf(1)
		}
		if distance[j] > max(balance*math.Abs(s.d[j]), noise) {
			s.d[j], inside = 0, append(inside, j)
			continue
		}
		s.x[j] = bound
		if s.wrongSign(j) > 0 {
			s.d[j] = 0
		}
	}
	return furthestFirst(s.space, inside, distance)
}

// firstCandidates returns the candidates for the first basis, given the variables that are off their bounds.
// With many more than there are rows, the factorisation would update them all in vain. With fewer, those
// that have no reduced cost follow, each of which may spare a dual push. But if most of those are surplus, they
// would only crowd out the others.
func (s *Solver) firstCandidates(inside []int32) []int32 {
	most := s.a.Rows + s.a.Rows/2
	if len(inside) > most {
		return s.distinct(inside, most)
	}
	all := inside
	for j := int32(len(s.x) - 1); j >= 0; j-- {
		if s.d[j] == 0 && s.lower[j] < s.upper[j] && (s.x[j] == s.lower[j] || s.x[j] == s.upper[j]) {
			all = append(all, j)
		}
	}
	if surplus := len(all) - s.a.Rows; 2*surplus > len(all)-len(inside) {
		return inside
	}
	return all
}

// distinct returns the first so many variables that do not repeat an earlier one's column.
func (s *Solver) distinct(variables []int32, most int) []int32 {
	const multiplier = 0x9e3779b97f4a7c15 // the golden ratio's digits, which spread a hash well
	seen, kept := make(map[uint64]bool, most), variables[:0]
	for _, j := range variables {
		var hash uint64
		rows, values := s.a.Column(int(j))
		for p, i := range rows {
			high, low := bits.Mul64(math.Float64bits(values[p])^uint64(i), multiplier+uint64(i))
			hash += high ^ low
		}
		if !seen[hash] {
			seen[hash], kept = true, append(kept, j)
		}
		if len(kept) == most {
			break
		}
	}
	return kept
}

// furthestFirst sorts by the distances' powers of two, which takes one pass.
func furthestFirst(space *workspace.Space, variables []int32, distance []float64) []int32 {
	const mantissaBits, bias, farthest = 52, 1023, 64
	rank := func(j int32) int {
		exponent := int(math.Float64bits(distance[j])>>mantissaBits) - bias
		return farthest - min(max(exponent, -farthest), farthest)
	}
	var next [2*farthest + 2]int
	for _, j := range variables {
		next[rank(j)+1]++
	}
	for r := range len(next) - 1 {
		next[r+1] += next[r]
	}
	sorted := workspace.Unset[int32](space, len(distance))[:len(variables)] // with room for more candidates
	for _, j := range variables {
		sorted[next[rank(j)]] = j
		next[rank(j)]++
	}
	return sorted
}

// balance returns the ratio of a typical distance from a bound to a typical
// reduced cost, among the variables where each is the larger.
func (s *Solver) balance() float64 {
	var exponents, counts [2]float64
	for j, x := range s.x {
		distance, d := min(x-s.lower[j], s.upper[j]-x), math.Abs(s.d[j])
		side, larger := 0, distance
		if d > distance {
			side, larger = 1, d
		}
		if larger > s.options.Tolerance.ClearShare() && !math.IsInf(larger, 0) {
			_, exponent := math.Frexp(larger)
			exponents[side] += float64(exponent)
			counts[side]++
		}
	}
	return math.Exp2(exponents[0]/max(1, counts[0]) - exponents[1]/max(1, counts[1]))
}
