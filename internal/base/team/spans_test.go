package team

import (
	"slices"
	"testing"
)

func TestSpansAndEachDoAllWorkOnce(t *testing.T) {
	workers := New(0)
	defer workers.Close()
	for _, entries := range []int{0, sharedEntries, 1000 * sharedEntries} {
		for _, n := range []int{0, 3, 1001} {
			visits := make([]int, n)
			visit := func(from, to, _ int) {
				for i := from; i < to; i++ {
					visits[i]++
				}
			}
			Spans(workers, n, entries, visit)
			Each(workers, entries, func() { visit(0, n/2, 0) }, func() { visit(n/2, n, 0) })
			if slices.ContainsFunc(visits, func(count int) bool { return count != 2 }) {
				t.Errorf("%d items with %d entries: visits %v", n, entries, visits)
			}
		}
	}
}
