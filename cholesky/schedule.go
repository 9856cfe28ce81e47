package cholesky

import (
	"cmp"
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// The schedule depends on the matrix alone, never on the number of workers.
// Times are in the nanoseconds of cost.go.
const (
	// minTask is the least work that repays handing it to another core.
	minTask = 10e3
	// The whole work would make at least leastShares subtree tasks, and more by
	// the rule of [team.Tasks] for shareTime. More balance better, but
	// leave more panels to the top, where tasks wait.
	leastShares, shareTime = 16, 32 * minTask
	// chunkTiles is the most tiles in one task of a top panel: the target of
	// all of its updates stays in the second-level cache.
	chunkTiles = 48
	// chunksWanted is how many tasks a costly panel gives at least, if it has the tiles. A tall
	// one gives more. Smaller tasks slow two cores by more than they gain on sixteen.
	chunksWanted = 4
)

// span is the panels [from, to), with the time that they take.
type span struct {
	from, to int32
	cost     float64
}

// piece is a task on the panels [from, to). For a single panel, [first, last)
// may narrow it to some of its columns or tiles; last is 0 for all.
type piece struct {
	from, to, first, last int32
}

// factorPlan has the tasks of the three stages of a factorisation.
type factorPlan struct {
	subtrees []span    // factored whole, independent of each other
	assembly []piece   // of the top's columns, independent of each other
	partials []partial // by panel; they run with the assembly
	top      []piece   // of the top's tiles; each waits for the panels that it needs
	// For each panel of the top: how many tasks it has, and the first of them.
	pieces, firstTask []int32
}

func (f *Factor) schedule(space *workspace.Space) {
	panelOf := f.panelsOfColumns(space)
	parent := f.panelTree(space, panelOf)
	assembly, elimination := f.predict(space, panelOf)
	cost, total := workspace.Make[float64](space, len(f.panels)), 0.0
	for k := range cost {
		cost[k] = assembly[k] + elimination[k]
		total += cost[k]
	}
	f.stats.FactorTime = total
	const worthSharing = 8 * minTask
	limit := max(total/float64(max(leastShares, team.Tasks(total, shareTime))), minTask)
	if total < worthSharing {
		limit = worthSharing
	}
	var top []int32
	f.plan.subtrees, top = partition(space, parent, cost, limit)
	if f.isSerial(top, cost, total) {
		f.plan.subtrees, top = []span{{to: int32(len(f.panels)), cost: total}}, nil
	}
	f.plan.pieces = workspace.Make[int32](f.space, len(f.panels))
	f.plan.firstTask = workspace.Make[int32](f.space, len(f.panels))
	for _, k := range top {
		f.panels[k].top = true
	}
	planFactor := func() {
		f.planAssembly(top, assembly)
		f.linkUpdates(panelOf)
		f.planPartials(top, elimination)
		f.planTop(top, elimination)
	}
	team.Each(f.workers, len(f.thin.Index), f.linkTerms, planFactor, func() { f.planSolve(space, parent) })
}

// isSerial reports whether most of the work is thin columns of the top, as in a banded matrix. Each
// of those waits for the one before, and one task does them at half the cost.
func (f *Factor) isSerial(top []int32, cost []float64, total float64) bool {
	thin := 0.0
	for _, k := range top {
		if f.panels[k].thin {
			thin += cost[k]
		}
	}
	return 2*thin > total
}

// panelTree returns each panel's parent. The panels of a supernode form a chain,
// and its children hang from the first, whichever they update: only then is
// every subtree consecutive.
func (f *Factor) panelTree(space *workspace.Space, panelOf []int32) []int32 {
	parent, first := workspace.Make[int32](space, len(f.panels)), workspace.Make[int32](space, len(f.panels))
	for k, p := range f.panels {
		first[k] = int32(k)
		if k > 0 && f.panels[k-1].rows+f.panels[k-1].height == p.rows+p.height {
			first[k] = first[k-1] // they share their list of rows
		}
	}
	for k, p := range f.panels {
		parent[k] = -1
		if p.height > p.width {
			parent[k] = max(int32(k+1), first[panelOf[f.rows[p.rows+p.width]]])
		}
	}
	return parent
}

// predict returns the time that each panel takes to receive its terms, and to
// receive its updates and be factored.
func (f *Factor) predict(space *workspace.Space, panelOf []int32) (assembly, elimination []float64) {
	assembly = workspace.Make[float64](space, len(f.panels))
	elimination = workspace.Make[float64](space, len(f.panels))
	for j := range f.thin.Cols() {
		rows, _ := f.thin.Column(j)
		for k, i := range rows {
			assembly[panelOf[i]] += thinColumn + thinProduct*float64(len(rows)-k)
		}
	}
	for k, p := range f.panels {
		if p.thin {
			continue
		}
		width, height := float64(p.width), float64(p.height)
		assembly[k] += denseEntry * width * height
		elimination[k] += 2 * denseFlop * width * width * height
		f.eachUpdate(k, panelOf, func(target int32, u update) { elimination[target] += f.updateTime(u) })
	}
	return assembly, elimination
}

// partition splits a postordered forest. The top is the panels whose subtrees
// cost more than limit. The rest is whole subtrees, joined into spans of at most
// that cost, dearest first.
func partition(space *workspace.Space, parent []int32, cost []float64, limit float64) (spans []span, top []int32) {
	subtree := workspace.Clone(space, cost)
	for k, p := range parent {
		if p >= 0 {
			subtree[p] += subtree[k]
		}
	}
	var from int32
	for k, p := range parent {
		k := int32(k)
		switch last := len(spans) - 1; {
		case subtree[k] > limit:
			top = append(top, k)
		case p >= 0 && subtree[p] <= limit:
			continue
		case last >= 0 && spans[last].to == from && spans[last].cost+subtree[k] <= limit:
			spans[last].to = k + 1
			spans[last].cost += subtree[k]
		default:
			spans = append(spans, span{from, k + 1, subtree[k]})
		}
		from = k + 1
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Compare(b.cost, a.cost) })
	return spans, top
}

