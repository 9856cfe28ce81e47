package padic

import (
	"math/big"
	"slices"
)

// Term is a nonzero of a sparse vector.
type Term struct {
	Index int32
	Value Fraction
}

// Sparse solves for sides with few nonzeros, and visits only the blocks that they reach. Several
// may work on one system at once, if its [Watch] allows that.
type Sparse struct {
	*System
	blockOf, rowOf []int32 // of each number

	rests   []Sum // what is left of each equation's side
	x       []Fraction
	queued  []bool
	waiting blockQueue
}

// Sparse returns the space for such solves. After an error, it is of no more use.
func (s *System) Sparse() *Sparse {
	n := len(s.columns)
	w := &Sparse{
		System: s, blockOf: make([]int32, n), rowOf: make([]int32, n),
		rests: make([]Sum, n), x: make([]Fraction, n), queued: make([]bool, len(s.members)),
	}
	for block, members := range s.members {
		for _, k := range members {
			w.blockOf[k] = int32(block)
		}
	}
	for i, k := range s.numberOf {
		w.rowOf[k] = int32(i)
	}
	return w
}

// Solve returns x with Bx = b.
func (w *Sparse) Solve(b Line) ([]Term, error) {
	for _, e := range b {
		w.subtract(w.numberOf[e.Index], e.Value, minusOne, false)
	}
	return w.substitute(w.columns, false)
}

// InverseRow returns a row of B⁻¹.
func (w *Sparse) InverseRow(position int) ([]Term, error) {
	w.subtract(int32(position), bigOne, minusOne, true)
	y, err := w.substitute(w.rows, true)
	for k := range y {
		y[k].Index = w.rowOf[y[k].Index]
	}
	return y, err
}

var minusOne = Whole(big.NewInt(-1))

// subtract takes a · x from an equation, and queues its block.
func (w *Sparse) subtract(equation int32, a *big.Int, x Fraction, transposed bool) {
	w.rests[equation].Subtract(a, x)
	if block := w.blockOf[equation]; !w.queued[block] {
		if w.queued[block] = true; !transposed {
			block = -block // the last block comes first
		}
		w.waiting.push(block)
	}
}

// substitute solves the queued blocks in order, and passes each nonzero on along its line.
func (w *Sparse) substitute(lines []Line, transposed bool) (solved []Term, err error) {
	for bytes := 0; len(w.waiting) > 0 && err == nil; {
		n := w.waiting.pop()
		n = max(n, -n)
		members := w.members[n]
		if k := members[0]; w.blocks[n] == nil {
			diagonal := slices.IndexFunc(lines[k], func(e Entry) bool { return e.Index == k })
			w.x[k] = w.rests[k].Over(lines[k][diagonal].Value)
		} else if err := w.solveBlock(int(n), transposed, func(k int32) *Sum { return &w.rests[k] }, w.x); err != nil {
			return nil, err
		}
		for _, k := range members {
			x := w.x[k]
			w.rests[k].Start(Fraction{})
			if w.x[k] = (Fraction{}); x.Sign() == 0 {
				continue
			}
			solved, bytes = append(solved, Term{k, x}), bytes+x.Bytes()
			for _, e := range lines[k] {
				if w.blockOf[e.Index] != n {
					w.subtract(e.Index, e.Value, x, transposed)
				}
			}
		}
		w.queued[n], err = false, w.watch(bytes)
	}
	return solved, err
}
