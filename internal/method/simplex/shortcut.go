package simplex

// Face is a part of the optimal set that crossover has to cross.
type Face int

// The optimal values, and the optimal multipliers.
const (
	PrimalFace Face = iota
	DualFace
)

// shortcut ends the pushes, which then start again from another point.
type shortcut struct{ from *Start }

func (shortcut) Error() string { return "a shortcut was taken" }

// The mean cost of a push is known after firstLookAhead of work, and from leastSample of them. It rises and
// falls with the updates since the last factorisation.
const firstLookAhead, leastSample = 1e6, 64

// The pushes give up if they foresee hopeless times the budget that is left, after trialShare of that.
const hopeless, trialShare = 1.5, 0.02

// pushAll makes the pushes of one face. Each time that their work has grown by half, it foresees
// that of the rest, and asks for a shortcut.
func (s *Solver) pushAll(face Face, variables []int32, push func(j int32) error) error {
	began, nextLook := s.factors.Work, int64(firstLookAhead)
	lastSpent, lastDone := int64(0), 0
	for k, j := range variables {
		s.pushes--
		if err := push(j); err != nil {
			return err
		}
		spent, done := s.factors.Work-began, k+1
		if spent < nextLook || done < lastDone+leastSample || s.options.Shortcut == nil {
			continue
		}
		foreseen := float64(spent-lastSpent) / float64(done-lastDone) * float64(len(variables)-done)
		left := float64(s.options.Budget - s.factors.Work)
		if from := s.options.Shortcut(face, int64(min(foreseen, left))); from != nil {
			return shortcut{from}
		}
		if foreseen > hopeless*left && float64(spent) > trialShare*left {
			return ErrBudget
		}
		lastSpent, lastDone, nextLook = spent, done, spent+spent/2
	}
	return nil
}
