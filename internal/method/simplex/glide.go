package simplex

import "math"

// Most breakpoints of a sweep are plain: one variable blocks, and one pivot gets past it (Gass and Saaty). A glide
// takes those from an optimal basis, for the price of their pivots. It stops at anything else, and checks nothing.

// Stride is a stretch of the moving number on which the basis stays the same, and then a pivot.
type Stride struct {
	Length, Slope float64 // in the model's units
	// Entering and Leaving are one variable if that only moves to its other bound.
	Entering, Leaving int32
	ToUpper           bool // where the leaving one ends
}

// Glide moves a variable's bound, or both of them, or else its cost, in a direction and for at most a distance.
// It may have gone beyond the last stride, and so leaves the solver fit only for [Solver.Vary].
func (s *Solver) Glide(variable int, lower, upper bool, direction, distance float64, most int) (strides []Stride) {
	j := int32(variable)
	s.trackAll()
	for stalled := 0; len(strides) < most && stalled < stallingPivots/2 && s.stopped() == nil; stalled++ {
		var next Stride
		var ok bool
		if lower || upper {
			next, ok = s.strideOfBound(j, lower, upper, direction, distance)
		} else {
			next, ok = s.strideOfCost(j, direction, distance)
		}
		if !ok {
			break
		}
		if strides, distance = append(strides, next), distance-next.Length; next.Length > 0 {
			stalled = 0
		}
		if s.stale() {
			if dropped, err := s.refactor(); err != nil || dropped != nil {
				break
			}
		}
	}
	return strides
}

// strideOfBound moves a nonbasic variable with its bound until a basic one blocks, which leaves by a dual pivot.
func (s *Solver) strideOfBound(j int32, lower, upper bool, direction, distance float64) (_ Stride, ok bool) {
	if s.position[j] != nonbasic || !(lower && s.x[j] == s.lower[j] || upper && s.x[j] == s.upper[j]) {
		return Stride{}, false
	}
	limit := distance / s.scale[j]
	switch {
	case lower != upper && s.lower[j] == s.upper[j]:
		return Stride{}, false
	case direction > 0 && !upper || direction < 0 && !lower:
		limit = min(limit, s.upper[j]-s.lower[j])
	}
	s.loadColumn(j)
	position, step := s.primalRatio(direction, limit, smallPivot)
	if position == nonbasic {
		return Stride{}, false
	}
	leaving, bound := s.basis[position], s.blockingBound(position, direction)
	away := -math.Copysign(1, direction*s.column.Value[position])
	price := s.cost[j] // the pivots do not keep that of an equation
	for _, k := range s.column.Index {
		price -= s.cost[s.basis[k]] * s.column.Value[k]
	}
	next := Stride{Length: step * s.scale[j], Slope: price * s.costScale / s.scale[j]}
	next.Leaving, next.ToUpper = leaving, away > 0
	s.stepPrimal(j, direction*step)
	if lower {
		s.lower[j] = s.x[j]
	}
	if upper {
		s.upper[j] = s.x[j]
	}
	s.loadRow(position)
	if next.Entering, step = s.dualRatio(away, math.Inf(1), smallPivot); next.Entering == nonbasic {
		return next, false
	}
	s.loadColumn(next.Entering)
	if !agree(s.column.Value[position], s.row.Value[next.Entering]) {
		return next, false
	}
	s.x[leaving] = bound
	s.stepDual(leaving, away*step)
	s.exchange(position, next.Entering, s.column.Value[position])
	return next, true
}

// strideOfCost moves a basic variable's cost until a reduced cost blocks, whose variable enters by a primal pivot.
func (s *Solver) strideOfCost(j int32, direction, distance float64) (_ Stride, ok bool) {
	if s.position[j] == nonbasic {
		return Stride{}, false
	}
	unit := s.costScale / s.scale[j]
	s.loadRow(s.position[j])
	entering, step := s.dualRatio(direction, distance/unit, smallPivot)
	if entering == nonbasic {
		return Stride{}, false
	}
	next := Stride{Length: step * unit, Slope: s.x[j] * s.scale[j], Entering: entering, Leaving: entering}
	way, far := 1.0, s.upper[entering]
	if direction*s.row.Value[entering] < 0 {
		way, far = -1, s.lower[entering]
	}
	s.stepDual(j, direction*step)
	s.d[j], s.d[entering] = 0, 0
	s.loadColumn(entering)
	position, step := s.primalRatio(way, math.Abs(far-s.x[entering]), smallPivot)
	if math.IsInf(step, 0) {
		return next, false
	}
	if position == nonbasic {
		s.stepPrimal(entering, way*step)
		s.x[entering], next.ToUpper = far, way > 0
		s.track(entering)
		return next, true
	}
	pivot := s.column.Value[position]
	s.factors.PrepareRow(position, s.spare)
	if !agree(pivot, s.factors.NextPivot()) {
		return next, false
	}
	next.Leaving, next.ToUpper = s.basis[position], way*pivot < 0
	s.stepPrimal(entering, way*step)
	s.x[next.Leaving] = s.blockingBound(position, way)
	s.exchange(position, entering, pivot)
	return next, true
}
