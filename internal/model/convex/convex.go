// Package convex tests whether a quadratic objective curves the right way: whether Q, turned to
// minimise, is positive semidefinite. The test does not depend on the model's units.
package convex

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// Q is scaled to a diagonal of ones, which is then raised a little.
const (
	// entryNoise, for each entry of a row, covers the rounding of a singular matrix to float64.
	entryNoise = 4 * arith.Epsilon
	// singularShift covers the rounding in its factor, which fill can make larger.
	singularShift = 1e-10
	// A singular matrix that is written to six decimals is no longer semidefinite. So each entry of a row
	// may be off by entryRounding. Their errors hardly ever add up to more than mostShift.
	entryRounding, mostShift = 5e-7, 5e-5
)

// Error is the refusal of an objective that is not convex.
type Error struct{ text string }

func (e *Error) Error() string { return e.text }

// Options are the resources of a test.
type Options struct {
	Threads     int
	MemoryLimit int64
	// Support, unless it is nil, is added to Q's diagonal, turned to minimise.
	// No rounding to six digits is then allowed.
	Support []float64
}

// Test returns an [Error] if a valid model is not convex, and another error if the factor could not be
// made. barely tells that the model is convex only once its data are taken for rounded to six digits. Its optimum
// then needs a further test, with [Options.Support].
func Test(ctx context.Context, m *lp.Model, options Options) (barely bool, err error) {
	if m.Q == nil {
		return false, nil
	}
	c, err := correlate(m)
	if err != nil || c.dominant {
		return false, err
	}
	workers := team.New(options.Threads)
	defer workers.Close()
	lower := cholesky.Columns{Start: c.lower.Start, Index: c.lower.Index, Value: c.lower.Value}
	s := cholesky.Matrix{N: len(c.columns), S: lower}
	draft, err := cholesky.Options{MemoryLimit: options.MemoryLimit, Once: true}.
		NewDraft(ctx, s, workers)
	if err != nil {
		return false, err
	}
	factor, err := draft.LayOut()
	if err != nil {
		return false, err
	}
	// passes factors the matrix with its diagonal raised by a shift, and by another for each entry of the row.
	diagonal, given := make([]float64, len(c.columns)), csc.Diagonal(m.Q)
	passes := func(shift, perEntry float64) bool {
		for k, j := range c.columns {
			rows, _ := csc.Entries(m.Q, j)
			if diagonal[k] = 1 + shift + min(perEntry*float64(len(rows)-1), mostShift); options.Support != nil {
				diagonal[k] += min(options.Support[j]/math.Abs(given[j]), held)
			}
		}
		err = cmp.Or(factor.Reload(s), factor.Factor(ctx, diagonal, nil)) // which starts with the least regularisation
		return err != nil || factor.Indefinite() == nil
	}
	if passes(entryNoise, entryNoise) {
		return false, err
	}
	columns, move := c.witness(ctx, factor, diagonal)
	if !c.curvesDown(move, diagonal) {
		if passes(singularShift, 0) {
			return false, err
		}
		columns, _ = c.witness(ctx, factor, diagonal)
	}
	if options.Support != nil {
		return false, &Error{refusal(m, columns...).Error() + ". It does so only slightly, but within the bounds " +
			"that can change the optimum; write Q with all its digits, or give those columns nearer bounds"}
	} else if passes(singularShift, entryRounding) {
		return err == nil, err
	}
	columns, _ = c.witness(ctx, factor, diagonal)
	return false, refusal(m, columns...)
}

// correlations is the columns of Q that have entries off the diagonal, at that scale.
type correlations struct {
	columns  []int
	lower    *csc.Matrix // without the diagonal
	dominant bool        // the diagonal outweighs the rest, at this scale or as given, which is proof enough
}

