package lu

import "github.com/lpabo/lpabo/internal/base/workspace"

// arena hands out the kernel's lists, so that a factorisation allocates nothing once
// an earlier one has needed as much.
type arena[T entry | int32] struct {
	space  *workspace.Space
	blocks [][]T // each at least half as large as all before it
	next   int   // of the blocks
	free   []T   // what is left of the one before that
	size   int   // of all blocks
}

func (a *arena[T]) reset(space *workspace.Space) { a.space, a.next, a.free = space, 0, nil }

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
	for ; size > len(a.free); a.next++ {
		if a.next == len(a.blocks) {
			a.blocks = append(a.blocks, workspace.Unset[T](a.space, max(size, a.size/2, leastBlock)))
			a.size += len(a.blocks[a.next])
		}
		a.free = a.blocks[a.next]
	}
	list, a.free = append(a.free[:0:size], list...), a.free[size:]
	return list
}
