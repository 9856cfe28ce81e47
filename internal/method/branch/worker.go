package branch

import (
	"errors"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// worker has all that it takes to solve nodes.
type worker struct {
	*search
	edition int // of the root's LP
	model   *lp.Model
	lp      *simplex.Relaxation
	domain  *domain.Domain
	costs   *pseudocosts
	random  *rand.Rand

	x               []float64 // the last optimum that was read
	fractional      []int32
	trial           []float64
	incumbent       Point
	ceiling, cutoff float64 // for that

	// pause hands over to the search, and reports whether to go on.
	pause             func() bool
	turn, stop        func() // of its coroutine, if it has one yet
	halted            bool
	otherWork, booked int64 // that of neither the LP nor the domain; and all that the search knows of
	deadline          int64

	plunging
	heuristicState
	news
}

// news is what a worker has for the others, and has yet to take from them.
type news struct {
	nodes, pivots int64 // the pivots that are booked
	learnt, inbox [][]mip.Literal
	seenGlobal    int
	// finished tells that no wanted point is left anywhere.
	finished bool
	// doubted is the least bound of a node that could not be solved.
	doubted float64
	// leastPruned is the least bound of a node that was pruned below the ceiling.
	leastPruned float64
	// refused tells that the model has disagreed with a leaf: see [errRefused].
	refused bool
}

const none = -1

var errHalted = errors.New("the search has ended")

func (s *search) newWorker(p *mip.Problem) *worker {
	w := &worker{
		search: s, domain: s.global.Copy(), costs: s.costs.copy(), x: make([]float64, len(p.Cost)),
		random: rand.New(rand.NewPCG(uint64(len(s.workers)), uint64(s.searches))),
	}
	w.seenGlobal, w.doubted, w.leastPruned = s.global.Changes(), math.Inf(1), math.Inf(1)
	w.inferences.sides = make([]mean, 2*len(p.Cost))
	w.heuristics, w.fixingShare = newHeuristics(), firstShare
	w.useLP(p)
	w.take(s.Incumbent)
	return w
}

// useLP gives the worker that of a problem with the same columns.
func (w *worker) useLP(p *mip.Problem) {
	if w.lp != nil {
		w.otherWork, w.pivots = w.otherWork+w.lp.Work(), w.pivots-w.lp.Pivots()
	}
	w.model = p.Relaxed()
	w.lp = simplex.NewRelaxation(w.ctx, w.model, w.Without, func() error {
		if !w.goesOn() {
			return errHalted
		}
		return nil
	})
	w.lp.Leeway = w.leeway
	for _, j := range w.bounded {
		w.lp.SetBounds(j, w.domain.Lower(j), w.domain.Upper(j))
	}
}

func (w *worker) clock() int64 { return w.lp.Work() + w.domain.Work + w.otherWork }

// goesOn pauses if the round's work is done, and reports whether the search goes on.
func (w *worker) goesOn() bool {
	if !w.halted && w.clock() >= w.deadline {
		w.halted = !w.pause()
	}
	return !w.halted
}

// take makes a point the best one that the worker knows.
func (w *worker) take(p Point) {
	w.incumbent, w.ceiling, w.cutoff = p, w.ceilingFor(p.Objective), w.cutoffFor(p.Objective)
}

// offer has a point checked, whose integer columns are nearly whole. A refusal costs only its work.
func (w *worker) offer(x []float64) { _, _ = w.check(x, true) }

// check calls [Options.Check], and takes its point if that is better.
func (w *worker) check(x []float64, guessWillDo bool) (Point, error) {
	w.trial = append(w.trial[:0], x...)
	for _, j := range w.integers {
		w.trial[j] = math.RoundToEven(x[j])
	}
	restored := w.restore(w.trial)
	p, err := w.Check(restored, guessWillDo)
	if w.otherWork += int64(50 * len(restored)); err == nil && p.beats(w.incumbent) {
		w.take(p)
		w.foundOwn = true
	}
	return p, err
}

// absorb goes back to level 0, and takes in what the search has found. It reports whether a wanted
// point may be left.
func (w *worker) absorb() bool {
	w.domain.Backtrack(0)
	w.path = w.path[:0]
	for ; w.seenGlobal < w.global.Changes() && !w.finished; w.seenGlobal++ {
		w.finished = !w.domain.Assume(w.global.Change(w.seenGlobal))
	}
	w.domain.SetCutoff(w.ceiling)
	w.finished = w.finished || !w.domain.Propagate()
	return !w.finished
}

// syncLP gives the LP the domain's bounds, and reports whether they exclude the last optimum.
func (w *worker) syncLP() (excluded bool) {
	for _, j := range w.domain.TakeTouched() {
		lower, upper := w.domain.Lower(j), w.domain.Upper(j)
		if w.inLP[j] && (lower != w.model.ColLower[j] || upper != w.model.ColUpper[j]) {
			w.lp.SetBounds(j, lower, max(lower, upper))
			excluded = excluded || w.x[j] < lower-mip.Integrality || w.x[j] > upper+mip.Integrality
		}
	}
	return excluded
}

func (w *worker) solveLP(pivots int) simplex.Outcome {
	w.syncLP()
	return w.lp.Solve(w.lpCutoff(), pivots)
}

// readValues takes the LP's optimum.
func (w *worker) readValues() {
	for j := range w.x {
		w.x[j] = arith.Clamp(w.lp.Value(int32(j)), w.model.ColLower[j], w.model.ColUpper[j])
	}
	w.fractional = w.fractional[:0]
	for _, j := range w.integers {
		if mip.IsFractional(w.x[j]) {
			w.fractional = append(w.fractional, j)
		}
	}
	w.otherWork += int64(4 * len(w.x))
}

// violatedSwitch returns the binary column of the switch that the optimum violates most, or none.
func (w *worker) violatedSwitch() int32 {
	found, most := int32(none), 0.0
	for _, s := range w.problem.Indicators {
		j, by := s.Off.Column(), math.Abs(w.x[s.Column])
		if by > most && s.Off.Truth(w.x) > 0.5 && !w.domain.IsFixed(j) {
			found, most = j, by
		}
	}
	return found
}

// learn keeps a clause, and passes it on.
func (w *worker) learn(clause []mip.Literal) {
	if len(clause) > 1 {
		w.domain.Add(clause)
	}
	if len(clause) > 0 {
		w.learnt = append(w.learnt, append([]mip.Literal(nil), clause...))
	}
}

// decide opens a level, and learns from a failure.
func (w *worker) decide(l mip.Literal) bool {
	before := w.domain.Changes()
	feasible := w.domain.Decide(l)
	if changes := w.domain.Changes() - before; changes > 0 {
		w.inferences.add(l.Side, float64(changes))
	}
	return feasible || w.learnFromDomain()
}

// propagate learns from a failure too.
func (w *worker) propagate() bool { return w.domain.Propagate() || w.learnFromDomain() }

// learnFromDomain always returns false.
func (w *worker) learnFromDomain() bool {
	if w.uses(part.Conflicts) {
		w.learn(w.domain.Learn())
	}
	return false
}

// isPruned reports whether an LP has left no wanted point, and learns from its proof.
func (w *worker) isPruned(outcome simplex.Outcome) bool {
	excess := w.lp.Bound
	if outcome == simplex.CutOff {
		excess -= w.ceiling
	} else if outcome != simplex.Infeasible {
		return false
	}
	if w.uses(part.Conflicts) {
		w.learn(w.domain.LearnFromProof(w.lp.Price, excess, w.bounded))
	}
	return true
}

// fixings yields the bounds beyond which an integer column's reduced cost alone would pass the ceiling.
// bounds are the bounds that the proof has used.
func (s *search) fixings(proof simplex.Proof, bounds []float64, ceiling float64) iter.Seq[mip.Literal] {
	return func(yield func(mip.Literal) bool) {
		room := (ceiling - proof.Bound) * (1 + 2*simplex.PriceError)
		for _, j := range s.integers {
			side, price := mip.SideOf(j, proof.Price[j]), math.Abs(proof.Price[j])
			if !(price*(-bounds[side.Opposite()]-bounds[side]) > room) {
				continue
			}
			most := bounds[side] + math.Floor(room/price+mip.Integrality)
			if most < min(mip.Huge, -bounds[side.Opposite()]) &&
				!yield(mip.Literal{Side: side.Opposite(), Value: -most}) {
				return
			}
		}
	}
}
