package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Clear reports whether a sound ray shows a fault that must not be forgiven.
func (j *Judge) Clear(r *Ray) bool {
	amount := r.Margin / vector.Largest(j.givenEntries(r))
	if !r.Farkas {
		amount *= j.Objective
	}
	return j.Tolerance.Clear(r.Margin, r.Size, amount)
}

func (j *Judge) givenEntries(r *Ray) []float64 {
	if r.Farkas {
		return j.GivenRowRay(r.Entries)
	}
	return j.GivenValues(r.Entries)
}

// GivenRay returns a ray in the user's units, with its largest entry in [1, 2).
func (j *Judge) GivenRay(r *Ray) []float64 {
	entries := j.givenEntries(r)
	_, exponent := math.Frexp(vector.Largest(entries))
	for k, v := range entries {
		entries[k] = math.Ldexp(v, 1-exponent)
	}
	return entries
}

// Grade is what a ray is worth as a proof. A higher one is better.
type Grade int

// The grades.
const (
	// Worthless is the grade of no ray, and of one that fails the published test by
	// more than rounding.
	Worthless Grade = iota
	// Thin is the grade of a ray whose fault may be forgiven. It settles a model only
	// if no optimum can be found.
	Thin
	// Blurred is the grade of a clear ray that passes the published test only once the
	// sums that cancel are taken as 0. In some units no ray can do better: the
	// rounding of one sum is more than 1e-6 of any margin.
	Blurred
	// Decisive is the grade of a clear ray that passes the published test as it stands.
	Decisive
)

// solveRounding is the leak, as a share of its terms, that a ray from an ill-conditioned
// basis keeps even after refinement.
const solveRounding = 10 * accuracy.Zero

// Grade grades a sound ray, or nil.
func (j *Judge) Grade(r *Ray) Grade {
	if r == nil {
		return Worthless
	}
	switch published := j.Published(r); {
	case !published && r.Backward > solveRounding:
		return Worthless
	case !j.Clear(r):
		return Thin
	case !published:
		return Blurred
	}
	return Decisive
}
