package plugin

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/reduce"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Pseudocosts are what the objective has gained, on average, for each unit by which a branch has raised
// a side (Bénichou and others, Experiments in mixed-integer linear programming).
type Pseudocosts struct {
	SideMeans
	// Recent has the observations that the other workers have yet to see.
	Recent []Observation
}

// Observation is the gain of one branch, for each unit.
type Observation struct {
	side mip.Side
	gain float64
}

type mean struct{ value, count float64 }

func (m *mean) add(v float64) {
	m.count++
	m.value += (v - m.value) / m.count
}

// SideMeans has a mean for each side.
type SideMeans struct {
	sides []mean
	all   mean
}

func (m *SideMeans) add(s mip.Side, v float64) {
	m.sides[s].add(v)
	m.all.add(v)
}

// Of returns a side's mean, or the mean of all if the side has no observation.
func (m *SideMeans) Of(s mip.Side) float64 {
	if m.sides[s].count == 0 {
		return m.all.value
	}
	return m.sides[s].value
}

// Typical returns the mean of all sides.
func (m *SideMeans) Typical() float64 { return m.all.value }

// Pick returns the pseudocosts of some columns, each worth one observation. p may be nil.
func (p *Pseudocosts) Pick(columns []reduce.Source) *Pseudocosts {
	picked := &Pseudocosts{SideMeans: SideMeans{sides: make([]mean, 2*len(columns))}}
	if p == nil {
		return picked
	}
	for s := range picked.sides {
		m := p.sides[int(2*columns[s/2].Column)+s%2]
		picked.sides[s] = mean{m.value, min(1, m.count)}
	}
	picked.all = mean{p.all.value, min(1, p.all.count)}
	return picked
}

// Copy returns the same pseudocosts, with no recent observation.
func (p *Pseudocosts) Copy() *Pseudocosts {
	return &Pseudocosts{SideMeans: SideMeans{slices.Clone(p.sides), p.all}}
}

// Observe takes the gain for each unit of a branch.
func (p *Pseudocosts) Observe(s mip.Side, gain float64) {
	p.Recent = append(p.Recent, Observation{s, max(0, gain)})
	p.Merge(p.Recent[len(p.Recent)-1:])
}

// Merge takes another worker's observations.
func (p *Pseudocosts) Merge(observations []Observation) {
	for _, o := range observations {
		p.add(o.side, o.gain)
	}
}

// Gains returns the gains in the bound that are expected from rounding a column's value down, and up.
func (p *Pseudocosts) Gains(j int32, x float64) (down, up float64) {
	fraction := x - math.Floor(x)
	return fraction * p.Of(mip.UpperOf(j)), (1 - fraction) * p.Of(mip.LowerOf(j))
}

// Observations returns the fewer of a column's two counts.
func (p *Pseudocosts) Observations(j int32) float64 {
	return min(p.sides[2*j].count, p.sides[2*j+1].count)
}
