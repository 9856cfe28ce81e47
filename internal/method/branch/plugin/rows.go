package plugin

import (
	"slices"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Each worker's LP has the model's core rows, and then cuts of its own choice. A cut never changes, so its address
// names it, and a stored basis can be loaded into an LP with other cuts.

// Cut is a row that holds in the whole tree. It has only an upper side, unless it is an optional row of the model.
type Cut struct {
	mip.Row
	Norm float64
	// Origin is the number of such a row in the model, or [None].
	Origin int32
}

// NewCuts takes rows that have only an upper side.
func NewCuts(rows []mip.Row) (cuts []*Cut) {
	for _, row := range rows {
		cuts = append(cuts, &Cut{Row: row, Norm: floats.Norm(row.Value, 2), Origin: None})
	}
	return cuts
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
		if c.Origin == None && (b.States == nil || !b.States.IsBasic(len(m.Cost)+m.coreRows+k)) {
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
func (r *Relaxation) firstCut() int { return len(r.X) + r.Model.coreRows }

// Has reports whether a cut is in the LP.
func (r *Relaxation) Has(c *Cut) bool {
	_, found := r.places[c]
	return found
}

// AgeCuts takes note of the cuts that are slack at the optimum.
func (r *Relaxation) AgeCuts() {
	for k := range r.Idle {
		r.Idle[k]++
		if !r.LP.IsBasic(int32(r.firstCut() + k)) {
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
	idle, all := 0, len(r.Model.core.Index)+entriesPerRow*r.Model.coreRows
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
	r.Sync()
	if slices.Equal(b.Cuts, r.Cuts) {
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

// ChangeCuts adds cuts to the LP, and takes out those that have been idle for too long, but no optional row that is
// tight. It returns those that are true cuts.
func (r *Relaxation) ChangeCuts(longestIdle int, added []*Cut) (dropped []*Cut) {
	if added == nil && !slices.ContainsFunc(r.Idle, func(idle int) bool { return idle > longestIdle }) {
		return nil
	}
	r.from = arith.Resized(r.from, r.firstCut())
	for j := range r.from {
		r.from[j] = int32(j)
	}
	cuts, idle := make([]*Cut, 0, len(r.Cuts)+len(added)), r.Idle[:0]
	for k, c := range r.Cuts {
		if r.Idle[k] <= longestIdle || r.Idle[k] == 0 && c.Origin != None {
			cuts, idle, r.from = append(cuts, c), append(idle, r.Idle[k]), append(r.from, int32(r.firstCut()+k))
		} else if c.Origin == None {
			dropped = append(dropped, c)
		}
	}
	for _, c := range added {
		cuts, idle, r.from = append(cuts, c), append(idle, 0), append(r.from, arith.New)
	}
	first := len(r.Cuts) // of those whose places are new
	if len(cuts) < len(r.Cuts)+len(added) || r.places == nil {
		first, r.places = 0, make(map[*Cut]int32, len(cuts))
	}
	for k := first; k < len(cuts); k++ {
		r.places[cuts[k]] = int32(k)
	}
	r.Cuts, r.Idle = cuts, idle
	r.writeRows()
	r.LP.Reshape(r.from)
	return dropped
}

// writeRows puts the model's rows and the cuts into the LP's model.
func (r *Relaxation) writeRows() {
	m, own, to, rows := r.model, r.Model.core, r.model.A.RawMatrix(), r.Model.coreRows
	doubts := &r.LP.Leeway.Doubt
	m.RowLower, m.RowUpper, *doubts = m.RowLower[:rows], m.RowUpper[:rows], (*doubts)[:rows]
	start := arith.Zeroed(to.Indptr, len(r.X)+2)
	end := start[1:] // end[j] moves from column j's start to its end
	for _, c := range r.Cuts {
		m.RowLower, m.RowUpper = append(m.RowLower, c.Lower), append(m.RowUpper, c.Upper)
		*doubts = append(*doubts, c.Doubt)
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
