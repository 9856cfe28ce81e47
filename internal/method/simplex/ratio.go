package simplex

import "math"

// Both ratio tests are Harris's. The first pass finds the longest step that
// keeps every variable within its tolerance, and the second takes the largest
// pivot among those that block within that step.

// primalRatio moves the variable whose column is loaded in a direction, 1 or −1,
// by at most limit. It returns the position that blocks, or nonbasic, and the step.
func (s *Solver) primalRatio(direction, limit, leastPivot float64) (position int32, step float64) {
	room := func(k int32) (distance, bound, rate float64) {
		j, rate := s.basis[k], -direction*s.column.Value[k]
		if rate > 0 {
			return s.upper[j] - s.x[j], s.upper[j], rate
		}
		return s.x[j] - s.lower[j], s.lower[j], -rate
	}
	longest := limit
	for _, k := range s.column.Index {
		if distance, bound, rate := room(k); rate > leastPivot && distance < longest*rate {
			longest = min(longest, max(0, distance+s.slack(s.basis[k], bound)/2)/rate)
		}
	}
	position, step = nonbasic, limit
	if longest == limit {
		return position, step
	}
	largest := leastPivot
	for _, k := range s.column.Index {
		if distance, _, rate := room(k); rate > largest && distance/rate <= longest {
			position, step, largest = k, max(0, distance)/rate, rate
		}
	}
	return position, step
}

// dualRatio takes a dual step in a direction, 1 or −1, along the loaded row, of
// at most limit. It returns the variable that blocks, or nonbasic, and the step.
func (s *Solver) dualRatio(direction, limit, leastPivot float64) (entering int32, step float64) {
	room := func(j int32) (distance, rate float64) {
		switch rate := direction * s.row.Value[j]; {
		case rate > 0 && s.canRise(j):
			return s.d[j], rate
		case rate < 0 && s.canFall(j):
			return -s.d[j], -rate
		}
		return 0, 0
	}
	longest := limit
	for _, j := range s.row.Index {
		if math.Abs(s.row.Value[j]) > leastPivot {
			if distance, rate := room(j); rate > 0 && distance < longest*rate {
				longest = min(longest, max(0, distance+s.dualSlack(j)/2)/rate)
			}
		}
	}
	entering, step = nonbasic, limit
	if longest == limit {
		return entering, step
	}
	largest := leastPivot
	for _, j := range s.row.Index {
		if math.Abs(s.row.Value[j]) > largest {
			if distance, rate := room(j); rate > 0 && distance/rate <= longest {
				entering, step, largest = j, max(0, distance)/rate, rate
			}
		}
	}
	return entering, step
}

// blockingBound returns the bound that the variable at a position runs into.
func (s *Solver) blockingBound(position int32, direction float64) float64 {
	if j := s.basis[position]; direction*s.column.Value[position] < 0 {
		return s.upper[j]
	}
	return s.lower[s.basis[position]]
}
