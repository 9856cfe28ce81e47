package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/method/kkt"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// A refusal names each option by its flag. Go and Python put their own names in its place.

// Options are the user's options, checked and with their defaults filled in, and what one stage asks of another.
type Options struct {
	api.Options
	without  part.Set
	observer *trace.Observer

	// pace, if not nil, is told of the work as it is done. An error stops the simplex method.
	pace func(work int64) error
	// memo, if not nil, keeps the first barrier's analysis for the next solve.
	memo       *kkt.Memo
	lazy       *lazyRows // of Lazy, during its search
	witness    []float64 // a test's optimum, for a model that has only integer and continuous columns
	quietGuess bool      // the guess is not the user's, so its faults are nothing to tell of
}

func (o *Options) wantsSimplex() bool { return o.Method == api.MethodSimplex }

func (o *Options) wantsVertex() bool { return o.Crossover != api.CrossoverOff }

// searches reports whether a model is for the search for integers, which alone takes lazy rows.
func searches(m *lp.Model, o *api.Options) bool { return m.IsInteger() && !o.Relax || o.Lazy != nil }

// forLP returns the options of an LP that serves another solve.
func (o *Options) forLP() Options {
	return Options{without: o.without, Options: api.Options{
		Method: o.Method, Crossover: api.CrossoverOn, NoPresolve: o.NoPresolve, Without: o.Without,
		Tolerance: o.Tolerance, Threads: o.Threads, MemoryLimit: o.MemoryLimit,
	}}
}

// complete checks a model with its options, and fills in the defaults.
func complete(o api.Options, m *lp.Model) (Options, error) {
	if err := cmp.Or(m.Validate(), CheckOptions(o)); err != nil {
		return Options{}, err
	}
	if o.Start != nil {
		start := basisOf(o.Start)
		o.Start = startAt(start.Columns, start.Rows, o.Start.Value)
	}
	if err := cmp.Or(checkSizes(o, m.Size()), refusal(o, m)); err != nil {
		return Options{}, err
	}
	if len(o.RangesOf) == 0 {
		o.RangesOf = nil
	}
	if vertexOption(o) != "" {
		o.Crossover = api.CrossoverOn
	}
	o.Ranging, o.Guess = o.Ranging || o.RangesOf != nil, slices.Clone(o.Guess)
	o.Tolerance, o.MemoryLimit = cmp.Or(o.Tolerance, accuracy.Default), cmp.Or(o.MemoryLimit, memory.Total())
	without, err := part.Named(o.Without)
	return Options{Options: o, without: without}, err
}

// basisOf returns the basis at which a solve has ended, which may be empty.
func basisOf(r *api.Result) api.Basis {
	if r.LastBasis != nil {
		return *r.LastBasis
	}
	return api.Basis{Columns: r.ColBasis, Rows: r.RowBasis}
}

// startAt returns a warm start. The values of its columns may be nil.
func startAt(columns, rows []lp.Basis, values []float64) *api.Result {
	return &api.Result{Solution: lp.Solution{ColBasis: columns, RowBasis: rows, Point: lp.Point{Value: values}}}
}

// ifSet returns a flag's name if the flag is set.
func ifSet(set bool, flag string) string {
	if set {
		return flag
	}
	return ""
}

// studyOption returns an option that studies the model around its optimal vertex, if any is set.
func studyOption(o api.Options) string {
	return cmp.Or(ifSet(o.Optima != 0, "--optima"), ifSet(o.TwoSided, "--two-sided"))
}

func rangingOption(o api.Options) string {
	return cmp.Or(ifSet(len(o.RangesOf) > 0, "--ranging-of"), ifSet(o.Ranging, "--ranging"))
}

// vertexOption returns an option that needs a vertex, if any is set.
func vertexOption(o api.Options) string {
	return cmp.Or(ifSet(o.Exact, "--exact"), rangingOption(o), ifSet(o.NeedsBasis, "--basis"), studyOption(o))
}

// mostSolutions bounds a list that takes memory for each column of each point.
const mostSolutions = 100_000

