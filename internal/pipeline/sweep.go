package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/face/files"
	shown "github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/method/parametric"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/mathprog"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// Sweep returns a model's optimum as a function of one number. A side of a MathProg constraint moves as its file
// writes it. Once the first solve is over, a stop gives the pieces so far.
func Sweep(ctx context.Context, file modelfile.File, moving api.Parameter, options api.Options) (*api.Curve, error) {
	began := clock.Now()
	if ctx == nil {
		return nil, errNilContext
	} else if err := cmp.Or(CheckParameter(moving), needPlainLP(file.Model, options, "a sweep")); err != nil {
		return nil, err
	}
	ctx, cancel := limit.Within(ctx, cmp.Or(options.TimeLimit, math.MaxInt64))
	defer cancel()
	datum, first, err := solveFirst(ctx, file, moving, options)
	if err != nil {
		return nil, err
	}
	t := parametric.Parameter{Variable: datum.Index, Lower: datum.Lower, Upper: datum.Upper}
	if datum.Row {
		t.Variable += len(file.Cost)
	}
	arithmetic, wording, basis := parametric.Suitable, datum.Wording, basisOf(first)
	if options.Exact {
		arithmetic = parametric.Exact
	}
	from, to := studied(wording.RowSide(endOf(moving.From, -1))), studied(wording.RowSide(endOf(moving.To, 1)))
	if wording.Turned {
		from, to = to, from
	}
	var pieces []parametric.Piece
	start := parametric.Start{Model: file.Model, Status: first.Status, States: slices.Concat(basis.Columns, basis.Rows)}
	study, err := parametric.Ask(ctx, start, arithmetic, func(s *parametric.Study) (err error) {
		pieces, err = s.Sweep(t, from, to)
		return err
	})
	if study == nil {
		return nil, err
	}
	value, number := study.Value(t), numberConverter(options.Exact)
	if wording != (mathprog.Wording{}) {
		t, value, pieces = study.Reword(t, pieces, wording.Turned, studied(wording.Constant))
	}
	c := &api.Curve{
		Place: datum.Place, Lower: t.Lower, Upper: t.Upper, Value: number.of(value), Exact: options.Exact,
		Pieces: publicPieces(pieces, len(file.Cost), number), Pivots: study.Pivots(), Solve: first.Times.Total,
	}
	concludeSweep(ctx, c, err)
	c.Total = clock.Since(began)
	return c, nil
}

// CheckParameter refuses a parameter that suits no model.
func CheckParameter(p api.Parameter) error {
	if (p.RHS == "") == (p.Cost == "") {
		return errors.New("a sweep needs either --rhs or --cost")
	} else if from, to := endOf(p.From, -1).Value, endOf(p.To, 1).Value; from > to || math.IsInf(from, 1) ||
		math.IsInf(to, -1) {
		return errors.New("no number lies between --from and --to")
	}
	return nil
}

// endOf returns an end of a sweep. An absent end is infinite, with the given sign.
func endOf(end *big.Rat, sign int) written.Number {
	if end == nil {
		return written.Plain(math.Inf(sign))
	} else if v, _ := end.Float64(); math.Abs(v) >= accuracy.Infinity {
		return written.Plain(accuracy.Bound(v))
	}
	return written.Fraction(end)
}

func studied(n written.Number) parametric.Number {
	if exact := n.Rat(); exact != nil {
		return parametric.Fraction(exact)
	}
	return parametric.Float(n.Value)
}

// solveFirst finds the number that moves, and a basis to start from. Of a range, the side moves that ranging takes.
func solveFirst(
	ctx context.Context, file modelfile.File, moving api.Parameter, options api.Options,
) (files.Datum, *api.Result, error) {
	flag, text := "--rhs", moving.RHS
	if text == "" {
		flag, text = "--cost", moving.Cost+".cost"
	}
	datum, fault := files.FindDatum(file, text)
	if fault == nil && moving.RHS != "" && !datum.Lower && !datum.Upper {
		fault = errors.New("a cost is for --cost")
	}
	isRange := errors.Is(fault, files.ErrRange) && datum.Lower
	if fault != nil && !isRange {
		return datum, nil, fmt.Errorf("%s: %s", flag, strings.Replace(fault.Error(), ".cost?", "?", 1))
	}
	options.NeedsBasis = true
	first, err := Run(ctx, Request{Model: file.Model, Options: options})
	if err = cmp.Or(err, context.Cause(ctx)); err != nil || !isRange {
		return datum, first, err
	} else if first.Status != lp.Optimal {
		return datum, nil, fmt.Errorf("%s: %w", flag, fault)
	}
	i := datum.Index
	_, side := shown.Slack(first.Activity[i], file.RowLower[i], file.RowUpper[i])
	datum.Lower, datum.Upper = side == file.RowLower[i], side == file.RowUpper[i]
	return datum, first, nil
}

func publicPieces(all []parametric.Piece, columns int, number numberConverter) (pieces []api.Piece) {
	places := func(variables []int) (places []lp.Place) {
		for _, k := range variables {
			if k < columns {
				places = append(places, lp.Place{Index: k})
			} else {
				places = append(places, lp.Place{Row: true, Index: k - columns})
			}
		}
		return places
	}
	for _, p := range all {
		none := api.Number{Value: math.NaN()}
		piece := api.Piece{
			From: number.of(p.From), To: number.of(p.To), Status: p.Status,
			ObjectiveFrom: none, ObjectiveTo: none, Intercept: none, Slope: none,
			Entering: places(p.Entering), Leaving: places(p.Leaving),
		}
		if p.Status == lp.Optimal {
			piece.ObjectiveFrom, piece.ObjectiveTo = number.of(p.First), number.of(p.Last)
			if piece.Slope = number.of(p.Slope); !math.IsNaN(piece.Slope.Value) {
				piece.Intercept = number.of(p.ObjectiveAt(parametric.Float(0)))
			}
		}
		pieces = append(pieces, piece)
	}
	return pieces
}
