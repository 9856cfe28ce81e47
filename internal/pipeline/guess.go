package pipeline

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// startFromGuess completes the user's first solution by a short search, or says what is wrong with it.
// It keeps the guess's choices, and finds the best continuous values for them.
func startFromGuess(j searchJob) (start branch.Point, notes []string) {
	j.observer, j.ranking = nil, nil // the search that completes a guess is not the model's
	const mostNodes = 1000
	if j.Guess == nil {
		return start, nil
	}
	m, err := withChoices(j.model, j.Guess)
	if err == nil {
		p := j.form.Copy()
		for k, unit := range j.form.Unit {
			p.Lower[k], p.Upper[k] = max(p.Lower[k], m.ColLower[k]/unit), min(p.Upper[k], m.ColUpper[k]/unit)
		}
		options := j.forBranch(start)
		options.NodeLimit, options.Progress, options.Cutoff = mostNodes, nil, nil
		found := j.branch(p, options)
		switch {
		case found.Incumbent.X != nil, errors.Is(found.Stop, branch.ErrUnbounded), j.ctx.Err() != nil:
			return found.Incumbent, nil
		case found.Stop != nil:
			err = fmt.Errorf("%d nodes did not complete it", mostNodes)
		default:
			err = whyNoPoint(j, m)
		}
	}
	return start, []string{"the first solution was not used: " + err.Error()}
}

// withChoices returns the relaxation with the bounds that a guess's choices make.
func withChoices(m *lp.Model, guess []float64) (*lp.Model, error) {
	guess = slices.Clone(guess)
	for j, v := range guess {
		if discrete.IsInteger(m, j) && !mip.IsFractional(v) { // as other solvers write a whole number
			guess[j] = math.Round(v)
		}
		within := arith.Clamp(v, m.ColLower[j], m.ColUpper[j])
		if math.Abs(within-v) > mip.Integrality*(1+math.Abs(v)) {
			return nil, fmt.Errorf("%s has the value %v, outside its bounds [%v, %v]",
				m.Describe(lp.Place{Index: j}), v, m.ColLower[j], m.ColUpper[j])
		}
	}
	if err := discrete.Check(m, guess); err != nil {
		return nil, err
	}
	fixed := discrete.Fixed(m, guess)
	for j, v := range guess {
		if math.IsNaN(v) {
			fixed.ColLower[j], fixed.ColUpper[j] = m.ColLower[j], m.ColUpper[j]
		}
	}
	return fixed, nil
}

// whyNoPoint names the rows that a guess's choices cannot satisfy.
func whyNoPoint(j searchJob, m *lp.Model) error {
	const mostNamed = 5
	var rows []string
	m.Q = nil
	for _, member := range Solve(j.ctx, m, j.forLP()).Conflict {
		if member.Row {
			rows = append(rows, m.Describe(member.Place))
		}
	}
	if len(rows) > mostNamed {
		rows = append(rows[:mostNamed], fmt.Sprint(len(rows)-mostNamed, " more"))
	}
	if rows == nil {
		return errors.New("no integer point has its values")
	}
	return errors.New("with its integers, nothing satisfies " + strings.Join(rows, " and "))
}
