package branch

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/cuts"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// family is a separator with its record. One that finds nothing rests for twice as many rounds each time.
type family struct {
	part       part.Set
	separate   cuts.Separator
	late       bool // it runs only beside the tree, since it slows a small tree more than it shortens it
	rest, next int
}

// newFamilies returns two lists that can run side by side.
func newFamilies() [2][]family {
	return [...][]family{{
		{part: part.ImpliedBoundCuts, separate: cuts.ImpliedBounds},
		{part: part.GomoryCuts, separate: cuts.Gomory},
		{part: part.CliqueCuts, separate: cuts.Cliques},
	}, {
		{part: part.AggregationCuts, separate: cuts.Aggregation},
		{part: part.ZeroHalfCuts, separate: cuts.ZeroHalf, late: true},
		{part: part.PathCuts, separate: cuts.Paths},
	}}
}

// cutter is the state of the root's rounds of cuts.
type cutter struct {
	*search
	lead      *worker
	structure *cuts.Structure
	pool      cuts.Pool
	families  [2][]family
	spaces    [2]cuts.Workspace
	round     int
	lastWork  int64 // of a round
	barren    int   // the rounds in a row that have found no cut

	// The round and the bound of the LP that the tree has, and the work of the rounds beside the tree.
	published int
	treeRoot  float64
	laterWork int64
}

func (s *search) newCutter(lead *worker) *cutter {
	structure := cuts.NewStructure(s.problem, s.implications)
	return &cutter{search: s, lead: lead, structure: structure, families: newFamilies(), lastWork: lead.lp.Work()}
}

// cut adds rounds of cuts while they raise the bound. Meanwhile the other worker looks for a first point.
func (c *cutter) cut() ending {
	w := c.lead
	if c.searches == 0 {
		c.firstBound = w.lp.Bound
	}
	mostRounds, patience := c.effort()
	first := min(w.lp.Bound, c.firstBound)
	for stalled := 0; c.round < mostRounds && stalled < patience && len(w.fractional) > 0 && c.barren == 0; {
		before := w.lp.Bound
		if end := c.cutRound(c.workers[len(c.workers)-1]); end != goingOn || c.root.x == nil {
			return end
		}
		stalled++
		if w.lp.Bound-before > c.worthwhileGain(first) {
			stalled = 0
		}
	}
	// The slack cuts go. So do all, if they have gained too little to pay for their share in each node's LP.
	const leastShare = 0.1 // of the gap
	if w.lp.Bound-first <= leastShare*min(w.ceiling-first, usualGap*math.Abs(first)) {
		return c.keepCuts(-1)
	}
	return c.keepCuts(0)
}

// usualGap is the share of the objective that stands in for the gap while there is no good point.
const usualGap = 0.1

// keepCuts keeps the cuts that have not been slack for longer than some rounds.
func (c *cutter) keepCuts(longestIdle int) ending {
	c.replaceCuts(longestIdle, nil)
	return c.afterRootLP(c.lead, c.lead.solveLP(allPivots))
}

// cutRound separates cuts once, adds them to the LP and solves it again.
func (c *cutter) cutRound(beside *worker) ending {
	began := c.lead.clock()
	outcome, added := c.cutBeside(beside)
	c.round, c.lastWork = c.round+1, c.lead.clock()-began
	c.barren++
	if added {
		c.barren = 0
	}
	return c.afterRootLP(c.lead, outcome)
}

// effort returns the most rounds, and the most in a row that may gain nothing worthwhile.
func (c *cutter) effort() (rounds, patience int) {
	switch {
	case c.isBrief():
		return 3, 3
	case c.searches > 0: // it has the earlier search's cuts
		return 60, 2
	}
	return 60, 3
}

// worthwhileGain is a share of what all rounds have gained, or of the gap if that is small by now.
func (c *cutter) worthwhileGain(first float64) float64 {
	const ofGained, ofGap, least = 0.01, 0.02, 0.002
	bound := c.lead.lp.Bound
	gap := c.lead.ceiling - bound
	return c.tolerance.noise(first) + max(min(ofGained*(bound-first), ofGap*gap), least*min(gap, math.Abs(first)))
}

