package lpabo_test

import (
	"bytes"
	"reflect"
	"runtime"
	"runtime/debug"
	"sync"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
	"github.com/lpabo/lpabo/presolve"
)

// allocated returns the bytes that some work allocates, over the model's own size. No collection
// runs meanwhile, so the workspace keeps what it has.
func allocated(m *lp.Model, work func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	size := m.Size()
	return float64(after.TotalAlloc-before.TotalAlloc) / float64(12*size.Nonzeros+24*(size.Rows+size.Columns))
}

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// Each ceiling is about a tenth above what is needed. A phase first runs on an empty workspace,
// and then on the one that it has left, when it should allocate little but its result.
func TestEachPhaseAllocatesWithinItsCeilings(t *testing.T) {
	models := [...]*lp.Model{lptest.Assignments(400, 5), covering(t, 300, 9000, 5), lptest.Chain(8000)}
	texts, points := map[*lp.Model][]byte{}, map[*lp.Model]*lpabo.Result{}
	for _, m := range models {
		var text bytes.Buffer
		must(mps.Write(&text, m))
		texts[m], points[m] = text.Bytes(), solve(t, m, lpabo.Options{})
	}
	read := func(m *lp.Model) *lp.Model {
		read, _, err := mps.Read(bytes.NewReader(texts[m]))
		return must(read, err)
	}
	alone := lpabo.Options{Threads: 1}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for _, phase := range [...]struct {
		name         string
		run          func(m *lp.Model)
		first, again float64
	}{
		{"reading", func(m *lp.Model) { read(m) }, 5.6, 2.2},
		{"scaling", func(m *lp.Model) { units.Natural(m) }, 1.45, 0.85},
		{"presolve", func(m *lp.Model) { must(presolve.Run(t.Context(), m, presolve.Options{Threads: 1})) }, 8.4, 2},
		{"the barrier", func(m *lp.Model) { must(ipm.Solve(t.Context(), m, ipm.Options{Threads: 1})) }, 13, 3.2},
		{"a basis", func(m *lp.Model) { solve(t, m, lpabo.Options{Threads: 1, Start: points[m]}) }, 7.9, 2.4},
		{"the check", func(m *lp.Model) { must(m.Check(points[m].Point)) }, 0.55, 0.1},
		{"all together", func(m *lp.Model) { solve(t, read(m), alone) }, 19.8, 8.9},
	} {
		var first, again float64
		for _, m := range models {
			runtime.GC()
			first += allocated(m, func() { phase.run(m) }) / float64(len(models))
			again += allocated(m, func() { phase.run(m) }) / float64(len(models))
		}
		if first > phase.first || again > phase.again {
			t.Errorf("%s allocates %.2f times a model's size, and then %.2f; the ceilings are %v and %v",
				phase.name, first, again, phase.first, phase.again)
		}
	}
}

// The workspace is poisoned, so a result that pointed into it would change with the next solve.
func TestSolvesSideBySideShareTheWorkspaceAndKeepTheirResults(t *testing.T) {
	models := []*lp.Model{network(t, 800), covering(t, 200, 900, 4), lptest.Assignments(30, 6), lptest.Chain(500)}
	var results [3][]lp.Solution
	var group sync.WaitGroup
	for k := range results {
		run := func() {
			for _, m := range models {
				r := must(lpabo.Solve(t.Context(), m, lpabo.Options{Ranging: true}))
				results[k] = append(results[k], r.Solution)
			}
		}
		if k == 0 {
			run()
		} else {
			group.Go(run)
		}
	}
	group.Wait()
	for k, m := range models {
		checked := must(m.Check(results[0][k].Point))
		if !(checked.Errors.Max() < bound) || !reflect.DeepEqual(results[0][k], results[1][k]) ||
			!reflect.DeepEqual(results[0][k], results[2][k]) {
			t.Errorf("model %d: the first result has the errors %+v, or a later one differs", k, checked.Errors)
		}
	}
}
