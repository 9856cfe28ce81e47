package postsolve

import (
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// History is what presolve did to a model. It is safe for concurrent use.
type History record.Log

func (h *History) tape() *record.Tape { return (*record.Log)(h).Tape() }

// Restore returns the original model's point for one of the reduced model.
func (h *History) Restore(reduced lp.Point) (lp.Point, error) {
	r, err := h.start(reduced, false)
	if err != nil {
		return lp.Point{}, err
	}
	return r.finish(), nil
}

// RestoreRowRay returns a Farkas ray of the original model for the ray y of the
// reduced one, given z = −Aᵀy there.
func (h *History) RestoreRowRay(y, z []float64) ([]float64, error) {
	r, err := h.start(lp.Point{Value: make([]float64, len(z)), Dual: y, ReducedCost: z}, true)
	if err != nil {
		return nil, err
	}
	return r.finish().Dual, nil
}

// RestoreColRay returns an improving ray of the original model for the ray d of
// the reduced one.
func (h *History) RestoreColRay(d []float64) ([]float64, error) {
	if h == nil {
		return nil, errNilHistory
	}
	r, err := h.start(lp.Point{
		Value: d, Dual: make([]float64, len(h.tape().KeptRows)), ReducedCost: make([]float64, len(d)),
	}, true)
	if err != nil {
		return nil, err
	}
	return r.finish().Value, nil
}

var errNilHistory = errors.New("the history is nil")

// start spreads a reduced point over the original rows and columns.
func (h *History) start(p lp.Point, ray bool) (*replay, error) {
	if h == nil {
		return nil, errNilHistory
	}
	t := h.tape()
	if n := len(t.KeptCols); len(p.Value) != n || len(p.ReducedCost) != n || len(p.Dual) != len(t.KeptRows) {
		return nil, fmt.Errorf("the solution has %d columns and %d rows, but the reduced model has %d and %d",
			len(p.Value), len(p.Dual), n, len(t.KeptRows))
	}
	r := &replay{
		cursor: lastRecord(t), ray: ray, sign: 1, basis: t.Basis,
		x: make([]float64, t.Cols), y: make([]float64, t.Rows), z: make([]float64, t.Cols),
	}
	if t.Maximize && !ray {
		r.sign = -1
	}
	for k, j := range t.KeptCols {
		r.x[j], r.z[j] = p.Value[k], r.sign*p.ReducedCost[k]
	}
	for k, i := range t.KeptRows {
		r.y[i] = r.sign * p.Dual[k]
	}
	return r, nil
}
