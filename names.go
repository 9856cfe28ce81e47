package lpabo

import "github.com/lpabo/lpabo/api"

// Package api declares these types, so that the pipeline can share them. Each link leads to the fields.

type (
	// Options are the choices of a solve: [api.Options].
	Options = api.Options
	// ReadOptions say how a model file is to be taken: [api.ReadOptions].
	ReadOptions = api.ReadOptions
	// WriteOptions say how a model is to be written: [api.WriteOptions].
	WriteOptions = api.WriteOptions
	// Row is a lazy row: [api.Row].
	Row = api.Row
	// Parameter names the number that a sweep moves: [api.Parameter].
	Parameter = api.Parameter
	// Method is a way to solve a model: [api.Method].
	Method = api.Method
	// Crossover says when to move to a vertex: [api.Crossover].
	Crossover = api.Crossover
	// Progress describes an iterate, a basis or the state of a search: [api.Progress].
	Progress = api.Progress
	// Result is a solution with an account of how it was found: [api.Result].
	Result = api.Result
	// Search is what a search for integers has proved: [api.Search].
	Search = api.Search
	// Point is a solution of an integer model: [api.Point].
	Point = api.Point
	// Basis has the state of each column and each row: [api.Basis].
	Basis = api.Basis
	// Exact is a solution in fractions: [api.Exact].
	Exact = api.Exact
	// ExactInterval is a range in fractions: [api.ExactInterval].
	ExactInterval = api.ExactInterval
	// Violation is what a solution misses at a row or a column: [api.Violation].
	Violation = api.Violation
	// Limit is a side or a bound in a conflict: [api.Limit].
	Limit = api.Limit
	// Times is the time of each phase: [api.Times].
	Times = api.Times
	// Number is a value with its fraction: [api.Number].
	Number = api.Number
	// Price is a row's shadow price in both directions: [api.Price].
	Price = api.Price
	// Optima lists optimal vertices: [api.Optima].
	Optima = api.Optima
	// Curve is the result of a sweep: [api.Curve].
	Curve = api.Curve
	// Piece is an interval of a curve: [api.Piece].
	Piece = api.Piece
	// Verdict says whether a solution holds: [api.Verdict].
	Verdict = api.Verdict
)

// The values of Options.Method and Options.Crossover.
const (
	MethodAuto    = api.MethodAuto
	MethodIPM     = api.MethodIPM
	MethodSimplex = api.MethodSimplex
	CrossoverAuto = api.CrossoverAuto
	CrossoverOn   = api.CrossoverOn
	CrossoverOff  = api.CrossoverOff
)
