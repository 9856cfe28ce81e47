package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// shortlist finds the largest of many merits, of which few change between two
// searches. It lists those above a cutoff, and looks at all only when the list has run
// out or grown long. With a length of about √n, a search takes about that on average.
type shortlist struct {
	merit   []float64 // 0 for what is not to be chosen
	members []int32
	listed  []bool
	cutoff  float64 // no merit outside the list is above it
	valid   bool
	length  int
	work    int // of the searches, since it was last taken
}

const none = -1

// reset makes room for n merits, which the caller then writes directly.
func (l *shortlist) reset(space *workspace.Space, n int) {
	const leastLength = 32
	if len(l.merit) != n {
		l.merit, l.listed = workspace.Zeroed(space, l.merit, n), workspace.Zeroed(space, l.listed, n)
		l.members = workspace.Resized(space, l.members, n)[:0]
		l.length = leastLength + int(math.Sqrt(float64(n)))
	}
	l.valid = false
}

// expect tells how many merits are about to be set. If they are many, it is quicker to
// look at all than to keep the list.
func (l *shortlist) expect(changes int) {
	const meritsPerChange = 10
	if meritsPerChange*changes > len(l.merit) {
		l.valid, l.cutoff = false, math.Inf(1)
	} else if !l.valid {
		l.rebuild()
	}
}

func (l *shortlist) set(k int32, merit float64) {
	l.merit[k] = merit
	if merit > l.cutoff && !l.listed[k] {
		l.listed[k], l.members = true, append(l.members, k)
	}
}

// best returns the item with the largest merit, or none if all are 0.
func (l *shortlist) best() int32 {
	if !l.valid {
		return l.bestOfAll()
	}
	const tooLong = 4
	if len(l.members) > tooLong*l.length {
		l.rebuild()
	}
	best := l.bestListed()
	if best == none && l.cutoff > 0 {
		l.rebuild()
		best = l.bestListed()
	}
	return best
}

func (l *shortlist) bestOfAll() int32 {
	best, largest := int32(none), 0.0
	for k, merit := range l.merit {
		if merit > largest {
			best, largest = int32(k), merit
		}
	}
	l.work += len(l.merit) / 2
	return best
}

// bestListed also drops the members that have fallen below the cutoff.
func (l *shortlist) bestListed() int32 {
	best, largest, kept := int32(none), 0.0, l.members[:0]
	for _, k := range l.members {
		merit := l.merit[k]
		if merit < l.cutoff || merit == 0 {
			l.listed[k] = false
			continue
		}
		kept = append(kept, k)
		if merit > largest {
			best, largest = k, merit
		}
	}
	l.work += 2 * len(l.members)
	l.members = kept
	return best
}

func (l *shortlist) rebuild() {
	for _, k := range l.members {
		l.listed[k] = false
	}
	all := l.members[:0]
	for k, merit := range l.merit {
		if merit > 0 {
			all = append(all, int32(k))
		}
	}
	l.cutoff, l.valid, l.members = l.quantile(all), true, all[:0]
	ties := 0
	for _, k := range all {
		if l.merit[k] == l.cutoff {
			ties++
		}
		if l.merit[k] > l.cutoff || l.merit[k] == l.cutoff && ties <= l.length {
			l.listed[k], l.members = true, append(l.members, k)
		}
	}
	l.work += 2*len(l.merit) + 3*len(all)
}

// quantile estimates from a sample the merit that about length of some items pass.
func (l *shortlist) quantile(items []int32) float64 {
	const rank = 4 // in the sample: enough that chance rarely doubles the length
	if len(items) <= 2*l.length {
		return 0
	}
	var top [rank + 1]float64 // in falling order, with a spare
	for k := 0; k < len(items); k += l.length / rank {
		at := rank
		for top[at] = l.merit[items[k]]; at > 0 && top[at] > top[at-1]; at-- {
			top[at], top[at-1] = top[at-1], top[at]
		}
	}
	return top[rank-1]
}

func (l *shortlist) takeWork() (work int) {
	work, l.work = l.work, 0
	return work
}
