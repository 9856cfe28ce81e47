package simplex

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/lp"
)

// Snapshot is a basis, with two bits for the state of each variable.
type Snapshot []uint8

const stateBits, statesPerByte = 2, 4

func (b Snapshot) at(j int) lp.Basis {
	return lp.Basis(b[j/statesPerByte]>>(j%statesPerByte*stateBits)) & lp.Free
}

func (b Snapshot) set(j int, state lp.Basis) {
	b[j/statesPerByte] |= uint8(state) << (j % statesPerByte * stateBits)
}

// IsBasic takes the number of a variable.
func (b Snapshot) IsBasic(j int) bool { return b.at(j) == lp.Basic }

// Moved returns the basis of an LP with other last rows. The first variables stay, and from has the earlier
// number of each later one, or [arith.New] for one that is to be basic.
func (b Snapshot) Moved(staying int, from []int32) Snapshot {
	moved, whole := make(Snapshot, (staying+len(from))/statesPerByte+1), staying/statesPerByte
	copy(moved, b[:whole])
	for j := whole * statesPerByte; j < staying; j++ {
		moved.set(j, b.at(j))
	}
	for k, j := range from {
		if j != arith.New {
			moved.set(staying+k, b.at(int(j)))
		}
	}
	return moved
}

// NewSnapshot takes a state for each column and then each row.
func NewSnapshot(states []lp.Basis) Snapshot {
	b := make(Snapshot, len(states)/statesPerByte+1)
	for j, state := range states {
		b.set(j, state)
	}
	return b
}

// Snapshot returns the basis.
func (r *Relaxation) Snapshot() Snapshot {
	b := make(Snapshot, len(r.s.x)/statesPerByte+1)
	for j := range r.s.x {
		b.set(j, r.s.state(int32(j)))
	}
	r.s.spend(2 * len(r.s.x))
	return b
}

// Load takes a basis, and repairs it if it is singular.
func (r *Relaxation) Load(b Snapshot) {
	s := r.s
	r.candidates = r.candidates[:0]
	for j := len(s.x) - 1; j >= 0; j-- { // the rows come first, since they cost nothing
		s.d[j] = 0
		state := b.at(j)
		if state == lp.Basic {
			r.candidates = append(r.candidates, int32(j))
		}
		s.x[j] = s.placeFor(int32(j), state)
	}
	s.spend(4 * len(s.x))
	_ = s.factor(r.candidates, loadPivot) // a stop ends the next solve too
	r.priced, r.moved = false, true
}

// checkpoint is an optimal basis with all that belongs to it.
type checkpoint struct {
	x, d, weights []float64
	basis         []int32
	factors       lu.Mark
	factored      bool // unless a stop has cut the factorisation short
	objective     float64
}

// Save keeps an optimum, for strong branching to come back to.
func (r *Relaxation) Save() {
	const fewUpdates = 30 // which leave room for those to come
	s, c := r.s, &r.saved
	if s.factors.Updates() > fewUpdates {
		r.refactor()
	}
	c.x, c.d, c.weights = append(c.x[:0], s.x...), append(c.d[:0], s.d...), append(c.weights[:0], s.dualWeight...)
	c.objective = r.objective
	c.markFactors(s)
}

func (c *checkpoint) markFactors(s *Solver) {
	c.basis, c.factors, c.factored = append(c.basis[:0], s.basis...), s.factors.Mark(), s.factored
}

func (r *Relaxation) refactor() {
	if dropped, err := r.s.refactor(); dropped != nil || err != nil {
		r.priced, r.moved = false, true
	}
}

// Restore goes back to that optimum. The bounds must be as they were.
func (r *Relaxation) Restore() {
	s, c := r.s, &r.saved
	copy(s.x, c.x)
	copy(s.d, c.d)
	copy(s.dualWeight, c.weights)
	copy(s.cost, s.original.cost)
	for _, j := range s.basis {
		s.position[j] = nonbasic
	}
	s.basis = append(arith.Resized(s.basis, 0), c.basis...)
	for k, j := range s.basis {
		s.position[j] = int32(k)
	}
	s.spend(len(s.x) + 2*len(s.basis))
	r.objective, r.priced, r.moved = c.objective, true, false
	if !c.factored || !s.factors.RollBack(c.factors) {
		s.factored = false
		r.refactor()
		c.markFactors(s)
	}
}
