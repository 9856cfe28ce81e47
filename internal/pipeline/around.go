package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	shown "github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/method/parametric"
	"github.com/lpabo/lpabo/lp"
)

// lookAround adds what lies around an optimal vertex: whether it is unique, the other optima, and a price in each
// direction. As a remark, that is done only where the vertex alone tells, and for a model whose table is shown.
func lookAround(ctx context.Context, m *lp.Model, o *Options, r Report) Report {
	asked, isVertex := studyOption(o.Options) != "", r.ColBasis != nil
	if r.Status != lp.Optimal || len(m.Then) > 0 || r.Search != nil || m.IsQuadratic() ||
		!o.wantsVertex() && !isVertex {
		return r
	}
	degenerate, otherOptima := shown.Ties(m, &r.Solution)
	mayTie := !isVertex || otherOptima || hasFaintPrice(&r)
	if !mayTie {
		r.Unique = new(true)
	}
	const fewRows = 12 // each of which takes two small LPs, unnoticed beside the start of the process
	small := o.Remarks && len(m.RowLower)+len(m.Cost) <= shown.Screenful
	wantsOptima := o.Optima != 0 || small && mayTie
	wantsPrices := o.TwoSided || small && len(m.RowLower) <= fewRows && degenerate
	if !wantsOptima && !wantsPrices {
		return r
	}
	number, arithmetic := numberConverter(r.Exact != nil), parametric.Floating
	if r.Exact != nil {
		arithmetic = parametric.Exact
	} else if asked {
		arithmetic = parametric.Suitable
	}
	start := parametric.Start{Model: m, Status: r.Status, States: slices.Concat(r.ColBasis, r.RowBasis)}
	_, err := parametric.Ask(ctx, start, arithmetic, func(study *parametric.Study) (err error) {
		if wantsOptima {
			err = r.addOptima(study, max(0, o.Optima), number)
		}
		if err == nil && wantsPrices {
			err = r.addPrices(study, number)
		}
		return err
	})
	if err != nil && asked {
		r.Notes = with(r.Notes, "the look around the vertex has stopped: "+err.Error())
		if end := endedBy(ctx, err); end.status == lp.Interrupted {
			r.conclude(end)
		}
	}
	return r
}

// numberConverter makes a study's number public, and with its fraction if it is true.
type numberConverter bool

func (inFractions numberConverter) of(n parametric.Number) api.Number {
	if inFractions {
		return api.Number{Value: n.Float64(), Exact: n.Rat()}
	}
	return api.Number{Value: n.Float64()}
}

func (inFractions numberConverter) ofAll(v []parametric.Number) (numbers []api.Number) {
	for _, n := range v {
		numbers = append(numbers, inFractions.of(n))
	}
	return numbers
}

// addOptima keeps the vertices that were found before any error.
func (r *Report) addOptima(study *parametric.Study, most int, number numberConverter) error {
	found, err := study.Optima(most)
	if r.Optima = nil; err == nil || found.Vertices != nil {
		r.Unique = &found.Unique
	}
	if found.Vertices != nil {
		r.Optima = &api.Optima{Complete: found.Complete, More: found.More, Ray: number.ofAll(found.Ray)}
	}
	for _, vertex := range found.Vertices {
		r.Optima.Vertices = append(r.Optima.Vertices, number.ofAll(vertex))
	}
	return err
}

func (r *Report) addPrices(study *parametric.Study, number numberConverter) error {
	prices, err := study.Prices()
	r.Prices = nil
	for _, p := range prices {
		r.Prices = append(r.Prices, api.Price{Down: number.of(p.Down), Up: number.of(p.Up)})
	}
	return err
}

// hasFaintPrice reports whether some multiplier is so small beside the largest that it may be the rounding of a 0.
func hasFaintPrice(r *Report) bool {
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