// CheckOptions refuses the options that suit no model.
func CheckOptions(o api.Options) error {
	switch {
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return fmt.Errorf("--tolerance must be between 0 and 1, and not %v", o.Tolerance)
	case o.Threads < 0 || o.TimeLimit < 0 || o.MemoryLimit < 0 || o.NodeLimit < 0:
		return errors.New("--threads, --time-limit, --memory-limit and --node-limit cannot be negative")
	case !(min(o.Gap, o.AbsoluteGap) >= 0) || math.IsInf(max(o.Gap, o.AbsoluteGap), 0):
		return errors.New("--gap and --absolute-gap must be finite, and cannot be negative")
	case o.Solutions < 0 || o.Solutions > mostSolutions:
		return fmt.Errorf("--solutions must be from 1 to %d, and not %d", mostSolutions, o.Solutions)
	case o.Cutoff != nil && !arith.Finite(*o.Cutoff):
		return errors.New("--cutoff must be finite")
	case o.Crossover < api.CrossoverAuto || o.Crossover > api.CrossoverOff:
		return fmt.Errorf("the crossover mode %d is unknown", o.Crossover)
	case o.Method < api.MethodAuto || o.Method > api.MethodSimplex:
		return fmt.Errorf("the method %d is unknown", o.Method)
	case o.Start != nil && o.Method == api.MethodIPM:
		return errors.New("--start-basis starts the simplex method, so it cannot go with --method ipm")
	case vertexOption(o) != "" && o.Crossover == api.CrossoverOff:
		return fmt.Errorf("%s needs a vertex, so it cannot go with --crossover off", vertexOption(o))
	}
	_, err := part.Named(o.Without)
	return err
}

// checkSizes refuses the vectors and places that do not fit a model.
func checkSizes(o api.Options, size lp.Size) error {
	for _, at := range o.RangesOf {
		if !size.Has(at) {
			return fmt.Errorf("a range is asked for at %+v, which the model does not have", at)
		}
	}
	switch start := o.Start; {
	case start != nil && (len(start.ColBasis) > size.Columns || len(start.RowBasis) > size.Rows):
		return fmt.Errorf("the starting basis has %d rows and %d columns, and the model only %d and %d",
			len(start.RowBasis), len(start.ColBasis), size.Rows, size.Columns)
	case o.Guess != nil && len(o.Guess) != size.Columns:
		return fmt.Errorf("--start-solution has %d values, and the model %d columns", len(o.Guess), size.Columns)
	case slices.ContainsFunc(o.Guess, func(v float64) bool { return math.IsInf(v, 0) }):
		return errors.New("--start-solution has an infinite value")
	}
	return nil
}

// refusal says why some options do not suit a model's kind.
func refusal(o api.Options, m *lp.Model) error {
	forBasis := cmp.Or(vertexOption(o), ifSet(o.Start != nil, "--start-basis"),
		ifSet(o.Method == api.MethodSimplex, "--method simplex"),
		ifSet(o.Crossover == api.CrossoverOn, "--crossover on"))
	switch quadratic := m.IsQuadratic(); {
	case o.Solutions != 0 && (o.Relax || !slices.Contains(m.Integer, true)):
		return errors.New("--solutions lists points that differ in their integer columns, and there are none; " +
			"--optima lists the optimal vertices of a linear program")
	case o.Lazy != nil && vertexOption(o) != "":
		return fmt.Errorf("%s needs a vertex of the whole model, which lazy rows leave unknown", vertexOption(o))
	case quadratic && forBasis != "":
		return fmt.Errorf("the objective is quadratic, and %s needs a basis, which only a linear program has", forBasis)
	}
	return cmp.Or(NeedOneObjective(m, cmp.Or(studyOption(o), rangingOption(o), ifSet(o.Solutions != 0, "--solutions"))),
		NeedRelaxation(m, o, cmp.Or(studyOption(o), ifSet(o.Exact, "--exact"), ifSet(o.NeedsBasis, "a basis"))))
}

// NeedOneObjective refuses a model with several objectives, unless nothing is asked of it.
func NeedOneObjective(m *lp.Model, asked string) error {
	if asked == "" || len(m.Then) == 0 {
		return nil
	}
	return fmt.Errorf("the model has several objectives, and %s is for one; choose it with --objective", asked)
}

// NeedRelaxation refuses an integer model that is not to be relaxed, unless nothing is asked of it.
func NeedRelaxation(m *lp.Model, o api.Options, asked string) error {
	if asked == "" || o.Relax || !m.IsInteger() {
		return nil
	}
	return fmt.Errorf("%s, and %s is for linear programs; pass --relax for the LP relaxation",
		discrete.Reason(m), asked)
}

// needPlainLP refuses any model but a valid linear program with one objective.
func needPlainLP(m *lp.Model, o api.Options, asked string) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if m.IsQuadratic() {
		return fmt.Errorf("the objective is quadratic, and %s is for linear programs", asked)
	} else if o.Lazy != nil {
		return fmt.Errorf("%s needs all rows, so it cannot go with lazy ones", asked)
	}
	return cmp.Or(NeedOneObjective(m, asked), NeedRelaxation(m, o, asked))
}
