package benchmarks

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/lp"
)

// trial is all runs of one setting on one model. The counts are those of the model in its own order.
type trial struct {
	Name       string        `json:"name"`
	Version    string        `json:"version,omitempty"`
	Status     lp.Status     `json:"status"`
	Objective  report.Number `json:"objective"`
	Iterations int           `json:"iterations"`
	Pivots     int           `json:"pivots"`
	Nodes      int           `json:"nodes,omitempty"`
	Relaxed    bool          `json:"relaxed,omitempty"`
	Solving    float64       `json:"solving_seconds"`
	// Walls has a list for each order of the model, its own first, with the seconds of each repeat.
	Walls [][]float64 `json:"wall_seconds"`
	terms
	Solved bool `json:"solved"`
}

// inconsistent is the status of a setting that has proved different things in different runs.
const inconsistent lp.Status = "inconsistent"

func isProof(status lp.Status) bool {
	return status == lp.Optimal || status == lp.Infeasible || status == lp.Unbounded
}

// add takes a run. The first that has no proof, or another one, gives the trial its status.
func (t *trial) add(order int, r report.Report, wall float64) {
	if order == len(t.Walls) {
		t.Walls = append(t.Walls, nil)
	}
	if order == 0 && t.Walls[0] == nil {
		t.Status, t.Objective, t.Iterations, t.Pivots = r.Status, r.Objective, r.Iterations, r.Pivots
		t.Solving, t.Relaxed = math.Inf(1), r.Relaxed
		if r.Search != nil {
			t.Nodes = r.Nodes
		}
	}
	if t.Walls[order] = append(t.Walls[order], wall); order == 0 {
		t.Solving = min(t.Solving, r.Seconds.Total-r.Seconds.Read)
	}
	first := optimum{statuses: []string{string(t.Status)}, objective: float64(t.Objective)}
	first.tolerance = 2 * max(t.Agreement, leastAgreement(r.Search != nil)) // since each may be off
	if agrees, _ := first.accepts(r.Status, r.Objective); isProof(t.Status) && !agrees {
		if t.Status = r.Status; isProof(r.Status) {
			t.Status = inconsistent
		}
	}
}

// fastest returns the best time in each order.
func (t *trial) fastest() (times []float64) {
	for _, walls := range t.Walls {
		if len(walls) > 0 {
			times = append(times, slices.Min(walls))
		}
	}
	return times
}

// wall returns their geometric mean, or NaN if the model was not solved.
func (t *trial) wall() float64 {
	if t == nil || !t.Solved || t.fastest() == nil {
		return math.NaN()
	}
	return stat.GeometricMean(t.fastest(), nil)
}

// spread returns the slowest of some times over the fastest, or NaN if there is only one.
func spread(times []float64) float64 {
	if len(times) < 2 {
		return math.NaN()
	}
	return slices.Max(times) / slices.Min(times)
}

func (r *row) trial(name string) *trial {
	if at := slices.IndexFunc(r.Trials, func(t trial) bool { return t.Name == name }); at >= 0 {
		return &r.Trials[at]
	}
	return nil
}

// settingNames lists the names of the rows' trials.
func settingNames(rows []row) (all []string) {
	for _, r := range rows {
		for _, t := range r.Trials {
			if !slices.Contains(all, t.Name) {
				all = append(all, t.Name)
			}
		}
	}
	return all
}

// compares reports whether a batch has more than one setting.
func compares(rows []row) bool { return len(settingNames(rows)) > 1 }

func (r *row) allSolved() bool {
	return r.Solved && !slices.ContainsFunc(r.Trials, func(t trial) bool { return !t.Solved })
}
