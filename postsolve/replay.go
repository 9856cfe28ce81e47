package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// cursor walks a tape backwards.
type cursor struct {
	record.Record
	numbers []float64
	index   []int32 // of the entries
	value   []float64

	tape                     *record.Tape
	at, numbersAt, indicesAt int
}

func lastRecord(t *record.Tape) cursor {
	return cursor{tape: t, at: len(t.Records), numbersAt: len(t.Numbers), indicesAt: len(t.Index)}
}

// previous moves to the record before, and reports whether there is one.
func (c *cursor) previous() bool {
	if c.at == 0 {
		return false
	}
	c.at--
	c.Record = c.tape.Records[c.at]
	entries, numbers := int(c.Entries), record.Shapes[c.Kind].Numbers
	c.indicesAt -= entries
	c.numbersAt -= numbers + entries
	c.index = c.tape.Index[c.indicesAt : c.indicesAt+entries]
	c.numbers = c.tape.Numbers[c.numbersAt : c.numbersAt+numbers+entries]
	c.value = c.numbers[numbers:]
	return true
}

// dot returns the product of the record's entries with a vector.
func (c *cursor) dot(v []float64) float64 {
	sum := 0.0
	for k, i := range c.index {
		sum += c.value[k] * v[i]
	}
	return sum
}

// replay is a point on its way back, for the model turned to minimise. What is
// not restored yet is 0.
type replay struct {
	cursor
	x, y, z []float64
	sign    float64
	// ray makes every cost and every finite bound count as 0. The undos then
	// carry a ray back, since a ray is a solution of that homogeneous problem.
	ray bool

	basis    *record.Basis // or nil
	covering int32         // the row that last moved a column to cover it
}

// datum returns a cost, bound or side as the replay is to see it.
func (r *replay) datum(v float64) float64 {
	if r.ray && !math.IsInf(v, 0) {
		return 0
	}
	return v
}

// interval returns the pair of the record's numbers that starts at k.
func (r *replay) interval(k int) (lower, upper float64) {
	return r.datum(r.numbers[k]), r.datum(r.numbers[k+1])
}

// undo takes back the record under the cursor.
func (r *replay) undo() {
	switch r.Kind {
	case record.FixColumn:
		r.undoFixColumn()
	case record.TightenBound:
		r.undoTightenBound()
	case record.ForceRow:
		r.undoForceRow()
	case record.AddRow:
		r.undoAddRow()
	case record.ShiftCost:
		r.undoShiftCost()
	case record.RemoveSlack:
		r.undoRemoveSlack()
	case record.MoveSide:
		r.undoMoveSide()
	case record.MergeColumns:
		r.undoMergeColumns()
	case record.CoverRow:
		r.undoCoverRow()
	case record.PinRow:
		r.undoPinRow()
	case record.Linearise:
		r.undoLinearise()
	default:
		// A dropped row, bound or side was implied, so the point satisfies it and
		// its multiplier stays 0.
	}
}

// finish undoes all remaining records.
func (r *replay) finish() lp.Point {
	for r.previous() {
		r.undo()
	}
	if r.sign < 0 {
		for _, multipliers := range [][]float64{r.y, r.z} {
			for k, v := range multipliers {
				multipliers[k] = 0 - v
			}
		}
	}
	return lp.Point{Value: r.x, Dual: r.y, ReducedCost: r.z}
}

// raiseDual adds t to the dual of the record's row, whose entries follow.
func (r *replay) raiseDual(t float64) {
	r.addDual(r.Row, t)
	for k, j := range r.index {
		change := r.value[k] * t
		r.z[j] = r.settled(r.z[j]-change, math.Abs(change))
	}
}

func (r *replay) addDual(i int32, t float64) { r.y[i] = r.settled(r.y[i]+t, math.Abs(t)) }
