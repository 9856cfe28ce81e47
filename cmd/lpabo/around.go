package main

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/method/parametric"
	"github.com/lpabo/lpabo/lp"
)

// lookAround adds what lies around an optimal vertex: whether it is unique, the other optima, and a price in each
// direction. Unless a flag asks, that is done only where the vertex alone tells, and for a model whose table is shown.
func (s *solveCommand) lookAround(ctx context.Context, m *lp.Model, result *lpabo.Result, r *report.Report) {
	if result.Status != lp.Optimal || len(m.Then) > 0 || r.Search != nil || r.Quadratic ||
		s.options.Crossover == lpabo.CrossoverOff && !r.Vertex {
		return
	}
	asked, small := s.optima.given || s.twoSided, r.Size.Rows+r.Size.Columns <= smallModel
	mayTie := !r.Vertex || *r.OtherOptima || hasFaintPrice(result)
	if !mayTie {
		r.Unique = new(true)
	}
	const fewRows = 12 // each of which takes two small LPs, unnoticed beside the start of the process
	wantsOptima := s.optima.given || small && mayTie
	wantsPrices := s.twoSided || small && r.Size.Rows <= fewRows && r.Vertex && *r.Degenerate
	if !wantsOptima && !wantsPrices {
		return
	}
	inFractions := result.Exact != nil
	arithmetic := parametric.Floating
	if inFractions {
		arithmetic = parametric.Exact
	} else if asked {
		arithmetic = parametric.Suitable
	}
	var optima parametric.Optima
	var prices []parametric.Price
	hasOptima := false
	_, err := parametric.Ask(ctx, startOf(m, result), arithmetic, func(study *parametric.Study) (err error) {
		if wantsOptima {
			optima, err = study.Optima(s.optima.value)
			hasOptima = err == nil || optima.Vertices != nil
		}
		if err == nil && wantsPrices {
			prices, err = study.Prices()
		}
		return err
	})
	if hasOptima {
		r.AddOptima(optima, inFractions)
	}
	if prices != nil {
		r.AddPrices(prices, inFractions)
	}
	if err == nil || !asked {
		return
	}
	r.Notes = append(r.Notes, "the look around the vertex has stopped: "+err.Error())
	if errors.Is(err, errInterrupted) {
		r.Status, r.Message = lp.Interrupted, err.Error()
	}
}

// hasFaintPrice reports whether some multiplier is so small beside the largest that it may be the rounding of a 0.
func hasFaintPrice(r *lpabo.Result) bool {
	if r.Exact != nil {
		return false
	}
	least, largest := math.Inf(1), 0.0
	for _, multipliers := range [...][]float64{r.ReducedCost, r.Dual} {
		for _, d := range multipliers {
			if size := math.Abs(d); size > 0 {
				least, largest = min(least, size), max(largest, size)
			}
		}
	}
	return least < accuracy.FaintShare*largest
}
