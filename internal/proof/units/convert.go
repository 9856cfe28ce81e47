package units

import "github.com/lpabo/lpabo/lp"

// A value converts by its own unit. A multiplier is objective per value, and
// converts by the ratio of those two units. Every conversion keeps nil as nil.

func times(v, units []float64, factor float64) []float64 {
	if v == nil {
		return nil
	}
	converted := make([]float64, len(v))
	for k := range v {
		converted[k] = v[k] * (factor * units[k])
	}
	return converted
}

func over(v, units []float64, factor float64) []float64 {
	if v == nil {
		return nil
	}
	converted := make([]float64, len(v))
	for k := range v {
		converted[k] = v[k] * (factor / units[k])
	}
	return converted
}

// NaturalPoint converts a point of the given model.
func (s *Scaled) NaturalPoint(p lp.Point) lp.Point {
	return lp.Point{
		Value:       s.NaturalValues(p.Value),
		Dual:        times(p.Dual, s.Row, 1/s.Objective),
		ReducedCost: times(p.ReducedCost, s.Col, 1/s.Objective),
	}
}

// GivenPoint converts a point of the scaled model.
func (s *Scaled) GivenPoint(p lp.Point) lp.Point {
	return lp.Point{
		Value:       s.GivenValues(p.Value),
		Dual:        over(p.Dual, s.Row, s.Objective),
		ReducedCost: over(p.ReducedCost, s.Col, s.Objective),
	}
}

// NaturalValues converts the values, or an improving ray, of the given model.
func (s *Scaled) NaturalValues(x []float64) []float64 { return over(x, s.Col, 1) }

// GivenValues converts the values, or an improving ray, of the scaled model.
func (s *Scaled) GivenValues(x []float64) []float64 { return times(x, s.Col, 1) }

// NaturalRowRay converts a Farkas ray of the given model, and keeps its margin.
func (s *Scaled) NaturalRowRay(y []float64) []float64 { return times(y, s.Row, 1) }

// GivenRowRay converts a Farkas ray of the scaled model, and keeps its margin.
func (s *Scaled) GivenRowRay(y []float64) []float64 { return over(y, s.Row, 1) }

// ToGivenRanges converts the ranges of the scaled model's costs and sides in place.
func (s *Scaled) ToGivenRanges(cost, side []lp.Interval) {
	for j, v := range cost {
		cost[j] = lp.Interval{Lower: v.Lower * s.Objective / s.Col[j], Upper: v.Upper * s.Objective / s.Col[j]}
	}
	for i, v := range side {
		side[i] = lp.Interval{Lower: v.Lower * s.Row[i], Upper: v.Upper * s.Row[i]}
	}
}
