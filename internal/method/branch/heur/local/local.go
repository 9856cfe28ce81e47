// Package local looks for integer points without an LP, by a weighted local search (Luteberget and Sartor,
// Feasibility Jump; Lin, Zou and Cai, An efficient local search solver for mixed integer programming).
//
// Each step takes a few violated rows, and the moves of one column that would mend one of them. It makes the
// move that lowers the weighted violation most. Where none does, the violated rows gain weight, which leads out of
// the local minimum. The objective is one more row, whose side falls below each point that is found.
package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Search is a point on its way.
type Search struct {
	// X is within its bounds, and its integer columns are whole.
	X []float64
	// Work is in the simplex method's units.
	Work int64

	problem  *mip.Problem // whose last row is the objective
	columns  *csc.Matrix
	rows     []row
	violated []int32
	// heldUntil has, for each side, the step up to which its column may not move back toward it.
	heldUntil []int64
	steps     int64
	random    *rand.Rand
}

type row struct {
	activity, lower, upper, weight float64
	unit                           float64 // its largest entry
	place                          int32   // among the violated ones, or none
}

const none = -1

// negligible is the violation, in a row's unit, that is left to the LP which completes a point.
const negligible = 1e-9

// violation is at least a half, so that mending a row is worth more than coming near.
func (r *row) violation(activity float64) float64 {
	by := max(r.lower-activity, activity-r.upper)
	if by <= negligible*r.unit {
		return 0
	}
	return 0.5 + by/r.unit
}

// New starts from the nearest point to a given one that has whole numbers and is within the bounds.
func New(given *mip.Problem, from []float64, random *rand.Rand) *Search {
	objective := mip.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	s := &Search{X: slices.Clone(from), problem: given.Copy(), heldUntil: make([]int64, 2*len(from)), random: random}
	for j, cost := range given.Cost {
		if given.Integer[j] {
			s.X[j] = math.Round(s.X[j])
		}
		if s.X[j] = arith.Clamp(s.X[j], given.Lower[j], given.Upper[j]); cost != 0 {
			objective.Index, objective.Value = append(objective.Index, int32(j)), append(objective.Value, cost)
		}
	}
	s.problem.Rows = append(s.problem.Rows, objective)
	s.columns = s.problem.Columns()
	for i, r := range s.problem.Rows {
		s.rows = append(s.rows, row{r.Activity(s.X), r.Lower, r.Upper, 1, vector.Largest(r.Value), none})
		s.track(int32(i))
	}
	s.Work = int64(15 * len(s.columns.Index))
	return s
}

// SetCutoff makes a point with a higher objective count as violated.
func (s *Search) SetCutoff(cutoff float64) {
	last := int32(len(s.rows) - 1)
	s.rows[last].upper = cutoff - s.problem.Offset
	s.track(last)
}

// Objective returns the objective of X.
func (s *Search) Objective() float64 { return s.rows[len(s.rows)-1].activity + s.problem.Offset }

// Run goes on until no row is violated, which it reports, or until its work reaches a deadline.
func (s *Search) Run(deadline int64) (found bool) {
	for len(s.violated) > 0 && s.Work < deadline {
		s.step()
	}
	return len(s.violated) == 0
}

type move struct {
	column   int32
	to, gain float64
}

func (s *Search) step() {
	const rowsTried, leastHold, holdSpread = 3, 3, 10
	best := move{column: none, gain: math.Inf(-1)}
	for range min(rowsTried, len(s.violated)) {
		best = s.bestMove(s.violated[s.random.IntN(len(s.violated))], best)
	}
	s.steps++
	if best.gain <= 0 {
		for _, i := range s.violated {
			s.rows[i].weight++
		}
		s.Work += int64(20 + 2*len(s.violated))
	}
	if best.column == none {
		return
	}
	j, by := best.column, best.to-s.X[best.column]
	s.X[j], s.heldUntil[mip.SideOf(j, by)] = best.to, s.steps+leastHold+s.random.Int64N(holdSpread)
	rows, values := s.columns.Column(int(j))
	for k, i := range rows {
		s.rows[i].activity += by * values[k]
		s.track(i)
	}
	s.Work += int64(8 * len(rows))
}

// bestMove returns the best of some moves that mend a row, or of those and an earlier one.
func (s *Search) bestMove(i int32, best move) move {
	const columnsTried = 30
	r, entries := &s.rows[i], &s.problem.Rows[i]
	missing, length := arith.Clamp(r.activity, r.lower, r.upper)-r.activity, len(entries.Index)
	for n, tried, first := 0, 0, s.random.IntN(max(1, length)); n < length && tried < columnsTried; n++ {
		k := (first + n) % length
		j, by := entries.Index[k], missing/entries.Value[k]
		if s.problem.Integer[j] {
			by = math.Copysign(max(1, math.Ceil(math.Abs(by)-mip.Integrality)), by)
		}
		to := arith.Clamp(s.X[j]+by, s.problem.Lower[j], s.problem.Upper[j])
		if s.Work += 10; to == s.X[j] || math.Abs(to) > mip.Huge || s.heldUntil[mip.SideOf(j, -by)] > s.steps {
			continue
		}
		tried++
		if gain := s.gain(j, to-s.X[j]); gain > best.gain {
			best = move{j, to, gain}
		}
	}
	return best
}

func (s *Search) gain(j int32, by float64) (gain float64) {
	rows, values := s.columns.Column(int(j))
	for k, i := range rows {
		r := &s.rows[i]
		gain += r.weight * (r.violation(r.activity) - r.violation(r.activity+by*values[k]))
	}
	s.Work += int64(5 * len(rows))
	return gain
}

// track keeps the list of the violated rows.
func (s *Search) track(i int32) {
	r := &s.rows[i]
	switch violated := r.violation(r.activity) > 0; {
	case violated && r.place == none:
		r.place, s.violated = int32(len(s.violated)), append(s.violated, i)
	case !violated && r.place != none:
		last := s.violated[len(s.violated)-1]
		s.violated[r.place], s.rows[last].place = last, r.place
		r.place, s.violated = none, s.violated[:len(s.violated)-1]
	}
}
