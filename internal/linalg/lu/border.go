package lu

// A new row r, whose own unit column is basic, borders the basis. Like an update, that only appends a slot:
//
//	⎡B  0⎤   ⎡L   0⎤ ⎡U  0⎤
//	⎣r −1⎦ = ⎣wᵀ  1⎦ ⎣0 −1⎦        w = U⁻ᵀr

// HasRoom reports whether so many updates fit.
func (f *Factors) HasRoom(updates int) bool { return f.Updates()+updates < f.mostUpdates() }

// Border adds a last row and a last position. v has the row's entries by position, and is cleared.
func (f *Factors) Border(v *Vector) {
	f.forward(&f.upper, v, f.slotAt)
	f.keep(&f.inverseRow)
	f.abandon(v)
	slot, name := int32(len(f.upper.inverse)), int32(len(f.slotAt))
	f.lower.lines.Reserve(f.Space, len(f.inverseRow.index))
	for p, k := range f.inverseRow.index {
		f.lower.lines.Push(k, f.inverseRow.value[p])
	}
	f.lower.endUpdate(1, name)
	f.upper.endUpdate(-1, name)
	f.slotOfRow, f.slotAt = append(f.slotOfRow, slot), append(f.slotAt, slot)
	f.replaced = append(f.replaced, replacement{position: name, retired: slot}) // no mark may be from before
}
