package simplex

// look is what an impatient solve saw of the dual method when it last looked ahead.
type look struct {
	work, pivots int64
	// peak is the most violations since their number last halved, which it did after halvedAt pivots.
	peak, halvedAt int64
}

// outlook ends an impatient solve if what is left would take too long at the recent cost of a
// pivot. Pivots only get dearer.
func (s *Solver) outlook() error {
	const (
		growth, leastPivots = 1.2, 20 // between two looks
		// The second phase takes at least twice as long as the first.
		wholePerFirstPhase = 3
	)
	last, work, pivots := &s.lastLook, s.factors.Work, int64(s.Pivots)
	if !s.options.Impatient || pivots < last.pivots+leastPivots || float64(work) < growth*float64(last.work) {
		return nil
	}
	violations := int64(0)
	for _, merit := range s.violated.merit {
		if merit > 0 {
			violations++
		}
	}
	whole := work + last.pivotsLeft(violations, pivots)*(work-last.work)/(pivots-last.pivots)
	if s.firstPhase {
		whole *= wholePerFirstPhase
	}
	first := last.work == 0 // which has the work of the start in it
	last.work, last.pivots = work, pivots
	if !first && !s.affords(whole) {
		return ErrBudget
	}
	return nil
}

// pivotsLeft returns a low estimate. A pivot rarely removes more than two violations. And many violations
// that have not halved in some pivots take half as many again, though a few may go at any time.
func (l *look) pivotsLeft(violations, pivots int64) int64 {
	const few = 100
	if l.peak == 0 || 2*violations <= l.peak {
		l.peak, l.halvedAt = violations, pivots
	}
	if l.peak = max(l.peak, violations); violations <= few {
		return violations / 2
	}
	return max(violations, pivots-l.halvedAt) / 2
}
