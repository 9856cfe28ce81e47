package lpabo

import "github.com/lpabo/lpabo/api"

// What a call is asked, and what it answers. Package [api] describes each field.
type (
	Options       = api.Options
	ReadOptions   = api.ReadOptions
	WriteOptions  = api.WriteOptions
	Parameter     = api.Parameter
	Method        = api.Method
	Crossover     = api.Crossover
	Progress      = api.Progress
	Result        = api.Result
	Search        = api.Search
	Basis         = api.Basis
	Exact         = api.Exact
	ExactInterval = api.ExactInterval
	Violation     = api.Violation
	Limit         = api.Limit
	Times         = api.Times
	Number        = api.Number
	Price         = api.Price
	Optima        = api.Optima
	Curve         = api.Curve
	Piece         = api.Piece
	Verdict       = api.Verdict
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
