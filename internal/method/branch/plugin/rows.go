package plugin

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Each worker's LP has the model's rows, and then cuts of its own choice. A cut never changes, so its address names
// it, and a stored basis can be loaded into an LP with other cuts.

// Cut is a row with only an upper side, which holds in the whole tree.
type Cut struct {
	mip.Row
	Norm float64
}

// LeastEfficacy is the distance from an optimum below which a cut is not worth a row.
const LeastEfficacy = 1e-4

// Basis is the states of an LP's variables, with the cuts that it had.
type Basis struct {
	Cuts   []*Cut
	States simplex.Snapshot
}

// TightCuts returns the rows of the cuts that are tight in a basis.
func (m *Model) TightCuts(b Basis) (rows []mip.Row) {
	for k, c := range b.Cuts {
		if b.States == nil || !b.States.IsBasic(len(m.Cost)+len(m.Rows)+k) {
			rows = append(rows, c.Row)
		}
	}
	return rows
}

type cutRows struct {
	// Cuts is replaced and never changed, since bases share it.
	Cuts []*Cut
	// Idle counts for each cut the latest calls of [Relaxation.AgeCuts] at which it was slack.
	Idle   []int
	places map[*Cut]int32
	from   []int32
}

// firstCut returns the number of the first cut's variable in the LP.
func (r *Relaxation) firstCut() int { return len(r.X) + len(r.Model.Rows) }

// Has reports whether a cut is in the LP.
func (r *Relaxation) Has(c *Cut) bool {
	_, found := r.places[c]
	return found
}

// AgeCuts takes note of the cuts that are slack at the optimum.
func (r *Relaxation) AgeCuts() {
	for k := range r.Idle {
		if r.Idle[k]++; !r.LP.IsBasic(int32(r.firstCut() + k)) {
			r.Idle[k] = 0
		}
	}
}

// Basis returns the LP's basis.
func (r *Relaxation) Basis() Basis { return Basis{r.Cuts, r.LP.Snapshot()} }

// Require gives the LP the cuts that are tight in a basis. The cuts that have been idle for too long leave, if the LP
// changes anyway or if they are a fair share of it. It returns those.
func (r *Relaxation) Require(b Basis, longestIdle int) (dropped []*Cut) {
	const fairShare, entriesPerRow = 0.2, 10 // which a row costs a pivot as much as
	var missing []*Cut
	for k, c := range b.Cuts {
		if b.States.IsBasic(r.firstCut() + k) {
			continue
		} else if k < len(r.Cuts) && r.Cuts[k] == c {
			r.Idle[k] = 0
		} else if place, found := r.places[c]; found {
			r.Idle[place] = 0
		} else {
			missing = append(missing, c)
		}
	}
	idle, all := 0, len(r.Model.Matrix.Index)+entriesPerRow*len(r.Model.Rows)
	for k, c := range r.Cuts {
		if all += len(c.Index) + entriesPerRow; r.Idle[k] > longestIdle {
			idle += len(c.Index) + entriesPerRow
		}
	}
	if missing == nil && float64(idle) < fairShare*float64(all) {
		return nil
	}
	return r.ChangeCuts(longestIdle, missing)
}

// Load takes a basis whose tight cuts the LP has.
func (r *Relaxation) Load(b Basis) {
	if r.Sync(); slices.Equal(b.Cuts, r.Cuts) {
		r.LP.Load(b.States)
		return
	}
	r.from = append(r.from[:0], slices.Repeat([]int32{arith.New}, len(r.Cuts))...)
	for k, c := range b.Cuts {
		if place, found := r.places[c]; found {
			r.from[place] = int32(r.firstCut() + k)
		}
	}
	r.Spend(int64(40 * len(b.Cuts)))
	r.LP.Load(b.States.Moved(r.firstCut(), r.from))
}

// ChangeCuts adds cuts to the LP, and takes out those that have been idle for too long, which it returns.
func (r *Relaxation) ChangeCuts(longestIdle int, added []*Cut) (dropped []*Cut) {
	r.from = arith.Resized(r.from, r.firstCut())
	for j := range r.from {
		r.from[j] = int32(j)
	}
	cuts, idle := make([]*Cut, 0, len(r.Cuts)+len(added)), r.Idle[:0]
	for k, c := range r.Cuts {
		if r.Idle[k] > longestIdle {
			dropped = append(dropped, c)
		} else {
			cuts, idle, r.from = append(cuts, c), append(idle, r.Idle[k]), append(r.from, int32(r.firstCut()+k))
		}
	}
	if dropped == nil && added == nil {
		return nil
	}
	for _, c := range added {
		cuts, idle, r.from = append(cuts, c), append(idle, 0), append(r.from, arith.New)
	}
	r.Cuts, r.Idle, r.places = cuts, idle, make(map[*Cut]int32, len(cuts))
	for k, c := range cuts {
		r.places[c] = int32(k)
	}
	r.writeRows()
	r.LP.Reshape(r.from)
	return dropped
}

// writeRows puts the model's rows and the cuts into the LP's model.
func (r *Relaxation) writeRows() {
	m, own, to, rows := r.model, r.Model.Matrix, r.model.A.RawMatrix(), len(r.Model.Rows)
	m.RowLower, m.RowUpper = m.RowLower[:rows], m.RowUpper[:rows]
	start := arith.Zeroed(to.Indptr, len(r.X)+2)
	end := start[1:] // end[j] moves from column j's start to its end
	for _, c := range r.Cuts {
		m.RowLower, m.RowUpper = append(m.RowLower, math.Inf(-1)), append(m.RowUpper, c.Upper)
		for _, j := range c.Index {
			end[j+1]++
		}
	}
	for j := range r.X {
		end[j+1] += end[j] + own.Len(j)
	}
	index, value := arith.Resized(to.Ind, end[len(r.X)]), arith.Resized(to.Data, end[len(r.X)])
	for j := range r.X {
		rows, values := own.Column(j)
		for k, i := range rows {
			index[end[j]+k], value[end[j]+k] = int(i), values[k]
		}
		end[j] += len(rows)
	}
	for k, c := range r.Cuts {
		for n, j := range c.Index {
			index[end[j]], value[end[j]] = rows+k, c.Value[n]
			end[j]++
		}
	}
	m.A = sparse.NewCSC(len(m.RowLower), len(r.X), start[:len(r.X)+1], index, value)
	r.Spend(int64(15*len(index) + 30*len(r.from)))
}
