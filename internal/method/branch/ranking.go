package branch

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sort"
)

// To find the N best points, a search takes the Nth best for its incumbent. It then prunes nothing that could enter
// the ranking, and goes on dividing each leaf that is better, until all its integers are fixed. No point may be
// dropped for another, so the dual reductions must be off.

// Ranking has the best points that differ in some columns. The workers read it, and it changes between their rounds.
type Ranking struct {
	Points  []Point // the best first
	most    int
	columns []int32
	byKey   map[string]Point
}

// NewRanking has room for so many points.
func NewRanking(most int, columns []int32) *Ranking {
	return &Ranking{most: most, columns: columns, byKey: map[string]Point{}}
}

func (r *Ranking) key(p Point) string {
	var key []byte
	for _, j := range r.columns {
		key = binary.AppendUvarint(key, bits.ReverseBytes64(math.Float64bits(p.X[j]+0))) // short for a small number
	}
	return string(key)
}

// isNew reports whether no point with the same values is as good.
func (r *Ranking) isNew(p Point) bool {
	known, found := r.byKey[r.key(p)]
	return !found || p.beats(known)
}

// add takes a point, and returns the last of a full ranking, or else no point.
func (r *Ranking) add(p Point) (last Point) {
	if p.X != nil && r.isNew(p) {
		key := r.key(p)
		if known, found := r.byKey[key]; found {
			r.Points = slices.DeleteFunc(r.Points, func(q Point) bool { return &q.X[0] == &known.X[0] })
		}
		place := sort.Search(len(r.Points), func(k int) bool { return p.beats(r.Points[k]) })
		if r.Points, r.byKey[key] = slices.Insert(r.Points, place, p), p; len(r.Points) > r.most {
			delete(r.byKey, r.key(r.Points[r.most]))
			r.Points = r.Points[:r.most]
		}
	}
	if len(r.Points) < r.most {
		return Point{Objective: math.Inf(1)}
	}
	return r.Points[r.most-1]
}

// progress returns a task's progress, with the best point for its incumbent.
func (t *task) progress() Progress {
	p := t.Progress
	if r := t.options.Ranking; r != nil && len(r.Points) > 0 {
		p.Incumbent, p.Bound = r.Points[0], min(p.Bound, r.Points[0].Objective)
	}
	return p
}

// rank returns what a point makes the incumbent, if that is better than the present one.
func (t *task) rank(p Point) Point {
	r := t.options.Ranking
	if r == nil {
		return p
	} else if p.Objective >= t.tolerance.wanted {
		p.X = nil
	}
	return r.add(p)
}
