package benchmarks

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo/lp"
)

// rival is one peer, or whichever of several is fastest on each model.
type rival struct {
	name    string
	methods []string
}

func peerMethods(rows []row) []string {
	var all []string
	for _, r := range rows {
		for _, p := range r.Peers {
			if !slices.Contains(all, p.Method) {
				all = append(all, p.Method)
			}
		}
	}
	return all
}

func rivals(peers []string) []rival {
	var all []rival
	var barriers []string
	for _, method := range peers {
		all = append(all, rival{method, []string{method}})
		if methodNamed(method).barrier {
			barriers = append(barriers, method)
		}
	}
	if len(barriers) > 1 && len(barriers) < len(peers) {
		all = append(all, rival{"fastest barrier", barriers})
	}
	if len(peers) > 1 {
		all = append(all, rival{"fastest", peers})
	}
	return all
}

// wall returns the rival's time on a model, or NaN if it did not solve it.
func (v rival) wall(r *row) float64 {
	best := math.NaN()
	for _, p := range r.Peers {
		if p.Solved && slices.Contains(v.methods, p.Method) && !(p.Wall >= best) {
			best = p.Wall
		}
	}
	return best
}

// ratio returns how many times as long as lpabo the rival took, or NaN.
func (v rival) ratio(r *row) float64 {
	if !r.Solved {
		return math.NaN()
	}
	return v.wall(r) / r.Wall
}

// failure says why a model has no ratio.
func (v rival) failure(r *row) string {
	for _, p := range r.Peers {
		switch {
		case p.Method != v.name || p.Solved:
		case p.Status == notComparable:
			return "not comparable"
		case p.Status == lp.Limit:
			return "limit"
		case p.Objective.Finite():
			return "wrong"
		default:
			return "failed"
		}
	}
	return ""
}

func (v rival) summary(rows []row) string {
	var ratios []float64
	var wins []string
	for k := range rows {
		if ratio := v.ratio(&rows[k]); !math.IsNaN(ratio) {
			ratios = append(ratios, ratio)
			if ratio < 1 {
				wins = append(wins, rows[k].Name)
			}
		}
	}
	if ratios == nil {
		return fmt.Sprintf("Against %s: no model was solved by both.", v.name)
	}
	text := fmt.Sprintf("Against %s: it takes %.2f times as long on the %d models that both solved",
		v.name, stat.GeometricMean(ratios, nil), len(ratios))
	if wins != nil {
		text += ", and wins on " + strings.Join(wins, ", ")
	}
	return text + "."
}

// summaryAtLimit also counts the models that one side or both have not solved, at the time limit.
func (v rival) summaryAtLimit(rows []row, limit float64) string {
	var ratios []float64
	for _, r := range comparableRows(rows) {
		own, other := r.Wall, v.wall(&r)
		if !r.Solved {
			own = limit
		}
		if math.IsNaN(other) {
			other = limit
		}
		ratios = append(ratios, min(other, limit)/min(own, limit))
	}
	return fmt.Sprintf("With unsolved models at the limit, %s takes %.2f times as long on all %d.",
		v.name, stat.GeometricMean(ratios, nil), len(ratios))
}
