package kkt

import (
	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/team"
)

// Memo keeps an ordering and its symbolic factor from one solve to the next. They serve for as long as the
// matrices keep their patterns. The zero value is empty, and a nil one keeps nothing.
type Memo struct {
	// Analyses counts the orderings that it could not save.
	Analyses int

	patterns matrices
	longest  int
	factor   *cholesky.Factor
	workers  crew
}

// crew lets a factor outlive the team of one solve.
type crew struct{ *team.Team }

// recall returns the factor with the new values and its kept columns, or forgets it and returns nil.
func (m *Memo) recall(now matrices, workers *team.Team) (*cholesky.Factor, []int32) {
	if m == nil || m.factor == nil {
		return nil, nil
	}
	if m.workers.Size() == workers.Size() && now.a.HasPatternOf(m.patterns.a) && now.q.HasPatternOf(m.patterns.q) {
		m.workers.Team = workers
		if matrix, kept := now.quasiDefinite(nil, m.longest); m.factor.Reload(matrix) == nil {
			return m.factor, kept
		}
	}
	m.factor = nil
	return nil, nil
}

// lend returns the workers for a factor that the memo is to keep.
func (m *Memo) lend(workers *team.Team) cholesky.Workers {
	if m == nil {
		return workers
	}
	m.workers.Team = workers
	return &m.workers
}

func (m *Memo) keep(patterns matrices, longest int, factor *cholesky.Factor) {
	if m != nil {
		m.patterns, m.longest, m.factor = matrices{a: patterns.a.Pattern(), q: patterns.q.Pattern()}, longest, factor
		m.Analyses++
	}
}