// correlate also refuses what one or two columns show.
func correlate(m *lp.Model) (c correlations, err error) {
	sign, diagonal := m.Sense.Sign(), csc.Diagonal(m.Q)
	scale, number := make([]float64, len(diagonal)), make([]int32, len(diagonal))
	for j, q := range diagonal {
		if sign*q < 0 {
			return c, refusal(m, j)
		}
		scale[j] = 1 / math.Sqrt(math.Abs(q))
		if rows, _ := csc.Entries(m.Q, j); len(rows) > 1 || len(rows) == 1 && rows[0] != j {
			number[j], c.columns = int32(len(c.columns)), append(c.columns, j)
		}
	}
	c.lower = csc.New(nil, len(c.columns), len(c.columns), m.Q.NNZ()/2)
	asGiven, asScaled := true, true
	for _, j := range c.columns {
		rows, values := csc.Entries(m.Q, j)
		var given, scaled float64
		for p, i := range rows {
			if i == j || values[p] == 0 {
				continue
			}
			v := sign * values[p] * scale[i] * scale[j]
			if !(math.Abs(v) <= 1+mostShift) {
				return c, refusal(m, min(i, j), max(i, j))
			}
			if given, scaled = given+math.Abs(values[p]), scaled+math.Abs(v); i > j {
				c.lower.Push(number[i], v)
			}
		}
		c.lower.EndColumn()
		asGiven, asScaled = asGiven && given <= math.Abs(diagonal[j]), asScaled && scaled <= 1
	}
	c.dominant = asGiven || asScaled
	return c, nil
}

// held is a diagonal entry that lets nothing move.
const held = 1e100

// curvesDown reports whether the matrix with a given diagonal has negative curvature along a move. If a factor
// has failed and its move does not, the factor's own rounding is the cause.
func (c *correlations) curvesDown(move, diagonal []float64) bool {
	var curvature arith.LongSum
	for k, v := range move {
		var slope arith.LongSum
		slope.AddProduct(diagonal[k]/2, v)
		rows, values := c.lower.Column(k)
		for p, i := range rows {
			slope.AddProduct(values[p], move[i])
		}
		curvature.AddProduct(slope.High, v)
		curvature.AddProduct(slope.Low, v)
	}
	return curvature.Value() < 0
}

// witness returns a direction of negative curvature, with its columns, those that move most first. That
// direction moves the column of the wrong pivot, and minimises over the earlier ones.
func (c *correlations) witness(
	ctx context.Context, factor *cholesky.Factor, diagonal []float64,
) (columns []int, move []float64) {
	const negligible = 1e-6 // a move that does not count
	leading := factor.Indefinite()
	last, holding := leading[len(leading)-1], slices.Repeat([]float64{held}, len(diagonal))
	for _, k := range leading[:len(leading)-1] {
		holding[k] = diagonal[k]
	}
	move = make([]float64, len(diagonal))
	move[last] = held
	if factor.Factor(ctx, holding, nil) == nil && factor.Solve(move) == nil {
		leading = slices.DeleteFunc(leading, func(k int32) bool { return math.Abs(move[k]) < negligible })
		slices.SortStableFunc(leading, func(a, b int32) int {
			return cmp.Compare(math.Abs(move[b]), math.Abs(move[a]))
		})
	}
	for _, k := range leading {
		columns = append(columns, c.columns[k])
	}
	return columns, move
}

func refusal(m *lp.Model, columns ...int) error {
	const mostNamed = 6
	var names []string
	for _, j := range columns[:min(len(columns), mostNamed)] {
		names = append(names, strconv.Quote(m.ColName(j)))
	}
	if more := len(columns) - len(names); more > 0 {
		names = append(names, fmt.Sprint(more, " more"))
	}
	along := "column " + names[0]
	if last := len(names) - 1; last > 0 {
		along = "a combination of the columns " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
	if m.Sense == lp.Maximize {
		return &Error{"the model is not convex: its objective is to be maximised, but curves upward along " + along}
	}
	return &Error{"the model is not convex: its objective is to be minimised, but curves downward along " + along}
}
