package branch

import "github.com/lpabo/lpabo/internal/method/branch/plugin"

// settings say how much a search spends on what.
type settings struct {
	mostWorkers int
	// probing is presolve's most work on that, for each entry of the problem.
	probing int64
	// cutRounds is the most at the root.
	cutRounds int
	// timings are those at which heuristics run.
	timings                        plugin.Timing
	restarts, treeCuts, components bool
	// passive draws no bound from a row or a reduced cost.
	passive bool
}

// The kinds of search.
var (
	full = settings{
		mostWorkers: 16, probing: 2000, cutRounds: 60, timings: ^plugin.Timing(0),
		restarts: true, treeCuts: true, components: true,
	}
	// The components of a problem are searched side by side.
	component = settings{
		mostWorkers: 1, probing: 200, cutRounds: 20, timings: ^plugin.Timing(0), restarts: true, treeCuts: true,
	}
	// A sub-MIP is there for its points, and not for its bound.
	subMIP = settings{
		mostWorkers: 1, probing: 200, cutRounds: 3, timings: plugin.InTree | plugin.EveryLP, restarts: true,
	}
	// A node of a textbook problem takes microseconds, and a round of cuts as long as a hundred nodes.
	textbook = settings{mostWorkers: 1, timings: plugin.EveryLP}
	// A trace has to show the reason for each bound.
	traced = settings{mostWorkers: 1, passive: true}
)
