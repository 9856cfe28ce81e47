package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/record"
)

const (
	// maxGrowth is how many nonzeros a substitution may add, net: about what the
	// row and the column that it removes cost the solver.
	maxGrowth = 8
	// maxProducts bounds the entries that one substitution may change, unless it
	// moves a column or a row as a whole.
	maxProducts = 400
)

// substitute eliminates column j through its entry in an equation. Pivots make
// it a singleton without a cost, and it leaves as that row's slack: if it is
// free, the row leaves with it.
func (p *presolver) substitute(j int32, pivot entry, free bool) {
	c := &p.cols[j]
	if free {
		p.relaxBound(j, record.Lower)
		p.relaxBound(j, record.Upper)
	}
	for c.len() > 1 {
		e := p.entries(c.line)[c.len()-1]
		if e.index == pivot.index {
			e = p.entries(c.line)[0]
		}
		p.addRow(e.index, pivot.index, -e.value/pivot.value, j)
	}
	if c.cost != 0 {
		p.shiftCost(pivot.index, c.cost/pivot.value)
	}
	p.removeSlack(j)
}

// substituteDoubleton eliminates one column of an equation with two. The row
// that is left passes that column's bounds to the other.
func (p *presolver) substituteDoubleton(i int32) {
	r := &p.rows[i]
	if r.len() != 2 || !r.isEquation() {
		return
	}
	// The shorter column goes, so that a chain moves each entry only a few times.
	gone, kept := p.entries(r.line)[0], p.entries(r.line)[1]
	g, k := &p.cols[gone.index], &p.cols[kept.index]
	if g.quadratic || !k.quadratic && g.length > k.length {
		gone, kept = kept, gone
	}
	if math.Abs(gone.value) < pivotShare*math.Abs(kept.value) {
		gone = kept
	}
	if !p.cols[gone.index].quadratic {
		p.apply(record.DoubletonEquation)
		p.substitute(gone.index, entry{index: i, value: gone.value}, false)
	}
}

// substituteFreeColumns eliminates the columns that are free, or whose rows
// imply their bounds, wherever an equation does that with little fill. Each is
// tested against the bounds that are left at its turn, so two columns cannot
// justify each other.
func (p *presolver) substituteFreeColumns() {
	p.search++
	for j := int32(0); int(j) < len(p.cols) && !p.stopped(); j++ {
		switch c := &p.cols[j]; {
		case c.quadratic, c.length == 0:
			continue
		case c.length == 1:
			p.removeSingletonColumn(j)
		case p.mayBeSubstituted(c) && p.isImpliedFree(j):
			p.substituteFree(j)
		default:
			continue
		}
		p.settle()
	}
}

// search counts the scans for free columns, of which there are at most maxRounds.
type search uint8

// longestPivotRow returns the length above which an equation would surely fill too much.
func (c *column) longestPivotRow() int {
	const moved = 2 // a column with one other entry moves the equation as a whole
	if c.length <= moved {
		return math.MaxInt
	}
	return 1 + max(maxProducts/(c.len()-1), (maxGrowth+c.len())/(c.len()-moved))
}

// mayBeSubstituted reports whether a column is in an equation that is short enough, and whether it or
// one of its rows has changed since the last scan began.
func (p *presolver) mayBeSubstituted(c *column) bool {
	longest, latest, suits := c.longestPivotRow(), c.touched, false
	for _, e := range p.entries(c.line) {
		r := &p.rows[e.index]
		latest, suits = max(latest, r.touched), suits || r.isEquation() && r.len() <= longest
		if suits && latest+1 >= p.search {
			return true
		}
	}
	return false
}

func (p *presolver) substituteFree(j int32) {
	c := &p.cols[j]
	best, longest := entry{index: none}, c.longestPivotRow()
	for _, e := range p.entries(c.line) {
		r := &p.rows[e.index]
		if r.isEquation() && r.len() <= longest && p.stablePivot(e.index, e.value, pivotShare) {
			best, longest = e, r.len()-1
		}
	}
	if best.index != none && p.fillsLittle(j, best.index) {
		p.apply(record.FreeColumn)
		p.substitute(j, best, true)
	}
}

// fillsLittle reports whether substituting column j through an equation adds at
// most maxGrowth nonzeros, net.
func (p *presolver) fillsLittle(j, equation int32) bool {
	col, row := p.entries(p.cols[j].line), p.entries(p.rows[equation].line)
	allowed := maxGrowth + len(col) + len(row) - 1
	if products := (len(col) - 1) * (len(row) - 1); products <= allowed || products > maxProducts {
		return products <= allowed
	}
	for _, target := range col {
		for _, source := range row {
			if target.index != equation && source.index != j && p.find(target.index, source.index) < 0 {
				allowed--
				if allowed < 0 {
					return false
				}
			}
		}
	}
	return true
}
