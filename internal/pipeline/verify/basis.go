package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// basis checks that the file's basis is one, and that the point is its vertex.
func (c *check) basis(file *report.Solution) {
	var words []string // of the columns, and then of the rows
	for _, column := range file.Columns {
		words = append(words, column.Basis)
	}
	for _, row := range file.Rows {
		words = append(words, row.Basis)
	}
	given := slices.ContainsFunc(words, func(word string) bool { return word != "" })
	switch {
	case !given && file.Vertex && len(words) > 0:
		c.fail("the file says that its point is a vertex, but gives no basis")
	case given && c.Status != lp.Optimal:
		c.fail("the file gives a basis, but its vectors prove " + string(c.Status))
	case given:
		c.states(words)
		c.ties(file)
	}
}

func (c *check) states(words []string) {
	cols, states := len(c.model.Cost), make([]lp.Basis, len(words))
	largestDual := vector.Largest(c.point.Dual)
	var basic []int32
	for k, word := range words {
		at := lp.Place{Index: k}
		if k >= cols {
			at = lp.Place{Row: true, Index: k - cols}
		}
		known := []lp.Basis{lp.Basic, lp.AtLower, lp.AtUpper, lp.Free}
		n := slices.IndexFunc(known, func(b lp.Basis) bool { return b.String() == word })
		if n < 0 || !c.isIn(known[n], at, largestDual) {
			c.Fault = cmp.Or(c.Fault, contradictedBasis(c.model, at, word))
			return
		}
		states[k] = known[n]
		if states[k] == lp.Basic {
			basic = append(basic, int32(k))
		}
	}
	c.ColBasis, c.RowBasis = states[:cols], states[cols:]
	c.Fault = cmp.Or(c.Fault, countBasic(len(basic), len(c.RowBasis)))
	if c.Fault == nil && !c.independent(basic) {
		c.fail("the basic rows and columns are linearly dependent")
	}
}

func contradictedBasis(m *lp.Model, at lp.Place, word string) error {
	return fmt.Errorf("the file gives %s the basis %q, which its vectors contradict", m.Describe(at), word)
}

func countBasic(basic, rows int) error {
	if basic != rows {
		return fmt.Errorf("%d rows and columns are basic, and a basis has %d", basic, rows)
	}
	return nil
}

// isIn reports whether the point agrees with a state of a row or column.
func (c *check) isIn(state lp.Basis, at lp.Place, largestDual float64) bool {
	m, p, k := c.judge.Model, c.point, at.Index
	var value, multiplier arith.Sum
	var lower, upper float64
	if at.Row {
		value, multiplier = p.Activities[k], arith.Sum{Value: p.Dual[k], Size: largestDual}
		lower, upper = m.RowLower[k], m.RowUpper[k]
	} else {
		value, multiplier = arith.Sum{Value: p.Value[k]}, proof.Price(m, k, m.Cost[k], p.Dual)
		lower, upper = m.ColLower[k], m.ColUpper[k]
	}
	isAt := func(v arith.Sum, target float64) bool {
		return math.Abs(v.Value-target) <= c.judge.Tolerance.Acceptable()*(1+v.Size+math.Abs(v.Value))
	}
	switch state {
	case lp.Basic:
		return isAt(multiplier, 0)
	case lp.AtLower:
		return isAt(value, lower)
	case lp.AtUpper:
		return isAt(value, upper)
	}
	return lower <= -accuracy.Far && upper >= accuracy.Far && isAt(value, 0)
}

// independent reports whether some variables, as many as there are rows, have
// linearly independent columns in [A −I].
func (c *check) independent(basic []int32) bool {
	const scalingPasses = 2
	a := csc.From(nil, c.judge.Model.A)
	a.Scale(nil, scalingPasses, func(int) bool { return true })
	for i := range int32(a.Rows) {
		a.Push(i, -1)
		a.EndColumn()
	}
	var factors lu.Factors
	chosen := factors.Factor(a, basic, accuracy.Zero, func() bool { return c.ctx.Err() != nil })
	return len(chosen) == len(basic) && !slices.Contains(chosen, lu.Missing)
}

// ties checks the two remarks on a vertex against the file's own numbers, which
// have been checked, and in which rounding has been taken for 0.
func (c *check) ties(file *report.Solution) {
	if c.Fault != nil {
		return
	}
	s := c.Solution
	s.Activity = slices.Clone(s.Activity)
	for i, row := range file.Rows {
		if row.Activity.Finite() {
			s.Activity[i] = float64(row.Activity)
		}
	}
	degenerate, otherOptima := report.Ties(c.model, &s)
	if file.Degenerate != nil && *file.Degenerate != degenerate {
		c.fail("the file is wrong about whether its vertex is degenerate")
	}
	if file.OtherOptima != nil && *file.OtherOptima != otherOptima {
		c.fail("the file is wrong about whether other optima are possible")
	}
}
