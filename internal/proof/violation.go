package proof

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// Violation is what a point that passes still misses, in the user's units. For a
// row it is the activity less the side that it passes. For a column it is a
// reduced cost that points at an infinite bound.
type Violation struct {
	lp.Place
	Amount float64
}

// Violations lists a point's violations, the relatively largest first. At a vertex
// that is all beyond rounding. Elsewhere it is all beyond what the iteration leaves
// of any residual. A point without duals has only those of its rows.
func (j *Judge) Violations(p *Point, vertex, duals bool) []Violation {
	found := ranking{share: accuracy.FaintShare, floor: slight}
	if vertex {
		found = ranking{share: accuracy.Rounding}
	}
	m := j.Model
	for i, activity := range p.Activities {
		side := arith.Clamp(activity.Value, m.RowLower[i], m.RowUpper[i])
		found.add(lp.Place{Row: true, Index: i}, arith.Sum{Value: activity.Value - side, Size: activity.Size}, j.Row[i])
	}
	if duals && p.Columns.Error > found.share {
		for k := range m.Cost {
			price := j.price(p, k)
			if !arith.Finite(check.PointedAt(m.Sense.Sign()*price.Value, m.ColLower[k], m.ColUpper[k])) {
				found.add(lp.Place{Index: k}, price, j.Objective/j.Col[k])
			}
		}
	}
	return found.sorted()
}

// ranking lists the violations that are over a share of their terms and a floor.
type ranking struct {
	share, floor float64
	found        []ranked
}

type ranked struct {
	Violation
	share float64
}

func (r *ranking) add(at lp.Place, v arith.Sum, unit float64) {
	if relative := math.Abs(v.Value) / (r.floor + v.Size); relative > r.share {
		r.found = append(r.found, ranked{Violation{at, v.Value * unit}, relative})
	}
}

func (r *ranking) sorted() (violations []Violation) {
	slices.SortStableFunc(r.found, func(a, b ranked) int { return cmp.Compare(b.share, a.share) })
	for _, v := range r.found {
		violations = append(violations, v.Violation)
	}
	return violations
}

// RoundActivities tidies a point's activities, which are in the user's units. One
// that passes a side by no more than the rounding of its sum is put at that side.
// exact, unless it is nil, has correctly rounded natural ones, which are preferred.
func (j *Judge) RoundActivities(activities []float64, p *Point, exact []float64) {
	m := j.Model
	for i, sum := range p.Activities {
		own := sum.Value
		if exact != nil {
			own = exact[i]
		}
		activities[i] = roundActivity(sum, own, m.RowLower[i], m.RowUpper[i]) * j.Row[i]
	}
}

func roundActivity(sum arith.Sum, exact, lower, upper float64) float64 {
	v, rounding := sum.Value, accuracy.Rounding*sum.Size
	if math.Abs(exact-v) <= rounding {
		v = exact
	}
	if side := arith.Clamp(v, lower, upper); math.Abs(side-sum.Value) <= rounding {
		return side
	}
	return v
}
