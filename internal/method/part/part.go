// Package part names the parts of the solver that can be switched off, to test or to measure the others.
// No part changes what a status promises.
package part

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/text/names"
)

// Set is a set of parts.
type Set uint64

// Has reports whether the set has any of the given parts.
func (s Set) Has(parts Set) bool { return s&parts != 0 }

// Index returns the place of a single part in [All].
func (s Set) Index() int { return bits.TrailingZeros64(uint64(s)) }

// Part describes the part whose bit has the same place in a [Set] as the description has in [All].
type Part struct{ Name, What string }

// All lists the parts.
var All []Part

// Declare adds a part. A technique of the search for integers calls it from its line in a table.
func Declare(name, what string) Set {
	if len(All) == bits.OnesCount64(math.MaxUint64) {
		panic("a Set has no bit left for the part " + name)
	}
	All = append(All, Part{name, what})
	return 1 << (len(All) - 1)
}

// OfRule has the part of each presolve rule.
var OfRule = func() (parts [record.Rules]Set) {
	for rule := range record.Rules {
		parts[rule] = Declare(strings.ReplaceAll(rule.String(), " ", "-"), "a presolve rule")
	}
	return parts
}()

// The other parts.
var (
	Folding      = Declare("folding", "presolve's merging of symmetric rows and columns")
	Correctors   = Declare("correctors", "the barrier's centrality correctors")
	SteepestEdge = Declare("steepest-edge", "the dual simplex method's pricing; Dantzig's rule takes its place")
	Devex        = Declare("devex", "the primal simplex method's pricing; Dantzig's rule takes its place")

	IntegerPresolve = Declare("integer-presolve", "all presolve of the search for integers")
	DualReductions  = Declare("dual-reductions", "all in that search which drops a point for another that is as good")
	Probing         = Declare("probing", "integer presolve's trial of both values of each binary column")
	CliqueMerging   = Declare("clique-merging", "integer presolve's joining of rows that allow one choice at most")
	Lattices        = Declare("lattices", "implied integers, and integer equations by Euclid's algorithm")
	Components      = Declare("components", "solving the independent blocks of an integer model apart")

	OptionalRows = Declare("optional-rows", "leaving slack rows out of the LP, where rows far outnumber columns")
	TreeCuts     = Declare("tree-cuts", "rounds of cuts below the root")
	Recutting    = Declare("recutting", "further rounds of cuts at the root, while the tree grows")
	Conflicts    = Declare("conflicts", "learning from infeasible nodes")
	Restarts     = Declare("restarts", "presolving again once many columns are fixed")
	PlainStart   = Declare("plain-start", "brief plain branch and bound on a very small model")

	// Extras are all that the search adds to plain branch and bound. Its techniques are declared after these.
	Extras = ^(IntegerPresolve - 1)
)

// Named returns the set of the parts that have the given names. A space or an underscore may stand for a dash,
// and commas may join names.
func Named(wanted []string) (set Set, _ error) {
	for _, name := range splitAtCommas(wanted) {
		spelt := strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(strings.TrimSpace(name)))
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

func splitAtCommas(lists []string) (items []string) {
	for _, list := range lists {
		items = append(items, strings.Split(list, ",")...)
	}
	return items
}
