package mip

import "math"

// Side is one of a column's two bounds. Each is taken as a lower bound: side 2j on x[j], and side
// 2j+1 on −x[j]. So one piece of code serves both, and a term a·x is |a| times a side's variable.
type Side int32

// LowerOf returns the side of a column's lower bound.
func LowerOf(j int32) Side { return Side(2 * j) }

// UpperOf returns the side of a column's upper bound.
func UpperOf(j int32) Side { return Side(2*j + 1) }

// SideOf returns the side at which the term a·x[j] is least.
func SideOf(j int32, a float64) Side { return Side(2*j) + Side(math.Float64bits(a)>>63) }

// Column returns the column that the side bounds.
func (s Side) Column() int32 { return int32(s >> 1) }

// Opposite returns the column's other side.
func (s Side) Opposite() Side { return s ^ 1 }

// Sign returns 1 for a lower bound, and −1 for an upper one.
func (s Side) Sign() float64 { return float64(1 - 2*(s&1)) }

// Raised returns, for a binary column, x = 1 from its lower side and x = 0 from its upper one.
// A side of a binary column also stands for that literal.
func (s Side) Raised() Literal { return Literal{s, float64(1 - s&1)} }

// Truth returns how far that literal holds at a point: x, or 1 − x.
func (s Side) Truth(x []float64) float64 { return float64(s&1) + s.Sign()*x[s.Column()] }

// Literal says that a side's variable is at least Value.
type Literal struct {
	Side  Side
	Value float64
}

// AtLeast returns x[j] ≥ v.
func AtLeast(j int32, v float64) Literal { return Literal{LowerOf(j), v} }

// AtMost returns x[j] ≤ v.
func AtMost(j int32, v float64) Literal { return Literal{UpperOf(j), -v} }

// Negated returns the opposite of a literal of an integer column.
func (l Literal) Negated() Literal { return Literal{l.Side.Opposite(), 1 - l.Value} }

// Implication says that a binary column's literal implies another literal.
type Implication struct {
	If   Side
	Then Literal
}
