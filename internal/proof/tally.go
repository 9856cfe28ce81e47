package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
)

// A ray's margin is at most the sum of each of its entries times the violation
// there, at any point. So a point with small enough violations rules out a clear
// fault. Each may be a share of the row's own side or the column's own cost,
// plus the finest of those in the model.
const (
	// caution leaves room for violations to add up, and for the rounding of a check.
	caution = 0.5
	// grace is the share of its terms by which a sum may miss all the same: what the
	// iteration can reach. Terms count as at least slight natural units, since they
	// come from sums of larger ones. Terms above vast are those of a point that has
	// run away, and earn no more.
	grace, slight, vast = 1e-12, 1e-2, 1e6
	// The floor of an error's denominator is floorFactor times the finest datum,
	// between leastFloor and slight. The 1 of ordinary units is rarely less.
	floorFactor, leastFloor = 10, 1e-5
	// fineFloor is the floor of a fine error: about one more iteration.
	fineFloor = 1e-7
)

// reachable returns the residual that grace allows in a sum of the given size.
func reachable(size float64) float64 { return grace * arith.Clamp(size, slight, vast) }

// tally gathers a Measure from the violations of the rows or of the columns.
type tally struct {
	Measure
	clearShare, finest, floor float64
	amount                    float64 // in the user's units, of what is over the faint share
}

func (j *Judge) newTally(finest float64) tally {
	floor := arith.Clamp(floorFactor*finest, leastFloor, slight)
	return tally{clearShare: caution * j.Tolerance.ClearShare(), finest: finest, floor: floor}
}

// addError takes a residual in a sum of the given size. unit is the user's units
// for a natural one.
func (t *tally) addError(residual, size, unit float64) {
	t.Error = max(t.Error, residual/(min(t.floor, 1/unit)+size))
	if residual > t.Fine*(fineFloor+size) {
		t.Fine, t.worstSize = residual/(fineFloor+size), size
	}
}

// allowed returns the violation that leaves no doubt.
func (t *tally) allowed(datum, size float64) float64 {
	return t.clearShare*(math.Abs(datum)+t.finest) + reachable(size)
}

// addDoubt takes a violation that a ray could gain from, beside a side or a cost.
func (t *tally) addDoubt(violation, datum, size, unit float64) {
	t.Doubt = max(t.Doubt, violation/t.allowed(datum, size))
	datum = math.Abs(datum) + t.finest
	t.amount += unit * max(0, violation-caution*accuracy.FaintShare*datum-reachable(size))
}

func (t *tally) measure() Measure {
	t.Doubt = max(t.Doubt, t.amount/(caution*accuracy.ClearAmount))
	return t.orWorst()
}
