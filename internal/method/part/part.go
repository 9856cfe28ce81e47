// Package part names the parts of the solver that can be switched off, to test or to measure the others.
// No part changes what a status promises.
package part

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/text/names"
)

// Set is a set of parts.
type Set uint64

// Has reports whether the set has any of the given parts.
func (s Set) Has(parts Set) bool { return s&parts != 0 }

// Part describes the part whose bit has the same place in a [Set] as the description has in [All].
type Part struct{ Name, What string }

// All lists the parts.
var All []Part

func declare(name, what string) Set {
	All = append(All, Part{name, what})
	return 1 << (len(All) - 1)
}

// OfRule has the part of each presolve rule.
var OfRule = func() (parts [record.Rules]Set) {
	for rule := range record.Rules {
		parts[rule] = declare(strings.ReplaceAll(rule.String(), " ", "-"), "a presolve rule")
	}
	return parts
}()

// The other parts.
var (
	Folding      = declare("folding", "presolve's merging of symmetric rows and columns")
	Correctors   = declare("correctors", "the barrier's centrality correctors")
	SteepestEdge = declare("steepest-edge", "the dual simplex method's pricing; Dantzig's rule takes its place")
	Devex        = declare("devex", "the primal simplex method's pricing; Dantzig's rule takes its place")

	IntegerPresolve = declare("integer-presolve", "all presolve of the search for integers")
	DualReductions  = declare("dual-reductions", "that presolve's rules which reason from the costs")
	Probing         = declare("probing", "that presolve's trial of both values of each binary column")
	CliqueMerging   = declare("clique-merging", "that presolve's joining of rows that allow one choice at most")

	GomoryCuts       = declare("gomory-cuts", "Gomory's mixed-integer cuts")
	AggregationCuts  = declare("mir-cuts", "mixed-integer rounding and cover cuts, from rows and their sums")
	PathCuts         = declare("path-cuts", "cuts along paths of flow rows")
	CliqueCuts       = declare("clique-cuts", "cuts from binary columns that exclude each other")
	ZeroHalfCuts     = declare("zero-half-cuts", "cuts from halved sums of rows")
	ImpliedBoundCuts = declare("implied-bound-cuts", "cuts from the bounds that a binary column implies")
	Recutting        = declare("recutting", "further rounds of cuts at the root, while the tree grows")

	Rounding         = declare("rounding", "the heuristic that rounds a node's optimum")
	LocalSearch      = declare("local-search", "the heuristic that moves one column at a time")
	LengthDiving     = declare("length-diving", "the dive by cost for each row that a column is in")
	LockDiving       = declare("lock-diving", "the dive by the rows that resist each rounding")
	PseudocostDiving = declare("pseudocost-diving", "the dive by pseudocosts")
	GuidedDiving     = declare("guided-diving", "the dive toward the incumbent")
	RENS             = declare("rens", "the sub-MIP of all roundings of the LP's optimum")
	RINS             = declare("rins", "the sub-MIP in which the incumbent agrees with the LP's optimum")

	StrongBranching = declare("strong-branching", "trial solves that start the pseudocosts")
	Conflicts       = declare("conflicts", "learning from infeasible nodes")
	Restarts        = declare("restarts", "presolving again once many columns are fixed")
	Symmetry        = declare("orbital-branching", "branching on symmetric columns together")
	PlainStart      = declare("plain-start", "brief plain branch and bound on a very small model")

	Heuristics = Rounding | LocalSearch | LengthDiving | LockDiving | PseudocostDiving | GuidedDiving | RENS | RINS
	// Extras are all that the search adds to plain branch and bound.
	Extras = PlainStart<<1 - IntegerPresolve
)

// Named returns the set of the parts that have the given names. A space or an underscore may stand for a dash.
func Named(wanted []string) (set Set, _ error) {
	for _, name := range wanted {
		spelt := strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(name))
		k := slices.IndexFunc(All, func(p Part) bool { return p.Name == spelt })
		if k < 0 {
			var near []string
			for _, p := range All {
				const mostEdits = 2
				isSlip := names.Nearest(spelt, slices.Values([]string{p.Name}), mostEdits) != ""
				if isSlip || strings.Contains(p.Name, spelt) {
					near = append(near, p.Name)
				}
			}
			if near == nil {
				return 0, fmt.Errorf("%q is no part; \"lpabo solve --without=help\" lists them", name)
			}
			return 0, fmt.Errorf("%q is no part; did you mean %s?", name, strings.Join(near, " or "))
		}
		set |= 1 << k
	}
	return set, nil
}
