package proof

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// Where the terms of Qx are 1e12 times its value, the last bit of x moves the gradient by 1e-4. No point in float64
// then has residuals that prove it optimal. But the dual objective bounds the optimum at any w, with the multipliers
// that fit c + Qw. So w = x + δ is found in twice the precision, by the primal active-set method. The gap of x
// to that bound is δᵀQδ / 2, plus what the residuals at w could gain.

// sharpening is the state of that method. Its unknowns are δ on the free columns, and the change of y on the
// active rows.
type sharpening struct {
	*Judge
	x, y          []float64
	objective     float64
	columns, rows []int
	delta, change []float64 // for all columns, and all rows
}

// sharpened returns a quadratic model's point next to w, with the multipliers of w. It returns nil if that takes
// too much work.
func (j *Judge) sharpened(p *Point) *Point {
	const mostWork, leastRound = 2e8, 1e6 // in multiplications
	m := j.Model
	s := sharpening{Judge: j, x: slices.Clone(p.Value), y: slices.Clone(p.Dual), objective: p.Objective.Value}
	s.delta, s.change = make([]float64, len(s.x)), make([]float64, len(s.y))
	for k, x := range s.x {
		if x > m.ColLower[k] && x < m.ColUpper[k] {
			s.columns = append(s.columns, k)
		}
	}
	for i, y := range s.y {
		if y != 0 || m.RowLower[i] == m.RowUpper[i] {
			s.rows = append(s.rows, i)
		}
	}
	for work := 0.0; len(s.columns) > 0; {
		if work += leastRound + math.Pow(float64(len(s.columns)+len(s.rows)), 3) + float64(m.Q.NNZ()); work > mostWork {
			return nil
		}
		s.solve()
		if !s.moveWithinBounds() && !s.release() {
			return s.point()
		}
	}
	return nil
}

// gainsMuch reports whether a point's objective is better than another's by what counts.
func (j *Judge) gainsMuch(p, other *Point) bool {
	gain := j.Model.Sense.Sign() * (other.Objective.Value - p.Objective.Value)
	return gain > caution*j.Tolerance.Acceptable()*j.ownSize(p.Objective.Value)
}

// solve sets δ and the change of y, by a Newton step and its refinements.
func (s *sharpening) solve() {
	const steps = 4
	clear(s.delta)
	clear(s.change)
	factors, scale := s.factor()
	for range steps {
		s.step(factors, scale)
	}
}

// moveWithinBounds adds δ to x, and leaves in δ what x cannot hold. If a bound is in the way, x stops there,
// and that column is no longer free, which it reports.
func (s *sharpening) moveWithinBounds() (blocked bool) {
	m, share, blocker := s.Model, 1.0, -1
	boundOf := func(k int) float64 { return check.PointedAt(-s.delta[k], m.ColLower[k], m.ColUpper[k]) }
	for a, k := range s.columns {
		if room := (boundOf(k) - s.x[k]) / s.delta[k]; s.delta[k] != 0 && room < share {
			share, blocker = room, a
		}
	}
	for a, k := range s.columns {
		moved := arith.Clamp(s.x[k]+share*s.delta[k], m.ColLower[k], m.ColUpper[k])
		if a == blocker {
			moved = boundOf(k)
		}
		s.x[k], s.delta[k] = moved, s.delta[k]-(moved-s.x[k])
	}
	if blocker >= 0 {
		s.columns = slices.Delete(s.columns, blocker, blocker+1)
	}
	return blocker >= 0
}

// release frees the held column whose price could gain most, and reports whether any could gain what counts.
func (s *sharpening) release() bool {
	m, chosen := s.Model, -1
	most := float64(s.Tolerance) * s.ownSize(s.objective) / float64(len(s.x))
	for k, x := range s.x {
		if _, free := slices.BinarySearch(s.columns, k); !free {
			price := s.price(k)
			bound := check.PointedAt(m.Sense.Sign()*price, m.ColLower[k], m.ColUpper[k])
			reach := bound - x
			if !arith.Finite(bound) {
				reach = vector.Largest(s.x) // as far as the others have gone
			}
			if gain := math.Abs(price * reach); gain > most {
				chosen, most = k, gain
			}
		}
	}
	if at, _ := slices.BinarySearch(s.columns, chosen); chosen >= 0 {
		s.columns = slices.Insert(s.columns, at, chosen)
	}
	return chosen >= 0
}

