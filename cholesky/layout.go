package cholesky

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/dense"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// maxWidth is the width at which a supernode is cut into panels. It keeps the
// three blocks of an update within the second-level cache, and the unused upper
// triangle small.
const maxWidth = 128

// panel is a run of columns of one sign. A thin panel is a single column in
// Factor.thin; a wide one is a dense.Panel in Factor.data.
type panel struct {
	data          int // where its numbers start; for a thin one, its rows too
	rows          int32
	first         int32
	width, height int32
	sign          float32
	thin          bool
	top           bool // not in a subtree that one task factors alone
}

// end returns where the numbers of a wide panel end.
func (p *panel) end() int { return p.data + dense.Tiles(int(p.height))*dense.Tile*int(p.width) }

func (f *Factor) rowsOf(p *panel) []int32 { return f.rows[p.rows : p.rows+p.height] }

func (f *Factor) dense(p *panel) dense.Panel {
	return dense.Panel{Data: f.data[p.data:], Width: int(p.width)}
}

// findRows lists the rows of each supernode. Row i of L is the union of the
// paths from its entries in M up the tree, so rows taken in order come out sorted.
func (f *Factor) findRows(space *workspace.Space, nodes []supernode, g *ordering.Graph, position []int32) error {
	nodeOf := workspace.Unset[int32](space, len(f.order))
	next, seen := workspace.Unset[int32](space, len(nodes)), workspace.Make[int32](space, len(nodes))
	total := 0
	for k := range nodes {
		s := &nodes[k]
		s.rows, next[k] = int32(total), int32(total)
		total += int(s.width + s.below)
		if total > math.MaxInt32 {
			return ErrTooLarge
		}
		for j := range s.width {
			nodeOf[s.first+j] = int32(k)
		}
	}
	f.rows = workspace.Make[int32](f.space, total)
	for i, v := range f.order {
		i, own := int32(i), nodeOf[i]
		f.rows[next[own]] = i
		next[own]++
		for _, u := range g.Neighbours(v) {
			for k := nodeOf[position[u]]; k < own && seen[k] != i; k = nodes[k].parent {
				f.rows[next[k]], seen[k] = i, i
				next[k]++
			}
		}
	}
	for k := range nodes { // joined siblings may have fewer than they had room for
		nodes[k].below = next[k] - nodes[k].rows - nodes[k].width
	}
	return nil
}

// countPanels says about how many the supernodes will give.
func countPanels(nodes []supernode) (thin, thinEntries, wide int) {
	for _, s := range nodes {
		if s.thin() {
			thin += int(s.width)
			thinEntries += int(s.width * (2*s.below + s.width + 1) / 2)
		} else {
			wide += 1 + int(s.width/maxWidth)
		}
	}
	return thin, thinEntries, wide
}

// layOut cuts the supernodes into panels and gives each its storage.
func (f *Factor) layOut(nodes []supernode, negative []bool) {
	isNegative := func(j int32) bool { return len(negative) > 0 && negative[f.order[j]] }
	thinColumns, _, wide := countPanels(nodes)
	f.weight = workspace.Make[float64](f.space, f.thin.Cols()+thinColumns)[:f.thin.Cols()]
	f.panels = workspace.Room[panel](f.space, thinColumns+wide)
	for _, s := range nodes {
		thin, widest := s.thin(), int32(1)
		if !thin { // equal widths, in whole tiles
			pieces := (s.width + maxWidth - 1) / maxWidth
			widest = int32(dense.Tiles(int((s.width+pieces-1)/pieces)) * dense.Tile)
		}
		for done := int32(0); done < s.width; {
			p := panel{
				rows: s.rows + done, first: s.first + done, width: 1,
				height: s.width + s.below - done, sign: 1, thin: thin,
			}
			for p.width < min(widest, s.width-done) && isNegative(p.first+p.width) == isNegative(p.first) {
				p.width++
			}
			if isNegative(p.first) {
				p.sign = -1
			}
			f.addPanel(p)
			done += p.width
		}
	}
	f.thin.Value = append(f.thin.Value, make([]float64, len(f.thin.Index)-len(f.thin.Value))...)
	f.size += dense.Padding
}

func (f *Factor) addPanel(p panel) {
	if p.thin {
		p.data = len(f.thin.Index)
		f.thin.Index = append(f.thin.Index, f.rowsOf(&p)...)
		f.thin.EndColumn()
		f.weight = append(f.weight, -float64(p.sign))
	} else {
		p.data = f.size
		f.size = p.end()
	}
	f.panels = append(f.panels, p)
}

// permuteOuters returns a copy of b with room for more columns, and which of b's each column is. Its rows
// are by position and sorted. Its columns are in the order of their first rows, so that the terms of
// neighbouring panels share cache lines. An empty one is left out.
func permuteOuters(
	space *workspace.Space, b, byRow *csc.Matrix, order []int32, moreColumns, moreEntries int,
) (m *csc.Matrix, source []int32) {
	m = csc.New(space, b.Rows, b.Cols()+moreColumns, len(b.Index)+moreEntries)
	m.Index, m.Value, source = m.Index[:len(b.Index)], m.Value[:len(b.Index)], workspace.Room[int32](space, b.Cols())
	next := workspace.Make[int32](space, b.Cols()) // the place of each column's next entry, or 0 before its first
	defer workspace.Free(space, next)
	for i, v := range order {
		columns, values := byRow.Column(int(v))
		for p, j := range columns {
			at := next[j]
			if at == 0 {
				at = m.Start[m.Cols()]
				m.Start, source = append(m.Start, at+int32(b.Len(int(j)))), append(source, j)
			}
			m.Index[at], m.Value[at], next[j] = int32(i), values[p], at+1
		}
	}
	return m, source
}
