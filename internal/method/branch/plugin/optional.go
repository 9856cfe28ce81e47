package plugin

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A pivot takes time for each row, tight or not, and no more rows than columns are tight in a basis. So in a problem
// of many more rows, the inequalities are optional, as lazy rows always are: they leave the LP as idle cuts do. Each
// optimum is checked against them, and those that it violates come back.

// withOptionalRowsLast also returns how many rows come before those.
func withOptionalRowsLast(p *mip.Problem) (_ *mip.Problem, coreRows int) {
	const fewestRows, rowsPerColumn = 500, 2
	hasMany := len(p.Rows) >= fewestRows && len(p.Rows) >= rowsPerColumn*len(p.Cost)
	isOptional := func(r mip.Row) bool { return r.Lazy || hasMany && r.Lower < r.Upper }
	if !slices.ContainsFunc(p.Rows, isOptional) {
		return p, len(p.Rows)
	}
	sorted := *p
	sorted.Rows = slices.DeleteFunc(slices.Clone(p.Rows), isOptional)
	coreRows = len(sorted.Rows)
	for _, row := range p.Rows {
		if isOptional(row) {
			sorted.Rows = append(sorted.Rows, row)
		}
	}
	return &sorted, coreRows
}

// recallRows gives the LP the optional rows that its optimum violates most, and reports whether there were any.
func (r *Relaxation) recallRows() bool {
	const tolerance, fewest, columnsPerRow = 1e-9, 50, 4
	m := r.Model
	if m.Optional == nil {
		return false
	}
	r.activities = arith.Zeroed(r.activities, len(m.Rows))
	for j := range int32(len(r.X)) {
		if x := r.LP.Value(j); x != 0 {
			rows, values := m.Matrix.Column(int(j))
			csc.AddScaled(r.activities, x, rows, values)
			r.Spend(int64(len(rows)))
		}
	}
	var violated []*Cut
	for _, c := range m.Optional {
		activity := r.activities[c.Origin]
		by := max(c.Lower-activity, activity-c.Upper)
		if by > tolerance*(c.Norm+math.Abs(activity)) && !r.Has(c) {
			violated, r.activities[c.Origin] = append(violated, c), by/c.Norm
		}
	}
	r.Spend(int64(2*len(r.X) + 4*len(m.Optional) + 100*len(violated)))
	if most := fewest + len(r.X)/columnsPerRow; len(violated) > most {
		by := r.activities
		slices.SortStableFunc(violated, func(a, b *Cut) int { return cmp.Compare(by[b.Origin], by[a.Origin]) })
		violated = violated[:most]
	}
	r.ChangeCuts(math.MaxInt, violated)
	return violated != nil
}

// DropSlackRows takes out the optional rows and the cuts that are slack at the optimum.
func (r *Relaxation) DropSlackRows() {
	r.AgeCuts()
	r.ChangeCuts(0, nil)
}

// OriginOf returns the number in the model of one of the LP's rows, or [None] for a cut.
func (r *Relaxation) OriginOf(i int32) int32 {
	if k := int(i) - r.Model.coreRows; k >= 0 {
		return r.Cuts[k].Origin
	}
	return i
}

// FirstCut returns the number in the LP of the row that [Relaxation.Cuts] begins with.
func (r *Relaxation) FirstCut() int { return r.Model.coreRows }

func (r *Relaxation) leewayAt(i int32, size float64) (leeway float64, isCut bool) {
	if i = r.OriginOf(i); i == None {
		return 0, true
	}
	return r.Model.leeways[i].At(size), false
}
