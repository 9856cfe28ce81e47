package lu

// An update only appends to the triangles, so it is undone by cutting them back.

// replacement is what an update has overwritten.
type replacement struct {
	position, retired int32
	inverse           float64
}

// Mark is a state of the factors.
type Mark struct {
	factorisation, updates int
	updateWork             int64
}

// Mark returns the present state.
func (f *Factors) Mark() Mark { return Mark{f.factorisations, f.Updates(), f.updateWork} }

// RollBack undoes the updates since a mark. It reports false if the basis has been factored since.
func (f *Factors) RollBack(to Mark) bool {
	if to.factorisation != f.factorisations {
		return false
	}
	for k := len(f.replaced) - 1; k >= to.updates; k-- {
		r := f.replaced[k]
		f.upper.inverse[r.retired], f.slotAt[r.position] = r.inverse, r.retired
	}
	f.lower.cutBack(f.rows + to.updates)
	f.upper.cutBack(f.rows + to.updates)
	f.replaced, f.updateWork = f.replaced[:to.updates], to.updateWork
	return true
}

func (t *triangle) cutBack(slots int) {
	for ; t.linked > slots; t.linked-- {
		index, _ := t.lines.Column(t.linked - 1)
		for _, k := range index {
			t.later[k].length--
		}
	}
	end := t.lines.Start[slots]
	t.lines.Start, t.lines.Index, t.lines.Value = t.lines.Start[:slots+1], t.lines.Index[:end], t.lines.Value[:end]
	t.across.Start, t.inverse, t.name = t.across.Start[:slots+1], t.inverse[:slots], t.name[:slots]
}
