package report

import (
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Point is one of the best integer points, with a value for each column.
type Point struct {
	Objective Number   `json:"objective"`
	Values    []Number `json:"values"`
}

func newPoints(from []api.Point) (points []Point) {
	for _, p := range from {
		values := make([]Number, len(p.Value))
		for j := range values {
			values[j] = Number(p.Value[j])
		}
		points = append(points, Point{Number(p.Objective), values})
	}
	return points
}

// shownSolutions is a line of the summary.
func (r Report) shownSolutions() string {
	if r.Solutions == nil {
		return ""
	}
	listed := count(len(r.Solutions), "point") + ", the last with the objective " +
		r.Solutions[len(r.Solutions)-1].Objective.Rounded(objectiveDigits)
	if r.Status != lp.Optimal {
		return listed + "; there may be better ones"
	}
	return listed + "; no other is better"
}

// shownPoints is the most points that fit side by side on a screen.
const shownPoints = 8

// SolutionsTable has the first points side by side, with the columns in which they differ.
func (s *Solution) SolutionsTable() string {
	if len(s.Solutions) < 2 {
		return ""
	}
	points := s.Solutions[:min(shownPoints, len(s.Solutions))]
	t := Table{{"Column"}, {"(objective)"}}
	for k, p := range points {
		t[0], t[1] = append(t[0], fmt.Sprint("Point ", k+1)), append(t[1], p.Objective.Rounded(objectiveDigits))
	}
	for j, c := range s.Columns {
		var cells []string
		for _, p := range points {
			cells = append(cells, p.Values[j].Rounded(vertexDigits))
		}
		if len(slices.Compact(slices.Clone(cells))) > 1 || len(s.Columns) <= shownInFull {
			t = append(t, append([]string{names.Printable(c.Name)}, cells...))
		}
	}
	text := t.String()
	if len(s.Columns) > shownInFull {
		text = "The points differ in these columns:\n" + text
	}
	if len(points) < len(s.Solutions) {
		text += fmt.Sprintf("A solution file in JSON has the other %d.\n", len(s.Solutions)-len(points))
	}
	return text
}
