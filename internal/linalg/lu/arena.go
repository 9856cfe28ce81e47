package lu

// arena hands out the kernel's lists, so that a factorisation allocates nothing once
// an earlier one has needed as much.
type arena[T entry | int32] struct {
	all   []T
	used  int // of all
	spent int // in all earlier blocks
}

func (a *arena[T]) reset() {
	if a.spent > 0 {
		a.all = make([]T, a.spent+len(a.all))
	}
	a.used, a.spent = 0, 0
}

// room returns the list with room for some more items.
func (a *arena[T]) room(list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return a.move(list, more)
}

func (a *arena[T]) move(list []T, more int) []T {
	const spare, leastBlock = 2, 256
	size := 2*len(list) + more + spare
	if a.used+size > len(a.all) {
		a.spent += len(a.all)
		a.all, a.used = make([]T, max(size, a.spent, leastBlock)), 0
	}
	a.used += size
	return append(a.all[a.used-size:][:0:size], list...)
}
