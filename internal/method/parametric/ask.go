package parametric

import (
	"context"

	"github.com/lpabo/lpabo/lp"
)

// Arithmetic says in what a question is worked out.
type Arithmetic int

const (
	// Floating gives way to fractions wherever rounding spoils a step.
	Floating Arithmetic = iota
	// Suitable is Exact for a small model, and else Floating.
	Suitable
	// Exact is fractions alone.
	Exact
)

// Up to these sizes, a whole sweep in fractions takes a fraction of a second.
const smallRows, smallNonzeros = 50, 1000

// Start is a model with the end of its solve.
type Start struct {
	Model  *lp.Model // valid; its integrality is ignored
	Status lp.Status
	States []lp.Basis // of the columns and then of the rows, or nil
}

// Ask puts a question to a study of the model, once or twice. It returns the study that has answered last.
func Ask(ctx context.Context, from Start, in Arithmetic, question func(*Study) error) (*Study, error) {
	size := from.Model.Size()
	if in == Exact || in == Suitable && size.Rows <= smallRows && size.Nonzeros <= smallNonzeros {
		s, err := newStudy(ctx, from, true)
		if err != nil {
			return nil, err
		}
		// A solve forgives a fault that may be the rounding of the data, as in thirds of eight digits. Its optimum
		// then has no twin in fractions.
		if in == Exact || from.Status != lp.Optimal || s.hasOptimum() {
			return s, question(s)
		}
	}
	s, err := newStudy(ctx, from, false)
	if err == nil {
		err = question(s)
	}
	if !isRounding(err) {
		return s, err
	}
	exact, tooLong := newStudy(ctx, from, true)
	if tooLong != nil || from.Status == lp.Optimal && !exact.hasOptimum() {
		return s, err
	}
	return exact, question(exact)
}

func (s *Study) hasOptimum() bool {
	_, err := s.optimum()
	return !isRounding(err)
}
