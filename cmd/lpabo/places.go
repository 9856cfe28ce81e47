package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/lpabo/lpabo/lp"
)

// findPlaces returns the columns and rows that have the given names. A name that none has
// may be a pattern, in which * stands for any text.
func findPlaces(m *lp.Model, flag string, names []string) (places []lp.Place, _ error) {
	size := m.Size()
	all, byName := make([]string, 0, size.Columns+size.Rows), map[string][]lp.Place{}
	add := func(name string, at lp.Place) {
		if byName[name] == nil {
			all = append(all, name)
		}
		byName[name] = append(byName[name], at)
	}
	for j := range size.Columns {
		add(m.ColName(j), lp.Place{Index: j})
	}
	for i := range size.Rows {
		add(m.RowName(i), lp.Place{Row: true, Index: i})
	}
	for _, name := range names {
		found := byName[name]
		pattern, err := regexp.Compile("^" + strings.ReplaceAll(regexp.QuoteMeta(name), `\*`, ".*") + "$")
		if found == nil && err == nil {
			for _, other := range all {
				if pattern.MatchString(other) {
					found = append(found, byName[other]...)
				}
			}
		}
		if found == nil {
			const mostCompared = 10_000 // names, which take a moment
			return nil, fmt.Errorf("%s: no row or column is named %q%s", flag, name,
				suggest(name, "", all[:min(len(all), mostCompared)]))
		}
		places = append(places, found...)
	}
	return places, nil
}
