package branch

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// pseudocosts is what the objective has gained, on average, for each unit by which a branch has raised
// a side (Bénichou and others, Experiments in mixed-integer linear programming).
type pseudocosts struct {
	sideMeans
	recent []observation // that the other workers have yet to see
}

type mean struct{ value, count float64 }

func (m *mean) add(v float64) {
	m.count++
	m.value += (v - m.value) / m.count
}

// sideMeans has a mean for each side. That of all stands in for one that has no observation.
type sideMeans struct {
	sides []mean
	all   mean
}

func (m *sideMeans) add(s mip.Side, v float64) {
	m.sides[s].add(v)
	m.all.add(v)
}

func (m *sideMeans) of(s mip.Side) float64 {
	if m.sides[s].count == 0 {
		return m.all.value
	}
	return m.sides[s].value
}

type observation struct {
	side mip.Side
	gain float64
}

// pick returns the pseudocosts of some columns, each worth one observation. p may be nil.
func (p *pseudocosts) pick(columns []int32) *pseudocosts {
	picked := &pseudocosts{sideMeans: sideMeans{sides: make([]mean, 2*len(columns))}}
	if p == nil {
		return picked
	}
	for s := range picked.sides {
		m := p.sides[int(2*columns[s/2])+s%2]
		picked.sides[s] = mean{m.value, min(1, m.count)}
	}
	picked.all = mean{p.all.value, min(1, p.all.count)}
	return picked
}

func (p *pseudocosts) copy() *pseudocosts {
	return &pseudocosts{sideMeans: sideMeans{slices.Clone(p.sides), p.all}}
}

func (p *pseudocosts) observe(s mip.Side, gain float64) {
	p.recent = append(p.recent, observation{s, max(0, gain)})
	p.merge(p.recent[len(p.recent)-1:])
}

func (p *pseudocosts) merge(observations []observation) {
	for _, o := range observations {
		p.add(o.side, o.gain)
	}
}

// gains returns the gains in the bound that are expected from rounding a column's value down, and up.
func (p *pseudocosts) gains(j int32, x float64) (down, up float64) {
	fraction := x - math.Floor(x)
	return fraction * p.of(mip.UpperOf(j)), (1 - fraction) * p.of(mip.LowerOf(j))
}

// observations returns the fewer of a column's two counts.
func (p *pseudocosts) observations(j int32) float64 {
	return min(p.sides[2*j].count, p.sides[2*j+1].count)
}
