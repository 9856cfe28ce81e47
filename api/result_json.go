package api

import (
	"encoding/json"
	"math"
	"math/big"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// MarshalJSON writes the fields by their Go names, with null for NaN and the infinities,
// which JSON lacks.
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(newTwin(&r)) }

// UnmarshalJSON reads null back as NaN, or as an infinity at the end of a range.
func (r *Result) UnmarshalJSON(text []byte) error {
	t := newTwin(r)
	if err := json.Unmarshal(text, t); err != nil {
		return err
	}
	plain := func(v number) float64 { return float64(v) }
	for k, vector := range r.vectors() {
		*vector = mapped(*t.vectors()[k], plain)
	}
	r.Objective = plain(t.Objective)
	r.Errors.Primal, r.Errors.Dual, r.Errors.Gap = plain(t.Errors.Primal), plain(t.Errors.Dual), plain(t.Errors.Gap)
	r.CostRange, r.SideRange = mapped(t.CostRange, (*interval).plain), mapped(t.SideRange, (*interval).plain)
	if s := t.Search; s != nil {
		r.Search = &Search{plain(s.Bound), plain(s.Gap), s.Nodes}
	}
	return nil
}

type plainResult Result // without those methods

// twin hides each field of a result that may not be finite.
type twin struct {
	*plainResult
	Value, Dual, ReducedCost, Activity, RowRay, ColRay []number

	Objective            number
	Errors               errorsTwin
	CostRange, SideRange []*interval
	Search               *searchTwin `json:",omitempty"`
}

type searchTwin struct {
	Bound, Gap number
	Nodes      int
}

type errorsTwin struct {
	*lp.Errors
	Primal, Dual, Gap number
}

func (r *Result) vectors() [6]*[]float64 {
	return [...]*[]float64{&r.Value, &r.Dual, &r.ReducedCost, &r.Activity, &r.RowRay, &r.ColRay}
}

func (t *twin) vectors() [6]*[]number {
	return [...]*[]number{&t.Value, &t.Dual, &t.ReducedCost, &t.Activity, &t.RowRay, &t.ColRay}
}

func newTwin(r *Result) *twin {
	t := &twin{plainResult: (*plainResult)(r), Objective: number(r.Objective)}
	for k, vector := range t.vectors() {
		*vector = mapped(*r.vectors()[k], func(v float64) number { return number(v) })
	}
	t.Errors = errorsTwin{&r.Errors, number(r.Errors.Primal), number(r.Errors.Dual), number(r.Errors.Gap)}
	t.CostRange, t.SideRange = mapped(r.CostRange, newInterval), mapped(r.SideRange, newInterval)
	if s := r.Search; s != nil {
		t.Search = &searchTwin{number(s.Bound), number(s.Gap), s.Nodes}
	}
	return t
}

// mapped keeps nil as nil.
func mapped[From, To float64 | number | lp.Interval | *interval](from []From, convert func(From) To) []To {
	if from == nil {
		return nil
	}
	to := make([]To, len(from))
	for k, v := range from {
		to[k] = convert(v)
	}
	return to
}

type interval struct{ Lower, Upper number }

// newInterval returns nil for a range that was not asked for.
func newInterval(v lp.Interval) *interval {
	if math.IsNaN(v.Lower) {
		return nil
	}
	return &interval{number(v.Lower), number(v.Upper)}
}

func (v *interval) plain() lp.Interval {
	if v == nil {
		return lp.Interval{Lower: math.NaN(), Upper: math.NaN()}
	}
	end := func(n number, sign int) float64 {
		if math.IsNaN(float64(n)) {
			return math.Inf(sign)
		}
		return float64(n)
	}
	return lp.Interval{Lower: end(v.Lower, -1), Upper: end(v.Upper, 1)}
}

type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if !arith.Finite(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

func (n *number) UnmarshalJSON(text []byte) error {
	*n = number(math.NaN()) // which null leaves as it is
	return json.Unmarshal(text, (*float64)(n))
}

type numberTwin struct {
	Value number
	Exact *big.Rat `json:",omitempty"`
}

// MarshalJSON writes null for a value that is not finite.
func (n Number) MarshalJSON() ([]byte, error) {
	return json.Marshal(numberTwin{number(n.Value), n.Exact})
}

// UnmarshalJSON reads null back as NaN.
func (n *Number) UnmarshalJSON(text []byte) error {
	var t numberTwin
	err := json.Unmarshal(text, &t)
	*n = Number{float64(t.Value), t.Exact}
	return err
}
