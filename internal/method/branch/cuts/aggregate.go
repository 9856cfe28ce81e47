package cuts

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// aggregation rounds each row that is nearly tight. It then adds another row, so as to cancel the column that is
// furthest from its bounds, and rounds again (Marchand and Wolsey, Aggregation and mixed integer rounding to
// solve MIPs).
func aggregation(w *workspace) {
	const mostRows = 6
	path := make([]int32, 0, mostRows)
	isWide := func(j int32, _ float64) bool { v := &w.variables[j]; return !v.integer || v.upper-v.lower > 1 }
	for k := 0; k < len(w.model.Rows) && w.hasBudget(); k++ {
		i := w.startingRow(k)
		if v := w.activity(i); v.slack() > loose &&
			(!v.integer || v.slack()*v.unit > vector.Largest(w.rows[i].Value)) {
			continue
		}
		w.combination.clear()
		for multiple := 1 / w.activity(i).unit; i != none; i, multiple = w.nextRow(path, isWide) {
			w.combine(i, multiple)
			w.round(1)
			w.round(-1)
			if path = append(path, i); len(path) == mostRows {
				break
			}
		}
		path = path[:0]
	}
}

const (
	none = -1
	// loose is the slack, in a row's own unit, beyond which the row is unlikely to be in a violated cut.
	loose = 0.1
)

// startingRow begins each round elsewhere, in case the budget runs out.
func (w *workspace) startingRow(k int) int32 {
	const stride = 7919 // a prime
	return int32((k + w.turn*stride) % len(w.model.Rows))
}

// nextRow returns the shortest row that cancels the furthest of the eligible columns, with its multiple, or none.
func (w *workspace) nextRow(path []int32, eligible func(j int32, a float64) bool) (row int32, multiple float64) {
	const widestMultiple = 1e4
	row = none
	furthest := 0.0
	for _, j := range w.combination.index {
		v, a := &w.variables[j], w.combination.at(j)
		if int(j) >= len(w.x) || a == 0 || !eligible(j, a) {
			continue
		}
		distance := min(w.distance(v, 0), w.distance(v, 1))
		if distance <= tight || math.Abs(a)*distance <= furthest {
			continue
		}
		rows, values := w.model.Matrix.Column(int(j))
		w.work += int64(5 * len(rows))
		shortest := math.MaxInt
		for k, i := range rows {
			activity, length := w.activity(i), len(w.rows[i].Index)
			size := math.Abs(a / values[k] * activity.unit)
			if length < shortest && activity.slack() <= loose && size < widestMultiple && size > 1/widestMultiple &&
				!slices.Contains(path, i) {
				row, multiple, shortest, furthest = i, -a/values[k], length, math.Abs(a)*distance
			}
		}
	}
	return row, multiple
}
