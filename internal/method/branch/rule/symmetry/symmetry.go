// Package symmetry finds the columns that a problem cannot tell apart. A symmetry permutes the columns and the
// rows, and leaves the data as they were. The orbit of a column is the columns to which symmetries take it.
//
// The method is individualisation and refinement (McKay and Piperno, Practical graph isomorphism, II). It hardly
// backtracks, so it may miss a symmetry. But each one that it finds is checked on the data.
package symmetry

import (
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Finder looks at one problem, under one set of bounds after another.
type Finder struct {
	partition
	random *rand.Rand

	path        []step  // to the first leaf
	leaf, image []int32 // its order, and the permutation from that to another leaf
	parent      []int32 // of each vertex, in the union-find forest of the orbits
	alike       []int32
}

// step is one individualisation: the cell that it took a vertex from, and the trace after it.
type step struct {
	cell  int32
	trace uint64
}

// New returns a finder for a problem without switches.
func New(p *mip.Problem) *Finder {
	f := &Finder{random: rand.New(rand.NewPCG(0, 0))}
	f.problem = p
	return f
}

// Load takes the bound of each side, of which only the integer columns' count. It reports whether
// any two of those columns may be in one orbit.
func (f *Finder) Load(bounds []float64) bool {
	f.build(bounds)
	f.start()
	for v, j := range f.columns {
		if f.problem.Integer[j] && f.size(f.cell[v]) > 1 {
			return true
		}
	}
	return false
}

// Orbit returns the other columns in the orbit of one that is not fixed, as far as a budget of work finds them.
func (f *Finder) Orbit(j int32, budget int64) (others []int32) {
	v, deadline := f.vertex[j], f.Work+budget
	if f.size(f.cell[v]) == 1 {
		return nil
	}
	f.alike = append(f.alike[:0], f.members(f.cell[v])...)
	f.parent = arith.Resized(f.parent, len(f.order))
	for u := range f.parent {
		f.parent[u] = int32(u)
	}
	equitable := f.mark()
	f.descend(v)
	f.undo(equitable)
	for _, u := range f.alike {
		if f.Work < deadline && f.root(u) != f.root(v) {
			if f.follow(u, deadline) && f.isSymmetry(f.permutation()) {
				f.joinOrbits()
			}
			f.undo(equitable)
		}
	}
	for _, u := range f.alike {
		if u != v && f.root(u) == f.root(v) {
			others = append(others, f.columns[u])
		}
	}
	return others
}

// descend individualises a vertex, and then others until each has a cell of its own. That is a leaf.
func (f *Finder) descend(v int32) {
	f.path = append(f.path[:0], step{f.cell[v], f.individualise(v)})
	for cell := int32(0); int(cell) < len(f.order); cell++ {
		for f.size(cell) > 1 {
			f.path = append(f.path, step{cell, f.individualise(f.order[cell])})
		}
	}
	f.leaf = append(f.leaf[:0], f.order...)
}

// follow reports whether the search has reached a leaf from another vertex, by steps with the same traces. It chooses
// at random, so that a few symmetries make a whole orbit.
func (f *Finder) follow(u int32, deadline int64) bool {
	const mostTries = 8 // of a step; one is enough where the cells are orbits
	if f.individualise(u) != f.path[0].trace {
		return false
	}
	for _, s := range f.path[1:] {
		before := f.mark()
		for tries := 1; !f.repeats(s); tries++ {
			f.undo(before)
			if tries == mostTries || f.Work > deadline {
				return false
			}
		}
	}
	return true
}

// repeats individualises any vertex of a step's cell, and reports whether that has the step's trace.
func (f *Finder) repeats(s step) bool {
	isCell := f.cell[f.order[s.cell]] == s.cell && f.size(s.cell) > 1
	return isCell && f.individualise(f.order[s.cell+f.random.Int32N(f.size(s.cell))]) == s.trace
}

// permutation returns the one from the first leaf to the present one.
func (f *Finder) permutation() []int32 {
	f.image = arith.Resized(f.image, len(f.order))
	for k, v := range f.leaf {
		f.image[v] = f.order[k]
	}
	return f.image
}

func (f *Finder) joinOrbits() {
	for _, u := range f.alike {
		f.parent[f.root(u)] = f.root(f.image[u])
	}
}

func (f *Finder) root(v int32) int32 {
	for f.parent[v] != v {
		f.parent[v] = f.parent[f.parent[v]]
		v = f.parent[v]
	}
	return v
}
