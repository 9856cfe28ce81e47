package presolve

import "github.com/lpabo/lpabo/internal/method/record"

// evidence is the tightest bounds known for a variable, each with the
// constraint that implies it, or none if it is the variable's own.
type evidence struct {
	interval
	lowerFrom, upperFrom int32
}

func ownBounds(bounds interval) evidence { return evidence{bounds, none, none} }

func (v *evidence) from(side record.Side) int32 {
	if side == record.Lower {
		return v.lowerFrom
	}
	return v.upperFrom
}

func (v *evidence) tighten(implied interval, from int32) {
	if implied.lower > v.lower {
		v.lower, v.lowerFrom = implied.lower, from
	}
	if implied.upper < v.upper {
		v.upper, v.upperFrom = implied.upper, from
	}
}
