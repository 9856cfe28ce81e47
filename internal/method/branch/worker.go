package branch

import (
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// worker has all that it takes to solve nodes.
type worker struct {
	*plugin.Relaxation
	search *search
	number int
	parts  plugin.Parts
	node   plugin.Node // as the techniques see it
	effort plugin.Effort

	incumbent Point
	values    []float64 // the incumbent's, in the search's columns, once they have been asked for
	cutoff    float64
	found     int // counts the incumbents that it has found itself

	coroutine
	frontier
	cutter cutter
	passes int // in which the constraints have cut the node
	errand *errand
	trace  tracing

	news   news
	booked struct { // what the search has been told of
		work, pivots int64
		effort       plugin.Effort
	}
	inbox      [][]mip.Literal // the other workers' clauses
	seenGlobal int
	seenRoot   *rootLP // whose cuts the LP has been given
}

// coroutine lets a worker stop anywhere at the end of a round.
type coroutine struct {
	// pause hands over to the search, and reports whether to go on.
	pause    func() bool
	resume   func() (struct{}, bool)
	stop     func()
	halted   bool
	deadline int64
}

// news is what a worker has for the search.
type news struct {
	nodes     int64
	root      roots
	cuts      []*plugin.Cut // that it has been the first to use
	unaudited []mip.Row
	points    []Point // for the ranking
	request   func()  // see [worker.Alone]
	// finished tells that no wanted point is left anywhere.
	finished bool
	// doubted is the least bound of a node that could not be solved.
	doubted float64
	// leastPruned is the least bound of a node that was pruned below the ceiling.
	leastPruned float64
	// refused tells that the model has disagreed with a leaf, and usedDual that a branch may have dropped a point:
	// see [errRefused].
	refused, usedDual bool
}

const none = plugin.None

var errHalted = errors.New("the search has ended")

// addWorker adds one that has yet to be prepared.
func (s *search) addWorker() *worker {
	w := &worker{search: s, number: len(s.workers), effort: s.effort}
	w.news.doubted, w.news.leastPruned, w.booked.effort = math.Inf(1), math.Inf(1), s.effort
	s.workers = append(s.workers, w)
	return w
}

// prepare makes the worker's LP and domain, which is too much work for an exchange.
func (w *worker) prepare() {
	s, t := w.search, w.search.task
	w.Relaxation = plugin.NewRelaxation(t.ctx, s.model, s.global.Copy(), t.options.Without, func() error {
		if !w.GoesOn() {
			return errHalted
		}
		return nil
	})
	all := t.options.Parts()
	w.parts = plugin.Parts{
		Heuristics: inUse(t, all.Heuristics), Separators: inUse(t, all.Separators), Branchers: inUse(t, all.Branchers),
		Constraints: all.Constraints,
	}
	w.node = plugin.Node{
		Relaxation: w.Relaxation, Search: w, Nesting: t.nesting, Without: t.options.Without, Costs: s.costs.Copy(),
		Effort: &w.effort, Random: rand.New(rand.NewPCG(uint64(w.number), uint64(s.searches))),
	}
	w.seenGlobal, w.deadline = s.global.Changes(), s.roundWork()
	w.take(t.Incumbent)
}

func inUse[T plugin.Technique](t *task, all []T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(technique T) bool { return !t.uses(technique.Part()) })
}

// call runs a technique with its record, and books its work there.
func (w *worker) call(technique plugin.Technique, run func()) (work int64) {
	outer, began := w.node.Own, w.Clock()
	own := &plugin.Record{}
	if technique.Part() != 0 {
		own = w.effort.Of(technique.Part())
	}
	w.node.Own = own
	run()
	work = w.Clock() - began
	w.node.Own, own.Calls, own.Work = outer, own.Calls+1, own.Work+work
	return work
}

// takeTurn runs the worker for one round.
func (w *worker) takeTurn() {
	if w.Relaxation == nil {
		w.prepare()
	} else {
		w.readBulletin()
	}
	if w.resume == nil {
		w.resume, w.stop = iter.Pull(func(yield func(struct{}) bool) {
			w.pause = func() bool { return yield(struct{}{}) }
			w.run()
		})
	}
	w.resume()
}

func (w *worker) end() {
	if w.stop != nil {
		w.stop()
	}
}

func (w *worker) readBulletin() {
	for k, f := range w.search.bulletin {
		if k != w.number {
			w.inbox = append(w.inbox, f.clauses...)
			w.node.Costs.Merge(f.observations)
			w.cutter.pool.add(f.cuts)
		}
	}
}

// run is the worker's life.
func (w *worker) run() {
	for w.GoesOn() {
		switch {
		case w.news.finished || w.current == nil && w.errand == nil && len(w.open) == 0:
			w.rest()
		case w.seenGlobal < w.search.global.Changes() && !w.Leave():
		case w.errand != nil && w.current == nil:
			w.runErrand()
		default:
			w.plunge()
		}
	}
}

// rest gives up what is left of the round.
func (w *worker) rest() { w.halted = w.halted || !w.pause() }

// GoesOn pauses if the round's work is done, and reports whether the search goes on.
func (w *worker) GoesOn() bool {
	if !w.halted && w.Clock() >= w.deadline {
		w.rest()
	}
	return !w.halted
}

// Leave goes back to level 0, and takes in what the search has found. It reports whether a wanted
// point may be left.
func (w *worker) Leave() bool {
	global, finished := w.search.global, &w.news.finished
	w.Domain.Backtrack(0)
	w.path = w.path[:0]
	for ; w.seenGlobal < global.Changes() && !*finished; w.seenGlobal++ {
		*finished = !w.Domain.Assume(global.Change(w.seenGlobal))
	}
	w.Domain.SetCutoff(w.Ceiling)
	*finished = *finished || !w.Domain.Propagate()
	return !*finished
}

func (w *worker) Finish() { w.news.finished = true }
