package option

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// findPlaces returns the columns and rows that have the wanted names. A name that none has
// may be a pattern, in which * stands for any text.
func findPlaces(m *lp.Model, wanted []string) (places []lp.Place, _ error) {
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
	for _, name := range wanted {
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
			const mostEdits = 2         // as for a slip of two letters
			const mostCompared = 10_000 // names, which take a moment
			return nil, fmt.Errorf("no row or column is named %q%s", name,
				names.Suggestion(name, slices.Values(all[:min(len(all), mostCompared)]), min(mostEdits, len(name)/2)))
		}
		places = append(places, found...)
	}
	return places, nil
}
