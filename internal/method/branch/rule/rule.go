// Package rule has the branching rules, each a [plugin.Brancher] in a file of its own.
package rule

import (
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/part"
)

var all = [...]struct {
	part part.Set
	make func() brancher
}{
	{part.Declare("strong-branching", "trial solves that start the pseudocosts"), newStrong},
	{0, newPseudocost}, // which nothing can stand in for
	{part.Declare("orbital-branching", "branching on symmetric columns together"), newOrbital},
}

// brancher is [plugin.Brancher.Branch], with the state of one worker.
type brancher func(*plugin.Node, *plugin.Branching) plugin.Verdict

type rule struct {
	part   part.Set
	branch brancher
}

func (r rule) Part() part.Set { return r.part }

func (r rule) Branch(n *plugin.Node, b *plugin.Branching) plugin.Verdict { return r.branch(n, b) }

// Branchers returns the rules for one worker.
func Branchers() (rules []plugin.Brancher) {
	for _, r := range all {
		rules = append(rules, rule{r.part, r.make()})
	}
	return rules
}
