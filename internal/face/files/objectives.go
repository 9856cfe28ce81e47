package files

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/lp"
)

// chooseObjectives takes names such as "profit" and "min:overtime", in the order of their priority. Each is an
// objective or a free row of the file, or else the activity of any row.
func chooseObjectives(m *lp.Model, wanted []string) (*lp.Model, error) {
	all := goal.All(m)
	var chosen []goal.Goal
	var known []string
	for _, g := range all {
		known = append(known, g.Name)
	}
	for _, text := range wanted {
		word, name, _ := strings.Cut(text, ":")
		sense, hasSense := map[string]lp.Sense{
			"min": lp.Minimize, "minimize": lp.Minimize, "max": lp.Maximize, "maximize": lp.Maximize,
		}[strings.ToLower(word)]
		if !hasSense {
			name = text
		}
		var g goal.Goal
		if k := slices.Index(known, name); k >= 0 {
			g = all[k]
		} else if i, found := m.RowIndex(name); found {
			g = goal.OfRow(m, i)
		} else {
			return nil, fmt.Errorf("--objective: %w", unknownName(name, "", allNames(m, true, false, known)))
		}
		if hasSense {
			g.Sense = sense
		}
		chosen = append(chosen, g)
	}
	if m.IsQuadratic() {
		return nil, fmt.Errorf("--objective: %s is quadratic, and only linear objectives can be chosen", known[0])
	}
	return goal.With(m, chosen), nil
}

// setSense turns every objective round, if the first has another sense.
func setSense(m *lp.Model, sense lp.Sense) {
	for k := 0; k < len(m.Then) && m.Sense != sense; k++ {
		m.Then[k].Sense = 1 - m.Then[k].Sense
	}
	m.Sense = sense
}
