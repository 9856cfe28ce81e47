// Package padic solves sparse linear systems of whole numbers exactly.
//
// The matrix is permuted to block triangular form. A block of one entry is a division.
// A larger one is factored modulo a prime, in machine words, and solved by Dixon's p-adic
// lifting. So the work follows the length of the solution, and not that of the far longer
// numbers that an elimination in fractions meets on its way.
package padic

import (
	"math/big"
	"slices"
)

// Entry is a whole number in a row or a column. It is not 0, and is never changed.
type Entry struct {
	Index int32
	Value *big.Int
}

// Line is a row or a column.
type Line []Entry

// Watch is told often how many bytes the work in hand needs. An error from it ends that.
type Watch func(bytes int) error

// System is a nonsingular matrix that is ready for solves. Within it, each row has the
// number of the column that has an entry on the diagonal there.
type System struct {
	columns, rows []Line
	numberOf      []int32 // of each of the caller's rows
	members       [][]int32
	blocks        []*block // nil where it is one entry
	watch         Watch
}

// block is a diagonal block, numbered as its members are ordered.
type block struct {
	factors       *modular
	columns, rows []Line
}

// Singular tells how to mend a matrix: these columns are to go, and each of these rows
// is to get a column that has its one entry there.
type Singular struct {
	Columns, Rows []int32
}

func (*Singular) Error() string { return "the matrix is singular" }

// Factor prepares a matrix of any number of columns, or returns a [*Singular]. That may
// be the fault of an unlucky prime, about once in 2⁶² times. Each attempt has another.
func Factor(columns []Line, rows, attempt int, watch Watch) (*System, error) {
	m := firstPrime
	for range attempt {
		m = m.next()
	}
	whole, err := factor(m, columns, rows, watch)
	if err != nil {
		return nil, err
	}
	if len(whole.steps) < max(rows, len(columns)) {
		return nil, whole.withoutPivots(rows, len(columns))
	}
	s := &System{watch: watch}
	s.numberOf, err = match(columns, whole.steps, watch)
	if err != nil {
		return nil, err
	}
	s.columns = renumber(columns, s.numberOf)
	s.rows, s.members = transpose(s.columns), components(s.columns)
	return s, s.factorBlocks(m)
}

func (f *modular) withoutPivots(rows, columns int) *Singular {
	rowDone, columnDone := make([]bool, rows), make([]bool, columns)
	for _, s := range f.steps {
		rowDone[s.row], columnDone[s.column] = true, true
	}
	left := func(done []bool) (lines []int32) {
		for k := range done {
			if !done[k] {
				lines = append(lines, int32(k))
			}
		}
		return lines
	}
	return &Singular{left(columnDone), left(rowDone)}
}

// renumber leaves out the entries whose new number is none.
func renumber(lines []Line, number []int32) []Line {
	total := 0
	for _, line := range lines {
		total += len(line)
	}
	result, all := make([]Line, len(lines)), make(Line, 0, total)
	for k, line := range lines {
		first := len(all)
		for _, e := range line {
			if number[e.Index] != none {
				all = append(all, Entry{number[e.Index], e.Value})
			}
		}
		result[k] = all[first:]
	}
	return result
}

func (s *System) factorBlocks(m *prime) (err error) {
	s.blocks = make([]*block, len(s.members))
	local := slices.Repeat([]int32{none}, len(s.columns))
	for n, members := range s.members {
		if len(members) == 1 {
			continue
		}
		b := &block{}
		for k, j := range members {
			local[j], b.columns = int32(k), append(b.columns, s.columns[j])
		}
		b.columns = renumber(b.columns, local)
		b.rows, s.blocks[n] = transpose(b.columns), b
		for _, j := range members {
			local[j] = none
		}
		b.factors, err = factor(m, b.columns, len(members), s.watch)
		if err != nil {
			return err
		}
	}
	return nil
}

// Solve returns x with Bx = b.
func (s *System) Solve(b []Fraction) ([]Fraction, error) {
	sides := make([]Fraction, len(b))
	for i, k := range s.numberOf {
		sides[k] = b[i]
	}
	return s.substitute(s.rows, sides, false)
}

// SolveTransposed returns y with Bᵀy = c.
func (s *System) SolveTransposed(c []Fraction) ([]Fraction, error) {
	solved, err := s.substitute(s.columns, c, true)
	if err != nil {
		return nil, err
	}
	y := make([]Fraction, len(c))
	for i, k := range s.numberOf {
		y[i] = solved[k]
	}
	return y, nil
}

// substitute solves the equations block by block. The unknowns that are still to be found
// are 0, so an equation's whole line can be taken from its side.
func (s *System) substitute(equations []Line, sides []Fraction, transposed bool) ([]Fraction, error) {
	x, bytes := make([]Fraction, len(sides)), 0
	var sum Sum
	rest := func(k int32) *Sum {
		sum.Start(sides[k])
		for _, e := range equations[k] {
			sum.Subtract(e.Value, x[e.Index])
		}
		return &sum
	}
	for n := range s.members {
		if !transposed {
			n = len(s.members) - 1 - n
		}
		members := s.members[n]
		if k := members[0]; s.blocks[n] == nil {
			diagonal := slices.IndexFunc(equations[k], func(e Entry) bool { return e.Index == k })
			x[k] = rest(k).Over(equations[k][diagonal].Value)
		} else if err := s.solveBlock(n, transposed, rest, x); err != nil {
			return nil, err
		}
		for _, k := range members {
			bytes += x[k].Bytes()
		}
		if err := s.watch(bytes); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// solveBlock brings the sides of a block to a common denominator, and lifts.
func (s *System) solveBlock(n int, transposed bool, rest func(k int32) *Sum, x []Fraction) error {
	members, b := s.members[n], s.blocks[n]
	sides, common, zero := make([]Fraction, len(members)), bigOne, true
	for k, j := range members {
		sides[k] = rest(j).Total()
		if den := sides[k].den; den != nil {
			common, zero = lcm(common, den), false
		}
	}
	if zero {
		return nil
	}
	whole := make([]big.Int, len(members))
	for k, side := range sides {
		if side.den != nil {
			whole[k].Mul(side.num, whole[k].Quo(common, side.den))
		}
	}
	equations, solve := b.rows, b.factors.solve
	if transposed {
		equations, solve = b.columns, b.factors.solveTransposed
	}
	nums, den, err := newLifting(b.factors.prime, equations, solve, whole).run(s.watch)
	if err != nil {
		return err
	}
	den = new(big.Int).Mul(den, common)
	for k, j := range members {
		x[j] = over(nums[k], den)
	}
	return nil
}
