package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A row that allows at most one of its literals can take in each literal that excludes them all. The
// longer row is stronger, and the rows that it then contains are needless.

// literalsOf returns the literals of a clique's row, or nil.
func (p *presolver) literalsOf(r *row) (literals []mip.Side) {
	if r.length < 2 || !math.IsInf(r.lower, 0) && !math.IsInf(r.upper, 0) {
		return nil
	}
	sign := 1.0
	if math.IsInf(r.upper, 0) {
		sign = -1
	}
	weight := math.Abs(p.leading(r).value)
	side := r.side(sign) / weight
	for _, e := range p.in(&r.line) {
		if math.Abs(e.value) != weight || !p.columns[e.column].isBinary() {
			return nil
		}
		s := mip.SideOf(e.column, sign*e.value)
		literals, side = append(literals, s), side+float64(s&1)
	}
	if side != 1 || r.Doubt > mip.Integrality*weight {
		return nil
	}
	return literals
}

func (p *presolver) mergeCliques() {
	const workPerEntry, floor = 30, 1e6
	literals := make([][]mip.Side, len(p.rows))
	var order []int32
	for i := range p.rows {
		if literals[i] = p.literalsOf(&p.rows[i]); literals[i] != nil {
			order = append(order, int32(i))
		}
	}
	if len(order) < 2 || !p.goesOn() {
		return
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(len(literals[b]), len(literals[a])) })
	problem, origin, numbers := p.export()
	graph, budget := mip.NewCliques(problem, nil).Neighbours(), floor+workPerEntry*p.size()
	hits := make([]int32, len(p.rows))
	var candidates []mip.Side
	for _, i := range order {
		if graph.Work > budget || !p.goesOn() {
			break
		} else if p.rows[i].gone {
			continue
		}
		clique := literals[i]
		candidates = graph.Around(candidates[:0], renumbered(clique[0], numbers), func(mip.Side) bool { return true })
		for k := 1; k < len(clique) && len(candidates) > 0; k++ {
			if graph.Work > budget {
				candidates = candidates[:0]
			}
			candidates = graph.Keep(candidates, renumbered(clique[k], numbers))
		}
		for len(candidates) > 0 && graph.Work <= budget {
			clique = append(clique, renumbered(candidates[0], origin))
			candidates = graph.Keep(candidates, candidates[0])
		}
		contained := p.containedRows(clique, literals, hits)
		graph.Work += int64(len(clique))
		if len(contained) > 1 { // else the LP would only get denser
			for _, k := range contained {
				p.dropRow(k)
			}
			added := p.addRow(mip.CliqueRow(clique), nil)
			literals, hits = append(literals[:added], clique), append(hits, 0)
		}
	}
	p.work += graph.Work
}

// containedRows returns the rows whose literals are all in a clique. hits is all 0, before and after.
func (p *presolver) containedRows(clique []mip.Side, literals [][]mip.Side, hits []int32) (contained []int32) {
	var touched []int32
	for _, s := range clique {
		for _, e := range p.in(&p.columns[s.Column()].line) {
			r := &p.rows[e.row]
			if literals[e.row] == nil || math.IsInf(r.side(s.Sign()*e.value), 1) {
				continue
			}
			hits[e.row]++
			if touched = append(touched, e.row); hits[e.row] == r.length {
				contained = append(contained, e.row)
			}
		}
	}
	for _, i := range touched {
		hits[i] = 0
	}
	return contained
}
