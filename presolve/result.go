package presolve

import (
	"fmt"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// fault shows that the model as reduced so far has no optimum.
type fault struct {
	message        string
	rowRay, colRay []entry
}

// infeasible stops presolve. The proof is a ray, whose first row is the one to blame.
func (p *presolver) infeasible(why string, ray ...entry) {
	at := p.original.Describe(lp.Place{Row: true, Index: int(ray[0].index)})
	p.fault = &fault{message: fmt.Sprintf("%s cannot be satisfied: %s", at, why), rowRay: ray}
}

// unbounded stops presolve. The proof is a ray, whose first column is the one to blame.
func (p *presolver) unbounded(ray ...entry) {
	at := p.original.Describe(lp.Place{Index: int(ray[0].index)})
	p.fault = &fault{message: at + " can improve the objective without limit", colRay: ray}
}

func (p *presolver) result() (*Result, error) {
	t := p.tape
	t.Records, t.Numbers, t.Index = slices.Clone(t.Records), slices.Clone(t.Numbers), slices.Clone(t.Index)
	result := &Result{Model: p.reducedModel(), History: (*postsolve.History)(p.history)}
	for rule, count := range p.counts {
		if count.Applied > 0 {
			count.Rule = record.Rule(rule).String()
			result.Counts = append(result.Counts, count)
		}
	}
	var err error
	if f := p.fault; f != nil {
		result.Fault = f.message
		if f.rowRay != nil {
			y := p.compact(f.rowRay, p.tape.KeptRows)
			t.RowRay, err = result.History.RestoreRowRay(y, proof.BoundMultipliers(result.Model, y))
		} else if f.colRay != nil {
			t.ColRay, err = result.History.RestoreColRay(p.compact(f.colRay, p.tape.KeptCols))
		}
	}
	return result, err
}

// compact returns a sparse vector in the numbering of the reduced model.
func (p *presolver) compact(entries []entry, kept []int32) []float64 {
	clear(p.spread)
	for _, e := range entries {
		p.spread[e.index] += e.value
	}
	return arith.Pick(p.spread, kept)
}

// reducedModel returns what is left, in the original's sense and with its names.
func (p *presolver) reducedModel() *lp.Model {
	original, t, sign := p.original, p.tape, p.original.Sense.Sign()
	rows, cols := p.size.Rows, p.size.Columns
	m := &lp.Model{
		Name: original.Name, ObjectiveName: original.ObjectiveName, Sense: original.Sense, Offset: sign*p.offset + 0,
		Cost: make([]float64, cols), ColLower: make([]float64, cols), ColUpper: make([]float64, cols),
		RowLower: make([]float64, rows), RowUpper: make([]float64, rows),
	}
	t.KeptRows, t.KeptCols = make([]int32, 0, rows), make([]int32, 0, cols)
	number := workspace.Unset[int32](p.space, len(p.rows))
	for i := range p.rows {
		if r, k := &p.rows[i], len(t.KeptRows); !r.removed {
			number[i], m.RowLower[k], m.RowUpper[k] = int32(k), r.lower, r.upper
			t.KeptRows = append(t.KeptRows, int32(i))
		}
	}
	start, index, value := make([]int, cols+1), make([]int, p.size.Nonzeros), make([]float64, p.size.Nonzeros)
	for j := range p.cols {
		if c, k := &p.cols[j], len(t.KeptCols); !c.removed {
			start[k+1], t.KeptCols = start[k]+c.len(), append(t.KeptCols, int32(j))
		}
	}
	p.share(cols, func(k int32) {
		c := &p.cols[t.KeptCols[k]]
		m.Cost[k], m.ColLower[k], m.ColUpper[k] = sign*c.cost+0, c.lower, c.upper
		for n, e := range p.entries(c.line) {
			index[start[k]+n], value[start[k]+n] = int(number[e.index]), e.value
		}
	})
	m.A, m.Q = sparse.NewCSC(rows, cols, start, index, value), csc.Principal(original.Q, t.KeptCols)
	m.RowNames, m.ColNames = arith.Pick(original.RowNames, t.KeptRows), arith.Pick(original.ColNames, t.KeptCols)
	if t.Integer {
		p.keepDomains(m)
	}
	return m
}