// cutBeside separates and solves. If another worker has anything to do, it gets about as much work meanwhile.
func (c *cutter) cutBeside(helper *worker) (outcome simplex.Outcome, added bool) {
	if helper == c.lead || helper.waiting {
		return c.cutOnce(c.team.Run)
	}
	c.lead.deadline, helper.deadline = math.MaxInt64, helper.clock()+c.lastWork
	c.team.Run(2, func(task, _ int) {
		if task == 1 {
			helper.turn()
			return
		}
		outcome, added = c.cutOnce(func(tasks int, body func(task, worker int)) {
			for k := range tasks {
				body(k, 0)
			}
		})
	})
	c.lead.deadline = 0
	return outcome, added
}

func (c *cutter) cutOnce(run func(tasks int, body func(task, worker int))) (_ simplex.Outcome, added bool) {
	const longestIdle = 2
	w, p, size := c.lead, c.withCuts(), c.problem.Size()
	at := cuts.NewPoint(c.structure, p, w.lp, w.x)
	// A family may take about what an LP of these rounds does, but only so many passes over the problem.
	const floor, passes, fewEntries = 1e6, 200, 1000
	budget := min(floor+w.lp.Work()/int64(c.round+3), passes*int64(size.Nonzeros+size.Rows+fewEntries))
	run(len(c.families), func(k, _ int) {
		for n := range c.families[k] {
			c.separate(&c.families[k][n], &c.spaces[k], at, budget)
		}
	})
	for k := range c.spaces {
		space := &c.spaces[k]
		c.auditRows(space.Found, "a cut")
		c.pool.Add(space.Found...)
		w.otherWork, space.Found, space.Work = w.otherWork+space.Work, space.Found[:0], 0
	}
	const fewCuts = 50 // beyond which a round may grow the LP by half
	chosen := c.pool.Choose(p, w.x, fewCuts+size.Rows/2, fewEntries+size.Nonzeros/2)
	if w.otherWork, c.pool.Work = w.otherWork+c.pool.Work, 0; len(chosen) == 0 {
		return simplex.Optimal, false
	}
	c.replaceCuts(longestIdle, chosen)
	return w.solveLP(allPivots), true
}

func (c *cutter) separate(f *family, space *cuts.Workspace, at *cuts.Point, budget int64) {
	if !c.uses(f.part) || f.late && c.root.problem == nil || c.round < f.next && c.barren == 0 {
		return
	}
	before := len(space.Found)
	space.Separate(f.separate, at, c.round, budget)
	if f.rest = 2*f.rest + 1; len(space.Found) > before {
		f.rest = 0
	}
	f.next = c.round + 1 + f.rest
}

// replaceCuts adds cuts to the LP, and returns to the pool the cuts that have been slack for too long.
func (c *cutter) replaceCuts(longestIdle int, added []mip.Row) {
	w, r := c.lead, &c.root
	first := int32(len(c.problem.Cost) + len(c.problem.Rows))
	from := make([]int32, first, int(first)+len(r.cuts)+len(added))
	for k := range from {
		from[k] = int32(k)
	}
	kept := 0
	for k, cut := range r.cuts {
		idle := 0
		if w.lp.IsBasic(first + int32(k)) {
			idle = r.idle[k] + 1
		}
		if idle > longestIdle {
			c.pool.Add(cut)
			continue
		}
		r.cuts[kept], r.idle[kept], from = cut, idle, append(from, first+int32(k))
		kept++
	}
	r.cuts, r.idle = append(r.cuts[:kept], added...), append(r.idle[:kept], make([]int, len(added))...)
	m := c.withCuts().Relaxed()
	w.model.A, w.model.RowLower, w.model.RowUpper = m.A, m.RowLower, m.RowUpper
	w.lp.Reshape(append(from, slices.Repeat([]int32{arith.New}, len(added))...))
	w.otherWork += int64(20 * m.Size().Nonzeros)
}
