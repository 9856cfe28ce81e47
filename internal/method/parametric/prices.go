package parametric

import "github.com/lpabo/lpabo/lp"

// Price is the optimum's rate of change with a row's right-hand side, as that falls and as it rises.
// Each is NaN if the model then turns infeasible.
type Price struct{ Down, Up Number }

// Prices returns each row's two shadow prices, for a model that has an optimum. A row's right-hand side is its active
// side, and an equation's sides move together. At a vertex that is not degenerate, both rates are the row's dual.
func (s *Study) Prices() ([]Price, error) {
	v, err := s.optimum()
	if err != nil {
		return nil, err
	}
	degenerate := false
	for j, state := range v.states {
		degenerate = degenerate || state == lp.Basic && s.data.stateAt(j, v.x[j]) != lp.Free
	}
	prices := make([]Price, len(v.x)-s.cols)
	w := walker{Study: s, problem: s.data, vertex: v}
	for i := range prices {
		j := s.cols + i
		w.Parameter = Parameter{j, s.data.at(j, v.x[j], -1), s.data.at(j, v.x[j], 1)}
		if dual := v.d[j].signed(s.sense); !degenerate || w.isCost() {
			prices[i] = Price{dual, dual}
			continue
		}
		for k, rate := range [...]*Number{&prices[i].Down, &prices[i].Up} {
			next, err := w.turn(2*k - 1)
			if err != nil {
				return nil, err
			}
			if *rate = next.slope; next.status != lp.Optimal {
				*rate = unknown
			}
		}
	}
	return prices, nil
}
