package report

import (
	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/lp"
)

// Objective is the value of one of several.
type Objective struct {
	Name       string    `json:"name"`
	Sense      string    `json:"sense"`
	Value      Number    `json:"value"`
	ValueExact *Fraction `json:"value_exact,omitempty"`
}

func objectives(m *lp.Model, r *api.Result) (all []Objective) {
	if r.Objectives == nil || r.Status == lp.Unbounded {
		return nil
	}
	for k, g := range goal.All(m) {
		o := Objective{Name: g.Name, Sense: g.Sense.String(), Value: Number(r.Objectives[k])}
		if r.Exact != nil {
			set(&o.Value, &o.ValueExact, (*Fraction)(g.ExactlyAt(r.Exact.Value)))
		}
		all = append(all, o)
	}
	return all
}

func (o Objective) String() string {
	return Value{o.Value, o.ValueExact}.String() + ", to " + o.Sense + " " + o.Name
}
