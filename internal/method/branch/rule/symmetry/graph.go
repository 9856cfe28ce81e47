package symmetry

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// graph has a vertex for each column that is not fixed, and then for each row that can be violated.
// Its edges are the entries.
type graph struct {
	// Work is in the simplex method's units.
	Work int64

	problem *mip.Problem
	vertex  []int32 // of each column, or fixed
	columns []int32 // of the first vertices
	colours []colour
	edges   [][]edge
	dense   []float64
}

const fixed = -1

// colour is what a symmetry must keep of a vertex.
type colour struct {
	cost, lower, upper float64
	row, integer       bool
}

type edge struct {
	to    int32
	value float64
}

func (g *graph) build(bounds []float64) {
	p := g.problem
	g.vertex, g.columns = arith.Resized(g.vertex, len(p.Cost)), g.columns[:0]
	g.colours, g.edges = g.colours[:0], g.edges[:0]
	for j, cost := range p.Cost {
		c := colour{cost: cost, lower: p.Lower[j], upper: p.Upper[j], integer: p.Integer[j]}
		if c.integer {
			c.lower, c.upper = bounds[2*j], -bounds[2*j+1]
		}
		if g.vertex[j] = fixed; c.lower < c.upper || !c.integer {
			g.vertex[j], g.columns = g.addVertex(c), append(g.columns, int32(j))
		}
	}
	for i := range p.Rows {
		g.addRow(&p.Rows[i], bounds)
	}
}

func (g *graph) addVertex(c colour) int32 {
	v := len(g.colours)
	if g.colours = append(g.colours, c); v < cap(g.edges) {
		g.edges = g.edges[:v+1] // whose lists keep their space
		g.edges[v] = g.edges[v][:0]
	} else {
		g.edges = append(g.edges, nil)
	}
	return int32(v)
}

// addRow moves the fixed columns into the sides, and drops a side that always holds.
func (g *graph) addRow(row *mip.Row, bounds []float64) {
	c, least, most := colour{lower: row.Lower, upper: row.Upper, row: true}, 0.0, 0.0
	for k, j := range row.Index {
		if a, v := row.Value[k], g.vertex[j]; v == fixed {
			c.lower, c.upper = c.lower-a*bounds[2*j], c.upper-a*bounds[2*j]
		} else {
			low, high := a*g.colours[v].lower, a*g.colours[v].upper
			least, most = least+min(low, high), most+max(low, high)
		}
	}
	g.Work += int64(20 + 15*len(row.Index))
	if least >= c.lower {
		c.lower = math.Inf(-1)
	}
	if most <= c.upper {
		c.upper = math.Inf(1)
	}
	if math.IsInf(c.lower, 0) && math.IsInf(c.upper, 0) {
		return
	}
	r := g.addVertex(c)
	for k, j := range row.Index {
		if v := g.vertex[j]; v != fixed {
			g.edges[r] = append(g.edges[r], edge{v, row.Value[k]})
			g.edges[v] = append(g.edges[v], edge{r, row.Value[k]})
		}
	}
}

// isSymmetry reports whether a permutation of the vertices keeps all colours and edges.
func (g *graph) isSymmetry(image []int32) bool {
	g.dense = arith.Zeroed(g.dense, len(g.columns))
	for v, u := range image {
		if g.colours[v] != g.colours[u] || len(g.edges[v]) != len(g.edges[u]) {
			return false
		} else if !g.colours[v].row {
			continue
		}
		for _, e := range g.edges[u] {
			g.dense[e.to] = e.value
		}
		for _, e := range g.edges[v] {
			if g.dense[image[e.to]] != e.value {
				return false
			}
			g.dense[image[e.to]] = 0
		}
		g.Work += int64(10 + 4*len(g.edges[v]))
	}
	return true
}

func mix(a, b uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15 // the digits of the golden ratio
	h := (a ^ a>>32 ^ b + 1) * odd
	return (h ^ h>>29) * odd
}

func (c colour) hash() uint64 {
	var h uint64
	if c.row {
		h = 1
	} else if c.integer {
		h = 2
	}
	for _, v := range [...]float64{c.cost, c.lower, c.upper} {
		h = mix(math.Float64bits(v+0), h) // −0 is 0
	}
	return h
}
