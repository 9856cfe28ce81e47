package pipeline

import (
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/lp"
)

// newRanking returns nil unless a list of points is wanted. They must differ in the model's own integer columns.
func newRanking(m *lp.Model, wanted int) *branch.Ranking {
	if wanted == 0 {
		return nil
	}
	var columns []int32
	for j, integer := range m.Integer {
		if integer {
			columns = append(columns, int32(j))
		}
	}
	return branch.NewRanking(wanted, columns)
}

func (j searchJob) point(p branch.Point) api.Point {
	return api.Point{Objective: j.objective(p.Objective), Value: j.values(p)}
}

// solutions returns the ranking's points. The first is the report's, whose continuous values may be other ones.
func (j searchJob) solutions(r Report) (points []api.Point) {
	if j.ranking == nil {
		return nil
	}
	points = append(points, api.Point{Objective: r.Objective, Value: slices.Clone(r.Value)})
	for _, p := range j.ranking.Points[1:] {
		points = append(points, j.point(p))
	}
	return points
}
