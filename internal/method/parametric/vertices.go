package parametric

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// The search goes from basis to basis along the edges of the face. A degenerate vertex may have millions of bases. So
// the bounds of the first basic variables are moved out by random multiples of an infinitesimal ε, and the search
// visits only the bases that are feasible then. Each vertex has at least one of those, and the edges join them all.

// site is a basis with its values, x + ε · shift.
type site struct {
	states   []lp.Basis
	x, shift []Number
}

// edge is a pivot, or the lack of one.
type edge struct {
	rates   []Number
	steps   Number // infinite if nothing blocks
	leaving move
}

// explorer is the state of that search.
type explorer struct {
	*census
	margin  problem // has the bounds' multiples of ε
	visited map[string]bool
	// The bases that are yet to be visited: those at another vertex than their neighbour's first.
	far, near [][]lp.Basis
	work      int
}

// mostWork bounds the entries of the edges that the search looks at, beyond those that it needs at a plain vertex.
// They take about a second in floating point.
const mostWork, edgesPerVertex = 20_000_000, 20

func (c *census) search() error {
	e := explorer{census: c, margin: problem{lower: c.zeros(), upper: c.zeros()}, visited: map[string]bool{}}
	random := rand.New(rand.NewPCG(0, 0))
	states := walker{problem: c.face, vertex: c.first}.basis()
	for j, state := range states {
		if state == lp.Basic && !c.face.isFixed(j) {
			const choices = 1 << 20 // so many that a tie, which only costs work, is rare
			unit, _ := c.units(j)
			size := Float(1 + float64(random.IntN(choices))/choices)
			if c.isExact() {
				size = Fraction(new(big.Rat).SetFloat64(size.value))
			}
			e.margin.lower[j], e.margin.upper[j] = unit.times(size).signed(-1), unit.times(size)
		}
	}
	e.far = [][]lp.Basis{states}
	for settled := false; !c.More && len(e.far)+len(e.near) > 0; {
		if e.isSpent() {
			return nil
		}
		at, err := e.visitNext()
		if err == nil && !settled {
			settled, err = e.prepare(at)
		}
		if err == nil && settled {
			err = e.expand(at)
		}
		if err != nil {
			return err
		}
	}
	c.Complete = !c.More && !c.doubted && !e.isSpent()
	return nil
}

func (e *explorer) isSpent() bool {
	return e.work > mostWork+edgesPerVertex*len(e.Vertices)*len(e.first.x)
}

func (e *explorer) visitNext() (at site, err error) {
	queue := &e.far
	if len(e.far) == 0 {
		queue = &e.near
	}
	at.states, *queue = (*queue)[0], (*queue)[1:]
	const perVisit = 10 // a factorisation and two solves, in edges
	e.work += perVisit * len(at.states)
	if err = e.load(at.states); err == nil {
		at.x, err = e.complete(e.face.resting(at.states))
	}
	if err == nil {
		e.face.settle(vertex{x: at.x, d: e.zeros()})
		at.shift, err = e.complete(e.margin.resting(at.states))
	}
	return at, err
}

// moves lists the moves that are open to the nonbasic variables.
func (e *explorer) moves(at site) (moves []move) {
	for j, state := range at.states {
		for _, direction := range [...]int{1, -1} {
			if state != lp.Basic && !e.face.at(j, at.x[j], direction) {
				moves = append(moves, move{j, direction})
			}
		}
	}
	return moves
}

// prepare takes a pivot that brings a free variable into the basis or a fixed one out of it, and reports whether there
// was none. Neither is ever undone, so the search has fewer bases, and all of them are vertices.
func (e *explorer) prepare(at site) (settled bool, _ error) {
	hasFixed := false
	for j, state := range at.states {
		hasFixed = hasFixed || state == lp.Basic && e.face.isFixed(j)
	}
	for _, m := range e.moves(at) {
		isFree := at.states[m.variable] == lp.Free
		if !isFree && !hasFixed {
			continue
		}
		next, err := e.follow(at, m)
		if err != nil || e.isSpent() {
			return false, err
		}
		if next.steps.finite() && (isFree || e.face.isFixed(next.leaving.variable)) {
			e.far = append(e.far, next.after(at, m))
			return false, nil
		}
	}
	return true, nil
}

// expand adds a site's vertex and its neighbours' vertices, and queues their bases.
func (e *explorer) expand(at site) error {
	e.visited[keyOf(at.states)] = true
	e.add(at.x)
	for _, m := range e.moves(at) {
		if e.More || e.isSpent() {
			break
		}
		next, err := e.follow(at, m)
		if err != nil {
			return err
		}
		if !next.steps.finite() {
			if e.Ray == nil {
				e.Ray = normalised(next.rates[:e.cols])
			}
			continue
		}
		states := next.after(at, m)
		switch key := keyOf(states); {
		case e.visited[key]:
		case next.steps.sign() > 0:
			e.add(moved(at.x, next.steps, next.rates))
			e.visited[key], e.far = true, append(e.far, states)
		default:
			e.visited[key], e.near = true, append(e.near, states)
		}
	}
	return nil
}

// follow is the lexicographic ratio test.
func (e *explorer) follow(at site, m move) (edge, error) {
	e.work += len(at.x)
	unit, _ := e.units(m.variable)
	rates := e.zeros()
	rates[m.variable] = unit.signed(m.direction)
	rates, err := e.complete(rates)
	next, tieBreak := edge{rates: rates, steps: infinity(1)}, Number{}
	for j, rate := range rates {
		sign := rate.sign()
		if sign == 0 || !e.face.bound(j, sign).finite() {
			continue
		}
		steps := e.face.bound(j, sign).minus(at.x[j]).over(rate)
		if order := steps.cmp(next.steps); order <= 0 {
			if fine := e.margin.bound(j, sign).minus(at.shift[j]).over(rate); order < 0 || fine.cmp(tieBreak) < 0 {
				next.steps, next.leaving, tieBreak = steps, move{j, sign}, fine
			}
		}
	}
	return next, err
}

// after returns the basis at an edge's other end.
func (e edge) after(at site, entering move) []lp.Basis {
	states := slices.Clone(at.states)
	states[entering.variable], states[e.leaving.variable] = lp.Basic, lp.AtLower
	if e.leaving.direction > 0 {
		states[e.leaving.variable] = lp.AtUpper
	}
	return states
}

func keyOf(states []lp.Basis) string {
	key := make([]byte, len(states))
	for j, state := range states {
		key[j] = byte(state)
	}
	return string(key)
}

// normalised returns a ray with its largest entry at 1.
func normalised(ray []Number) []Number {
	magnitude := func(v Number) Number { return v.signed(v.sign()) }
	largest := magnitude(slices.MaxFunc(ray, func(a, b Number) int { return magnitude(a).cmp(magnitude(b)) }))
	scaled := make([]Number, len(ray))
	for j, v := range ray {
		scaled[j] = v.over(largest)
	}
	return scaled
}
