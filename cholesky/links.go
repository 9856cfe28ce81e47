package cholesky

import "github.com/lpabo/lpabo/internal/base/workspace"

// term says that the entries [at, end) of a column of Factor.thin, times the
// first of them and the column's weight, go to the column of that first row.
type term struct {
	at, end, column int32
}

// update says that the rows [first, last) of a panel are columns of another.
type update struct {
	source, first, last int32
}

// panelsOfColumns returns the panel that holds each column.
func (f *Factor) panelsOfColumns(space *workspace.Space) []int32 {
	panelOf := workspace.Unset[int32](space, len(f.order))
	for k, p := range f.panels {
		for j := range p.width {
			panelOf[p.first+j] = int32(k)
		}
	}
	return panelOf
}

// eachUpdate visits what panel k contributes to each later panel.
func (f *Factor) eachUpdate(k int, panelOf []int32, visit func(target int32, u update)) {
	p := &f.panels[k]
	rows := f.rowsOf(p)
	for first := p.width; first < p.height; {
		target, last := panelOf[rows[first]], first+1
		for last < p.height && panelOf[rows[last]] == target {
			last++
		}
		visit(target, update{int32(k), first, last})
		first = last
	}
}

// linkUpdates lists the updates of each panel, by ascending source, but those from the
// top last, since they may have to be waited for. A thin column counts only in the top.
func (f *Factor) linkUpdates(panelOf []int32) {
	start := workspace.Make[int32](f.space, len(f.panels)+2)
	each := func(visit func(target int32, u update)) {
		for _, top := range [...]bool{false, true} {
			for k := range f.panels {
				if p := &f.panels[k]; p.top == top && (top || !p.thin) {
					f.eachUpdate(k, panelOf, visit)
				}
			}
		}
	}
	each(func(target int32, _ update) { start[target+2]++ })
	accumulate(start)
	f.updates = workspace.Unset[update](f.space, int(start[len(start)-1]))
	each(func(target int32, u update) {
		f.updates[start[target+1]] = u
		start[target+1]++
	})
	f.updateStart = start
}

// linkTerms lists the terms of each column: from B, and from the thin columns
// of L that are not in the top.
func (f *Factor) linkTerms() {
	start := workspace.Make[int32](f.space, len(f.order)+2)
	each := func(visit func(from, end, column int32)) {
		for j := range int32(len(f.source)) {
			visit(f.thin.Start[j], f.thin.Start[j+1], j)
		}
		j := int32(len(f.source))
		for k := range f.panels {
			if p := &f.panels[k]; p.thin {
				if !p.top {
					visit(f.thin.Start[j]+1, f.thin.Start[j+1], j)
				}
				j++
			}
		}
	}
	each(func(from, end, _ int32) {
		for _, i := range f.thin.Index[from:end] {
			start[i+2]++
		}
	})
	accumulate(start)
	f.terms = workspace.Unset[term](f.space, int(start[len(start)-1]))
	each(func(from, end, column int32) {
		for k, i := range f.thin.Index[from:end] {
			f.terms[start[i+1]] = term{from + int32(k), end, column}
			start[i+1]++
		}
	})
	f.termStart = start
}

func accumulate(counts []int32) {
	for k := 1; k < len(counts); k++ {
		counts[k] += counts[k-1]
	}
}

func (f *Factor) termsOf(j int32) []term { return f.terms[f.termStart[j]:f.termStart[j+1]] }

func (f *Factor) updatesOf(k int32) []update {
	return f.updates[f.updateStart[k]:f.updateStart[k+1]]
}