// batch appends tasks, joining cheap consecutive panels into one.
type batch struct {
	pieces []piece
	cost   float64 // of the last piece
}

func (b *batch) addWhole(k int32, cost float64) {
	last := len(b.pieces) - 1
	if last >= 0 && b.pieces[last].last == 0 && b.pieces[last].to == k && b.cost+cost < minTask {
		b.pieces[last].to++
		b.cost += cost
		return
	}
	b.pieces, b.cost = append(b.pieces, piece{from: k, to: k + 1}), cost
}

func (f *Factor) planAssembly(top []int32, cost []float64) {
	var b batch
	for _, k := range top {
		width := f.panels[k].width
		pieces := min(int32(team.Tasks(cost[k], 2*minTask)), width)
		if pieces < 2 {
			b.addWhole(k, cost[k])
			continue
		}
		for n := range pieces {
			b.pieces = append(b.pieces, piece{k, k + 1, width * n / pieces, width * (n + 1) / pieces})
		}
	}
	f.plan.assembly = b.pieces
}

func (f *Factor) planTop(top []int32, cost []float64) {
	const kernelTiles = 3 // the height of the fastest kernel
	var b batch
	for _, k := range top {
		p := &f.panels[k]
		tiles, diagonal := int32(dense.Tiles(int(p.height))), int32(dense.Tiles(int(p.width)))
		wanted := int32(min(cost[k]/minTask, chunksWanted))
		if p.thin || wanted < 2 || tiles == diagonal {
			b.addWhole(k, cost[k])
			f.plan.pieces[k], f.plan.firstTask[k] = 1, int32(len(b.pieces)-1)
			continue
		}
		f.plan.firstTask[k] = int32(len(b.pieces))
		// The diagonal block goes alone, since the other tasks wait for it.
		step := min(chunkTiles, ((tiles-diagonal)/wanted/kernelTiles+1)*kernelTiles)
		for first, last := int32(0), diagonal; first < tiles; first, last = last, min(tiles, last+step) {
			b.pieces = append(b.pieces, piece{k, k + 1, first, last})
			f.plan.pieces[k]++
		}
	}
	f.plan.top = b.pieces
}
