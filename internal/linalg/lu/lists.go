package lu

import "github.com/lpabo/lpabo/internal/base/workspace"

// countLists groups rows or columns by their number of entries. Those with none
// are in no list.
type countLists struct {
	head, next, previous, count []int32
	members                     int
}

func (l *countLists) reset(space *workspace.Space, items, largestCount int) {
	l.head = workspace.Resized(space, l.head, largestCount+1)
	for count := range l.head {
		l.head[count] = -1
	}
	l.next, l.previous = workspace.Resized(space, l.next, items), workspace.Resized(space, l.previous, items)
	l.count = workspace.Zeroed(space, l.count, items)
	l.members = 0
}

// first returns an item with the given count, or −1.
func (l *countLists) first(count int) int32 {
	if count >= len(l.head) {
		return -1
	}
	return l.head[count]
}

func (l *countLists) set(item int32, count int) {
	if old := l.count[item]; old > 0 {
		next, previous := l.next[item], l.previous[item]
		if previous >= 0 {
			l.next[previous] = next
		} else {
			l.head[old] = next
		}
		if next >= 0 {
			l.previous[next] = previous
		}
		l.members--
	}
	l.count[item] = int32(count)
	if count > 0 {
		next := l.head[count]
		l.head[count], l.next[item], l.previous[item] = item, next, -1
		if next >= 0 {
			l.previous[next] = item
		}
		l.members++
	}
}
