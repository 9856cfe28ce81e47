package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/record"
)

const (
	// The entries looked at are at most sparsifyWork times the nonzeros. The first firstWork times are
	// free, and each entry that cancels earns workPerGain more: about what the solver spends on it.
	sparsifyWork, firstWork, workPerGain = 8, 2, 100
	// maxMultiple bounds the multiple of an equation that is added to a row, and
	// so the growth of its errors there.
	maxMultiple = 1e3
	// An equation must cancel one of so many of its entries. Less would only start a
	// Gaussian elimination of dense rows, at a cubic cost.
	entriesPerGain = 12
	// stepsPerLook is the steps of a search that count as looking at one entry.
	stepsPerLook = 8
)

// sparsify is Gondzio's rule: if a row has all the columns of an equation, a
// multiple of the equation cancels at least one entry and adds none. A row may
// also lack one column, if more than one entry cancels.
func (p *presolver) sparsify() {
	if isDense(p.size) || !p.hasEquations() {
		return
	}
	var space workspace.Space
	defer space.Close()
	nonzeros, work := p.size.Nonzeros, 0
	isSpent := func() bool {
		return work > min(sparsifyWork*nonzeros, firstWork*nonzeros+workPerGain*(nonzeros-p.size.Nonzeros))
	}
	// A bit for each column, modulo 64, rules out most rows at a glance.
	masks := workspace.Make[uint64](&space, len(p.rows))
	// The search for the shortest columns goes before the changes, so that all cores can share it.
	shortest, changed := workspace.Make[[2]int32](&space, len(p.rows)), workspace.Make[bool](&space, len(p.rows))
	p.share(len(p.rows), func(i int32) {
		r := &p.rows[i]
		masks[i] = columnMask(p.entries(r.line))
		if r.isLongEquation() {
			shortest[i] = p.shortestColumns(r)
		}
	})
	var targets []int32
	for i := range int32(len(p.rows)) {
		r := &p.rows[i]
		if isSpent() || p.stopped() {
			return
		}
		if !r.isLongEquation() {
			continue
		}
		// A row that lacks at most one column has one of the two shortest.
		targets = targets[:0]
		if changed[i] {
			shortest[i] = p.shortestColumns(r)
		}
		first := shortest[i][0]
		for _, j := range shortest[i] {
			work += p.cols[j].len()
			for _, e := range p.entries(p.cols[j].line) {
				missing := masks[i] &^ masks[e.index]
				if missing&(missing-1) == 0 && e.index != i && p.rows[e.index].len() >= r.len()-1 &&
					(j == first || p.find(e.index, first) < 0) {
					targets = append(targets, e.index)
				}
			}
		}
		for _, target := range targets {
			if isSpent() {
				return
			}
			multiple, looked := p.bestMultiple(target, r)
			work += looked
			if multiple != 0 {
				p.apply(record.Sparsification)
				p.addRow(target, i, multiple, none)
				masks[target], changed[target] = masks[target]|masks[i], true
			}
		}
	}
}

// isLongEquation reports whether the row is an equation with more than one entry.
func (r *row) isLongEquation() bool { return r.isEquation() && r.len() > 1 }

func (p *presolver) hasEquations() bool {
	for i := range p.rows {
		if p.rows[i].isEquation() {
			return true
		}
	}
	return false
}

func columnMask(entries []entry) (mask uint64) {
	for _, e := range entries {
		mask |= 1 << (e.index & 63)
	}
	return mask
}

func (p *presolver) shortestColumns(r *row) [2]int32 {
	length := func(j int32) int { return p.cols[j].len() }
	first, second := p.entries(r.line)[0].index, p.entries(r.line)[1].index
	for _, e := range p.entries(r.line)[1:] {
		if length(e.index) < length(first) {
			first, second = e.index, first
		} else if length(e.index) < length(second) {
			second = e.index
		}
	}
	return [2]int32{first, second}
}

// bestMultiple returns a multiple of the equation that shortens the target, or
// 0, and how many entries it looked for.
func (p *presolver) bestMultiple(target int32, equation *row) (multiple float64, looked int) {
	multiples, missing := p.spread[:0], 0
	defer func() { clear(multiples) }()
	for _, e := range p.entries(equation.line) {
		looked += 1 + min(p.rows[target].len(), p.cols[e.index].len())/stepsPerLook
		if k := p.find(target, e.index); k >= 0 {
			multiples = append(multiples, -p.entries(p.rows[target].line)[k].value/e.value)
			continue
		}
		missing++
		if missing > 1 {
			return 0, looked
		}
	}
	// Boyer and Moore's vote finds the multiple that most entries ask for, if
	// there is one, and otherwise settles on some other.
	lead := 0
	for _, m := range multiples {
		switch {
		case lead == 0:
			multiple, lead = m, 1
		case add(m, -multiple) == 0:
			lead++
		default:
			lead--
		}
	}
	gain := -missing
	for _, m := range multiples {
		if add(m, -multiple) == 0 {
			gain++
		}
	}
	size := math.Abs(multiple)
	if entriesPerGain*gain < equation.len() || size > maxMultiple || size < 1/maxMultiple {
		return 0, looked
	}
	return multiple, looked
}
