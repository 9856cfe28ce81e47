package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// A node of a textbook problem takes microseconds, and a round of cuts as long as a hundred nodes. So such a
// problem first gets plain branch and bound, for about as long as a process takes to start.

// solvePlainly reports whether plain branch and bound has ended the task. Otherwise it leaves its incumbent. A node
// limit is kept for the full search.
func (t *task) solvePlainly(p *mip.Problem) (ended bool) {
	const mostColumns, mostEntries, mostWork = 100, 500, 8e5
	size := p.Size()
	if !t.uses(part.PlainStart) || t.NodeLimit > 0 || size.Columns > mostColumns || size.Nonzeros > mostEntries {
		return false
	}
	plain := *t
	plain.Without |= part.Extras &^ (part.IntegerPresolve | part.DualReductions | part.CliqueMerging |
		part.Conflicts | part.Rounding | part.StrongBranching)
	plain.pace = func(int64) error {
		if plain.work > mostWork {
			return errDeadline
		}
		return nil
	}
	plain.solve(p, view{})
	t.Result = plain.Result
	if ended = !errors.Is(t.Stop, errDeadline) && !errors.Is(t.Stop, ErrDoubt); !ended {
		t.Stop, t.Bound = nil, math.Inf(-1) // since the full search may find that a dual reduction was wrong
	}
	return ended
}
