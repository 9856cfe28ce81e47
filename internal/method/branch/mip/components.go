package mip

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// Component is columns and rows that share no entry with the rest of their problem.
type Component struct {
	Columns, Rows []int32
	Entries       int
}

// Components returns those that have an integer column, the smallest first. It ignores the indicators.
func (p *Problem) Components() (components []Component) {
	parent := make([]int32, len(p.Cost))
	for j := range parent {
		parent[j] = int32(j)
	}
	root := func(j int32) int32 {
		for parent[j] != j {
			parent[j], j = parent[parent[j]], parent[j]
		}
		return j
	}
	for _, row := range p.Rows {
		for _, j := range row.Index {
			parent[root(j)] = root(row.Index[0])
		}
	}
	number := make([]int, len(parent)) // of each root's component, counted from 1
	for j, integer := range p.Integer {
		if r := root(int32(j)); integer && number[r] == 0 {
			components = append(components, Component{})
			number[r] = len(components)
		}
	}
	for j := range int32(len(parent)) {
		if k := number[root(j)] - 1; k >= 0 {
			components[k].Columns = append(components[k].Columns, j)
		}
	}
	for i, row := range p.Rows {
		if len(row.Index) > 0 && number[root(row.Index[0])] > 0 {
			c := &components[number[root(row.Index[0])]-1]
			c.Rows, c.Entries = append(c.Rows, int32(i)), c.Entries+len(row.Index)
		}
	}
	slices.SortStableFunc(components, func(a, b Component) int { return cmp.Compare(a.Entries, b.Entries) })
	return components
}

// Part returns a component as a problem of its own.
func (p *Problem) Part(c Component) *Problem {
	part := &Problem{
		Cost:  arith.Pick(p.Cost, c.Columns),
		Lower: arith.Pick(p.Lower, c.Columns), Upper: arith.Pick(p.Upper, c.Columns),
		Integer: arith.Pick(p.Integer, c.Columns), Implied: arith.Pick(p.Implied, c.Columns),
	}
	for _, i := range c.Rows {
		row := p.Rows[i]
		row.Index = slices.Clone(row.Index)
		for k, j := range row.Index {
			place, _ := slices.BinarySearch(c.Columns, j)
			row.Index[k] = int32(place)
		}
		part.Rows = append(part.Rows, row)
	}
	return part
}

// Holds reports whether a point satisfies each row, within its leeway and a share of its terms.
func (p *Problem) Holds(x []float64, share float64) bool {
	for i := range p.Rows {
		row := &p.Rows[i]
		var sum arith.Sum
		for k, j := range row.Index {
			sum.Add(row.Value[k] * x[j])
		}
		leeway := p.LeewayOf(row)
		room := leeway.At(sum.Size)
		if !leeway.whole {
			room += share * (sum.Size + floats.Norm(row.Value, 1))
		}
		if !(sum.Value >= row.Lower-room && sum.Value <= row.Upper+room) {
			return false
		}
	}
	return true
}