// factor returns the LU factors of [Q Aᵀ; A 0] on the active set, with the scale of each unknown.
func (s *sharpening) factor() (factors *mat.LU, scale []float64) {
	m, free := s.Model, len(s.columns)
	n := free + len(s.rows)
	system := mat.NewDense(n, n, nil)
	for a, k := range s.columns {
		rows, values := csc.Entries(m.Q, k)
		for p, i := range rows {
			if b, found := slices.BinarySearch(s.columns, i); found {
				system.Set(a, b, values[p])
			}
		}
		rows, values = csc.Entries(m.A, k)
		for p, i := range rows {
			if b, found := slices.BinarySearch(s.rows, i); found {
				system.Set(a, free+b, values[p])
				system.Set(free+b, a, values[p])
			}
		}
	}
	scale = make([]float64, n)
	for a := range scale {
		size := math.Sqrt(math.Abs(system.At(a, a)))
		for b := 0; a >= free && b < free; b++ {
			size = max(size, math.Abs(system.At(a, b))*scale[b])
		}
		scale[a] = 1 / csc.PowerOfTwo(size)
	}
	system.Apply(func(a, b int, v float64) float64 { return v * scale[a] * scale[b] }, system)
	for a := range n { // the system may be singular; along a flat direction, the step then goes to a bound
		shift := m.Sense.Sign() * 2 * arith.Epsilon
		if a >= free {
			shift *= -arith.Epsilon
		}
		system.Set(a, a, system.At(a, a)*(1+math.Abs(2*shift))+shift*arith.Epsilon)
	}
	factors = &mat.LU{}
	factors.Factorize(system)
	return factors, scale
}

// price returns c + Qw − aᵀy for a column.
func (s *sharpening) price(k int) float64 {
	sum := arith.LongSum{High: s.Model.Cost[k]}
	rows, values := csc.Entries(s.Model.Q, k)
	for p, i := range rows {
		sum.AddProduct(values[p], s.x[i])
		sum.AddProduct(values[p], s.delta[i])
	}
	rows, values = csc.Entries(s.Model.A, k)
	for p, i := range rows {
		sum.AddProduct(-values[p], s.y[i])
		sum.AddProduct(-values[p], s.change[i])
	}
	return sum.Value()
}

// step keeps the rows' activities as they are.
func (s *sharpening) step(factors *mat.LU, scale []float64) {
	residual, move := mat.NewVecDense(len(scale), nil), mat.NewVecDense(len(scale), nil)
	for a, k := range s.columns {
		residual.SetVec(a, -s.price(k)*scale[a])
	}
	_ = factors.SolveVecTo(move, false, residual) // it only warns of the condition, and the result is measured
	for a, k := range s.columns {
		s.delta[k] += move.AtVec(a) * scale[a]
	}
	for b, i := range s.rows {
		s.change[i] -= move.AtVec(len(s.columns)+b) * scale[len(s.columns)+b]
	}
}

// point measures x with the new multipliers.
func (s *sharpening) point() *Point {
	m, x := s.Model, s.x
	y, z := slices.Clone(s.y), make([]float64, len(x))
	for _, i := range s.rows {
		if y[i] += s.change[i]; !arith.Finite(check.PointedAt(m.Sense.Sign()*y[i], m.RowLower[i], m.RowUpper[i])) {
			return nil
		}
	}
	unseen := 0.0
	for k := range z {
		price := s.price(k)
		unseen += math.Abs(s.delta[k]*csc.ColumnDot(m.Q, k, s.delta).Value) / 2
		switch bound := check.PointedAt(m.Sense.Sign()*price, m.ColLower[k], m.ColUpper[k]); {
		case bound == x[k]:
			z[k] = price
		case arith.Finite(bound):
			unseen += math.Abs(price * (x[k] - bound))
		}
	}
	p := s.measure(lp.Point{Value: x, Dual: y, ReducedCost: z}, repriceNone)
	p.unseen = unseen
	p.Gap = s.measureGap(p)
	return p
}
