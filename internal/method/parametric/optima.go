package parametric

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Optima is what is known of the optimal face.
type Optima struct {
	Unique bool
	// Vertices has the columns' values at each that was found. The first is the start's, unless that has
	// a free column which is not basic.
	Vertices [][]Number
	// Complete tells that there is no other, and More that there is. With neither, the search has given up.
	Complete, More bool
	// Ray, unless it is nil, is a direction in which the columns stay optimal for ever.
	Ray []Number
}

// Optima says whether the optimum is unique, and lists up to so many optimal vertices.
func (s *Study) Optima(most int) (Optima, error) {
	v, err := s.optimum()
	if err != nil {
		return Optima{}, err
	}
	face := s.data.face(v)
	loose, err := s.loosen(face, v, most == 0)
	if err != nil {
		return Optima{}, err
	}
	c := census{Study: s, face: face, first: v, most: most, seen: map[string]bool{}}
	if c.Unique = loose == nil; most == 0 {
		return c.Optima, nil
	} else if c.Unique {
		c.add(v.x)
		c.Complete = true
		return c.Optima, nil
	}
	if err = c.search(); err == nil && !c.Complete {
		err = c.probe(loose)
	}
	return c.Optima, err
}

// move is a variable with a direction.
type move struct{ variable, direction int }

// loosen returns the variables that some optimum moves off the bounds at which v has them, or off 0 if they are free
// and not basic, and fixes the others in the face. If one will do, it returns as soon as it has any.
//
// It pushes them all at once within the face's tangent cone, each by one unit at most, and again without those
// that have moved.
func (s *Study) loosen(face problem, v vertex, oneWillDo bool) (loose []move, _ error) {
	var pressed []move
	var rounds [][]move // a free variable could cancel another's gain, so it is pushed alone
	for j, state := range v.states {
		switch atLower, atUpper := face.at(j, v.x[j], -1), face.at(j, v.x[j], 1); {
		case atLower && !atUpper:
			pressed = append(pressed, move{j, 1})
		case atUpper && !atLower:
			pressed = append(pressed, move{j, -1})
		case !atLower && state != lp.Basic:
			rounds = append(rounds, []move{{j, 1}}, []move{{j, -1}})
		}
	}
	if rounds == nil && !slices.ContainsFunc(pressed, func(m move) bool { return v.states[m.variable] != lp.Basic }) {
		return nil, nil
	}
	for k, left := range append([][]move{pressed}, rounds...) {
		for count := -1; count != len(left) && len(left) > 0; {
			rates, err := s.push(face.cone(v.x), left)
			if err != nil {
				return nil, err
			}
			count, left = len(left), slices.DeleteFunc(left, func(m move) bool {
				moves := rates[m.variable].sign() == m.direction
				if moves {
					loose = append(loose, m)
				}
				return moves
			})
			if oneWillDo && loose != nil {
				return loose, nil
			}
		}
		for _, m := range left {
			if j := m.variable; k == 0 {
				face.lower[j], face.upper[j] = v.x[j], v.x[j]
			}
		}
	}
	return loose, nil
}

// push returns the direction within a cone that takes some variables furthest.
func (s *Study) push(cone problem, moves []move) ([]Number, error) {
	cone.cost = s.zeros()
	for _, m := range moves {
		j := m.variable
		value, cost := s.units(j)
		if cone.cost[j] = cost.signed(-m.direction); m.direction > 0 {
			cone.upper[j] = value
		} else {
			cone.lower[j] = value.signed(-1)
		}
	}
	found, err := s.optimise(cone, s.zeros())
	return found.x, mustBeOptimal(found, err)
}

// census collects the vertices of the optimal face.
type census struct {
	*Study
	Optima
	face  problem
	first vertex
	most  int
	seen  map[string]bool // by the bounds that a vertex is at
	// doubted tells that a vertex has failed its check.
	doubted bool
}

// add takes a vertex, unless it is known or one too many.
func (c *census) add(x []Number) {
	v := vertex{x: slices.Clone(x), d: slices.Clone(c.first.d)}
	c.face.settle(v)
	key := make([]byte, len(x))
	for j := range key {
		key[j] = byte(c.face.stateAt(j, v.x[j]))
	}
	if c.seen[string(key)] {
		return
	}
	v.d = c.first.d
	switch c.seen[string(key)] = true; {
	case c.confirm(c.data, v) != nil:
		c.doubted = true
	case len(c.Vertices) == c.most:
		c.More = true
	default:
		c.Vertices = append(c.Vertices, v.x[:c.cols])
	}
}

// probe is for a face so degenerate that the search has not got far. It takes each loose variable as far as it goes.
func (c *census) probe(loose []move) error {
	const attempts = 4 // for each vertex that is wanted
	if c.More {
		return nil
	}
	at, err := c.solveFrom(c.face, c.first.states)
	if err := mustBeOptimal(at, err); err != nil {
		return err
	}
	c.add(at.x)
	for _, m := range loose[:min(len(loose), attempts*c.most)] {
		_, cost := c.units(m.variable)
		toward := c.face
		toward.cost = replaced(toward.cost, m.variable, cost.signed(-m.direction))
		switch next, err := c.optimise(toward, at.x); {
		case err != nil && !errors.Is(err, ErrRounding):
			return err
		case err != nil || next.status != lp.Optimal:
			if err := c.load(at.states); err != nil {
				return err
			}
		default:
			c.add(next.x)
			if c.More {
				return nil
			}
			at = next
		}
	}
	return nil
}
