package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// A dual step along the loaded row brings reduced costs to 0 one after another, each
// at its breakpoint. Harris's test finds the longest step that keeps them all within
// their tolerance, and takes the largest pivot among the breakpoints up to there.
//
// The long step goes past a breakpoint if its variable has another bound to flip to.
// The dual objective rises with a slope that starts as the leaving variable's violation,
// and each flip takes |row[j]| times the distance between the bounds from it.

// breakpoint is a variable whose reduced cost is 0 after a step of room / rate.
type breakpoint struct {
	variable   int32
	room, rate float64
}

type longStep struct {
	blocking    []int32
	breakpoints []breakpoint
	flips       []int32
}

// findBreakpoints returns Harris's longest step, or limit if that is shorter.
func (s *Solver) findBreakpoints(direction, limit, leastPivot float64) (longest float64) {
	row, ways := s.row.Value, s.ways
	s.blocking = workspace.Resized(s.space, s.blocking, len(s.row.Index)+1)
	blocking, count := s.blocking[:cap(s.blocking)], 0
	backward := math.Float64bits(direction) >> 63
	for _, j := range s.row.Index {
		// A positive rate blocks a variable that can rise, and a negative one, one that
		// can fall. Which it is cannot be predicted, so this has no branch.
		blocking[count] = j
		count += int(ways[j] >> (math.Float64bits(row[j])>>63 ^ backward) & 1)
	}
	points, longest := workspace.Resized(s.space, s.breakpoints, count)[:0], limit
	for _, j := range blocking[:count] {
		rate := math.Abs(row[j])
		if rate <= leastPivot {
			continue
		}
		room := s.d[j] * math.Copysign(1, row[j]*direction)
		if room > limit*rate || !arith.Finite(room*rate) {
			continue
		}
		points = append(points, breakpoint{j, room, rate})
		if room < longest*rate {
			longest = min(longest, s.reach(points[len(points)-1]))
		}
	}
	s.breakpoints = points
	s.spend(3 * count)
	return longest
}

// reach returns the step at which a reduced cost has used up half of its tolerance.
func (s *Solver) reach(b breakpoint) float64 {
	return max(0, b.room+s.dualTolerance(b.variable)/2) / b.rate
}

// within reports whether a breakpoint lies within a step, allowing for rounding.
func (b breakpoint) within(step float64) bool { return b.room <= step*b.rate*(1+accuracy.Rounding) }

func (b breakpoint) step() float64 { return max(0, b.room) / b.rate }

// largestWithin returns the breakpoint with the largest pivot within a step.
func largestWithin(points []breakpoint, step float64) breakpoint {
	best := breakpoint{variable: nonbasic}
	for _, b := range points {
		if b.within(step) && b.rate > best.rate {
			best = b
		}
	}
	return best
}

// dualRatio takes a dual step in a direction, 1 or −1, of at most limit. It returns
// the variable that blocks, or nonbasic, and the step.
func (s *Solver) dualRatio(direction, limit, leastPivot float64) (entering int32, step float64) {
	longest := s.findBreakpoints(direction, limit, leastPivot)
	if longest == limit {
		return nonbasic, limit
	}
	best := largestWithin(s.breakpoints, longest)
	return best.variable, best.step()
}

// farSide returns the bound that a variable flips to when its reduced cost has passed 0.
func (s *Solver) farSide(j int32) float64 {
	if w := s.ways[j]; w == rise || w != fall && s.d[j] < 0 {
		return s.upper[j]
	}
	return s.lower[j]
}

// flipCost returns what passing a breakpoint takes from the slope. A variable that is
// between its bounds is not flipped.
func (s *Solver) flipCost(b breakpoint) float64 {
	if s.ways[b.variable] == rise|fall {
		return math.Inf(1)
	}
	return b.rate * (s.upper[b.variable] - s.lower[b.variable])
}

// longDualRatio is CHUZC: [Solver.dualRatio] with flips, which it leaves in s.flips.
func (s *Solver) longDualRatio(direction, slope float64) (entering int32, step float64) {
	s.flips = s.flips[:0]
	longest := s.findBreakpoints(direction, math.Inf(1), smallPivot)
	if !arith.Finite(longest) { // nothing blocks, or the numbers have overflowed
		return nonbasic, longest
	}
	near := s.gather(0, longest, &slope)
	if slope <= 0 {
		best := largestWithin(s.breakpoints[:near], longest)
		return best.variable, best.step()
	}
	// The search widens until the slope is used up, and then only that part is sorted.
	const widening = 8
	left, end := slope, near
	for horizon := longest; left > 0 && end < len(s.breakpoints); {
		horizon = widening * max(horizon, s.nextStep(end), math.SmallestNonzeroFloat64)
		end = s.gather(end, horizon, &left)
	}
	points := s.breakpoints[:end]
	slices.SortFunc(points[near:], func(a, b breakpoint) int { return cmp.Compare(a.room*b.rate, b.room*a.rate) })
	s.spend(30 * (end - near))
	last := near
	for ; last < end && s.flipCost(points[last]) < slope; last++ {
		slope -= s.flipCost(points[last])
	}
	best := s.stablePivot(min(last, end-1))
	for _, b := range points[:min(last, end-1)] {
		if b.variable != best.variable && b.room < best.step()*b.rate {
			s.flips = append(s.flips, b.variable)
		}
	}
	return best.variable, best.step()
}

// gather moves the breakpoints within a step to the front of those from a given one
// on, and takes their flips from the slope. It returns where they end.
func (s *Solver) gather(from int, step float64, slope *float64) (end int) {
	points, end := s.breakpoints, from
	for k := from; k < len(points); k++ {
		if b := points[k]; b.within(step) {
			points[k], points[end] = points[end], b
			*slope -= s.flipCost(b)
			end++
		}
	}
	s.spend(len(points) - from)
	return end
}

// nextStep returns the least step of the breakpoints from a given one on.
func (s *Solver) nextStep(from int) float64 {
	least := math.Inf(1)
	for _, b := range s.breakpoints[from:] {
		if b.room < least*b.rate {
			least = b.room / b.rate
		}
	}
	return least
}

// stablePivot applies Harris's test from the breakpoint that ends the long step. If that
// gives a much smaller pivot than an earlier breakpoint has, it goes back to one of those.
func (s *Solver) stablePivot(last int) breakpoint {
	const leastShare = 0.1
	points, longest := s.breakpoints, math.Inf(1)
	for _, b := range points[last:] {
		if b.room < longest*b.rate {
			longest = min(longest, s.reach(b))
		}
	}
	best := largestWithin(points[last:], longest)
	wanted := leastShare * min(1, largestWithin(points[:last], math.Inf(1)).rate)
	for k := last - 1; k >= 0 && best.rate < wanted; k-- {
		best = points[k]
	}
	return best
}
