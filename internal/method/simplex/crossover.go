package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

const (
	// startPivot is the least pivot of the first basis. A column that is nearer
	// than this to the span of the others is better pushed in or out afterwards.
	startPivot = 1e-3
	// pushPivot is the least pivot of a push. A smaller one is left to the clean-up.
	pushPivot = 1e-6
)

// crossOver turns an optimal interior point into an optimal basis by Megiddo's
// method. It guesses a basis from the variables that are off their bounds. Dual
// pushes then bring each basic reduced cost to 0, and primal pushes each
// nonbasic variable to a bound, and neither changes the objective.
func (s *Solver) crossOver(from Start) error {
	candidates, least := s.partition(from.Point), startPivot
	if from.States != nil {
		candidates, least = basicIn(from.States), loadPivot
	}
	if err := s.factor(candidates, least); err != nil {
		return err
	}
	if slices.ContainsFunc(s.basis, func(j int32) bool { return s.d[j] != 0 }) {
		s.trackAll()
	}
	for _, push := range [...]func(int32) error{s.pushDual, s.pushPrimal} {
		for j := int32(len(s.x) - 1); j >= 0; j-- {
			if err := push(j); err != nil {
				return err
			}
		}
	}
	for j, at := range s.position {
		if at == nonbasic { // a refactorisation may have dropped it since its turn
			s.x[j] = s.restingPlace(int32(j))
		}
	}
	return nil
}

// partition loads a point and makes it exactly complementary: of each variable's
// distance from its bound and its reduced cost, the smaller becomes 0. It returns
// the variables that stay off their bounds, furthest first.
func (s *Solver) partition(from lp.Point) (inside []int32) {
	cols := len(from.Value)
	for j, x := range from.Value {
		s.x[j], s.d[j] = x/s.scale[j], from.ReducedCost[j]*s.scale[j]/s.costScale
	}
	for j, x := range s.x[:cols] {
		index, value := s.a.Column(j)
		csc.AddScaled(s.x[cols:], x, index, value)
	}
	for i, y := range from.Dual {
		s.d[cols+i] = y * s.scale[cols+i] / s.costScale
	}
	balance := s.balance()
	distance := make([]float64, len(s.x))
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
	slices.SortStableFunc(inside, func(j, k int32) int { return cmp.Compare(distance[k], distance[j]) })
	return inside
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

// keepFactored factors the basis anew when that pays, or when forced. The
// pushes carry their own values and reduced costs.
func (s *Solver) keepFactored(force bool) error {
	if !force && !s.factors.Stale(0) {
		return s.stopped()
	}
	dropped, err := s.refactor()
	if dropped != nil && s.byRow != nil {
		s.trackAll()
	}
	return err
}

// pushDual brings a basic variable's reduced cost to 0, or exchanges it for the
// variable whose reduced cost gets there first.
func (s *Solver) pushDual(j int32) error {
	for s.position[j] != nonbasic && s.d[j] != 0 {
		position, direction := s.position[j], math.Copysign(1, s.d[j])
		s.loadRow(position)
		entering, step := s.dualRatio(direction, math.Abs(s.d[j]), pushPivot)
		pivot, trouble := 0.0, false
		if entering != nonbasic {
			s.setColumn(s.spare, entering)
			s.factors.PrepareColumn(s.spare)
			pivot = s.factors.NextPivot()
			trouble = !agree(pivot, s.row.Value[entering])
		}
		switch {
		case entering == nonbasic:
			s.stepDual(j, s.d[j])
		case !trouble:
			s.stepDual(j, direction*step)
			s.exchange(position, entering, pivot)
		case s.factors.Updates() == 0:
			s.d[j], trouble = 0, false // beyond the factors: left to the clean-up
		}
		if err := s.keepFactored(trouble); err != nil {
			return err
		}
	}
	return nil
}

// leaveInside pushes the variables that a start has left at 0 to a vertex. The
// basis is sharpened first, while its values are still small.
func (s *Solver) leaveInside() error {
	var inside []int32
	for j := range int32(len(s.x)) {
		if s.isInside(j) {
			inside = append(inside, j)
		}
	}
	if inside == nil {
		return nil
	}
	s.narrowLeeway(accuracy.Zero)
	if err := s.cleanUp(); err != nil {
		return err
	}
	s.Inner = new(s.solution().Point)
	for _, j := range inside {
		if err := s.pushPrimal(j); err != nil {
			return err
		}
	}
	for _, j := range inside {
		if s.isInside(j) { // a refactorisation has dropped it
			s.x[j], s.exact = s.restingPlace(j), false
		}
	}
	return s.cleanUp()
}

// pushPrimal brings a nonbasic variable to a bound, or exchanges it for the basic
// variable that gets to one first. If the way to its nearer bound leads away from
// 0, it goes the other way where that ends sooner.
func (s *Solver) pushPrimal(j int32) error {
	if !s.isInside(j) {
		return nil
	}
	s.loadColumn(j)
	target := s.restingPlace(j)
	direction := math.Copysign(1, target-s.x[j])
	position, step := s.primalRatio(direction, math.Abs(target-s.x[j]), pushPivot)
	if math.Abs(s.x[j]+direction*step) > math.Abs(s.x[j]) {
		if other, shorter := s.primalRatio(-direction, step, pushPivot); other != nonbasic {
			direction, position, step = -direction, other, shorter
		}
	}
	s.stepPrimal(j, direction*step)
	if position == nonbasic {
		s.x[j] = target
		return s.stopped()
	}
	s.x[s.basis[position]] = s.blockingBound(position, direction)
	s.factors.PrepareRow(position, s.spare)
	pivot := s.column.Value[position]
	trouble := !agree(pivot, s.factors.NextPivot())
	s.exchange(position, j, pivot)
	return s.keepFactored(trouble)
}
