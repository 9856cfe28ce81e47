package workspace

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
)

// afresh gives a test an empty pool, with or without poison.
func afresh(t *testing.T, poisoned bool) {
	shared.chunks, poisoning = nil, poisoned
	t.Cleanup(func() { poisoning = false })
}

func TestTheNextPhaseGetsTheSameBytesCleared(t *testing.T) {
	afresh(t, false)
	var lasting, first, second Space
	Make[byte](&lasting, leastBytes) // keeps the chunk from the collector
	defer lasting.Close()
	a, _ := Filled(&first, 1000, 1.5), Filled(first.Part(), 1000, 2.5)
	first.Close()
	b := Make[float64](&second, 3000)
	if &a[0] != &b[0] || slices.Max(b) != 0 {
		t.Errorf("got %p after %p, with a largest element of %v", &b[0], &a[0], slices.Max(b))
	}
}

func TestPoisonSpoilsWhatIsHandedBackOrUnset(t *testing.T) {
	afresh(t, true)
	var s Space
	closed, outgrown := Filled(&s, 3, 1.0), Filled(&s, 3, int32(7))
	if grown := Reserve(&s, outgrown, 1); !slices.Equal(grown, []int32{7, 7, 7}) || outgrown[0] != -1 {
		t.Errorf("%v has grown to %v", outgrown, grown)
	}
	if unset, zeros := Unset[float64](&s, 2), Make[int](&s, 2); !math.IsNaN(unset[1]) || zeros[1] != 0 {
		t.Errorf("got %v unset, and %v made", unset, zeros)
	}
	s.Close()
	if !math.IsNaN(closed[2]) {
		t.Errorf("got %v after closing", closed)
	}
}

func TestPoisonRefusesPointers(t *testing.T) {
	afresh(t, true)
	defer func() {
		if recover() == nil {
			t.Error("a slice was put where the collector cannot see it")
		}
	}()
	Make[struct{ lists [2][]int32 }](new(Space), 1)
}

func TestANilSpaceIsTheHeap(t *testing.T) {
	afresh(t, true)
	var s *Space
	list := Filled(s.Part(), 1000, 1)
	Free(s, list)
	s.Close()
	if list[0] != 1 || len(shared.chunks) != 0 {
		t.Errorf("got %d, with %d chunks", list[0], len(shared.chunks))
	}
}

func TestIdleChunksAreCollected(t *testing.T) {
	afresh(t, false)
	var s Space
	Make[byte](&s, 1<<20)
	s.Close()
	runtime.GC()
	if _, _, total := shared.bestFit(1); total != 0 {
		t.Errorf("%d bytes are kept", total)
	}
}

func TestSpacesSideBySideNeverOverlap(t *testing.T) {
	afresh(t, true)
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Go(func() {
			random := rand.New(rand.NewPCG(seed, 0))
			for range 50 {
				var s Space
				lists := make([][]uint64, 20)
				for range 60 {
					k, n := random.IntN(len(lists)), 1+random.IntN(5000)
					lists[k] = Reserve(&s, lists[k], n)
					for range n {
						lists[k] = append(lists[k], seed<<8|uint64(k))
					}
				}
				for k, list := range lists {
					if slices.ContainsFunc(list, func(v uint64) bool { return v != seed<<8|uint64(k) }) {
						t.Errorf("list %d of goroutine %d has been written over", k, seed)
					}
				}
				s.Close()
			}
		})
	}
	group.Wait()
	for _, pointer := range shared.chunks {
		if c := pointer.Value(); c != nil && !slices.Equal(c.free, []span{{0, len(c.bytes)}}) {
			t.Errorf("an idle chunk of %d bytes has the free spans %v", len(c.bytes), c.free)
		}
	}
}
