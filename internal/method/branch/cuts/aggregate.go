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
	isContinuous := func(j int32, _ float64) bool { return !w.variables[j].integer }
	isWide := func(j int32, _ float64) bool { return w.variables[j].upper-w.variables[j].lower > 1 }
	next := func() (int32, float64) {
		if i, multiple := w.nextRow(path, isContinuous); i != none {
			return i, multiple
		}
		return w.nextRow(path, isWide)
	}
	for k := 0; k < len(w.model.Rows) && w.hasBudget(); k++ {
		i := w.rotated(k, len(w.model.Rows))
		if v := w.activity(i); v.slack() > loose &&
			(!v.integer || v.slack()*v.unit > vector.Largest(w.rows[i].Value)) {
			continue
		}
		w.combination.clear()
		for multiple := 1 / w.activity(i).unit; i != none; i, multiple = next() {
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

// rotated begins each round elsewhere among some items, in case the budget runs out.
func (w *workspace) rotated(k, count int) int32 {
	const stride = 7919 // a prime
	return int32((k + w.turn*stride) % count)
}

// nextRow returns the shortest row that cancels the furthest of the eligible columns, with its multiple, or none.
// The row's slack must be much nearer to its bound than the column is.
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
			if length < shortest && size < widestMultiple && size > 1/widestMultiple &&
				size*activity.slack() < math.Abs(a)*distance/2 && !slices.Contains(path, i) {
				row, multiple, shortest, furthest = i, -a/values[k], length, math.Abs(a)*distance
			}
		}
	}
	return row, multiple
}
