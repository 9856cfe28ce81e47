package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpabo/lpabo/lp"
)

// Plans is everyday kinds of integer model, by name. Each is feasible and bounded, grows with its size, and has
// continuous random costs, so that its optimum is unique.
var Plans = []struct {
	Name string
	Make func(random *rand.Rand, size int) *lp.Model
}{
	{"knapsacks", plan((*planner).knapsacks)}, {"facilities", plan((*planner).facilities)},
	{"lots", plan((*planner).lots)}, {"packing", plan((*planner).packing)},
	{"partition", plan((*planner).partition)}, {"network", plan((*planner).network)},
	{"schedule", plan((*planner).schedule)},
}

type planner struct {
	lp.Builder
	*rand.Rand
}

var inf = math.Inf(1)

func plan(fill func(p *planner, size int)) func(*rand.Rand, int) *lp.Model {
	return func(random *rand.Rand, size int) *lp.Model {
		p := &planner{Rand: random}
		fill(p, size)
		m, err := p.Model()
		if err != nil {
			panic(err)
		}
		return m
	}
}

func (p *planner) about(v float64) float64 { return v * (0.5 + p.Float64()) }

func (p *planner) upTo(n int) float64 { return float64(1 + p.IntN(n)) }

func (p *planner) integer(cost, upper float64) lp.Var {
	v := p.AddVar("", p.about(cost), 0, upper)
	p.SetInteger(v, true)
	return v
}

func (p *planner) knapsacks(size int) {
	for j := range 3 * size {
		p.integer(-10, float64(1+3*(j%5/4)))
	}
	for range 1 + size/2 {
		var terms []lp.Term
		total := 0.0
		for _, j := range p.Perm(3 * size)[:2*size] {
			weight := p.upTo(90) / 10
			terms, total = append(terms, lp.Var(j).Times(weight)), total+weight
		}
		p.AddConstraint("", -inf, total/3, terms...)
	}
}

func (p *planner) facilities(size int) {
	served := make([][]lp.Term, 2*size)
	for range size {
		load := []lp.Term{p.integer(300, 1).Times(-60 - p.upTo(40))}
		for town := range served {
			x := p.AddVar("", p.about(8), 0, inf).Times(1)
			load, served[town] = append(load, x), append(served[town], x)
		}
		p.AddConstraint("", -inf, 0, load...)
	}
	for _, terms := range served {
		demand := p.about(15)
		p.AddConstraint("", demand, demand, terms...)
	}
}

func (p *planner) lots(size int) {
	made := make([][]lp.Term, size)
	for range 3 {
		var stock []lp.Term
		for period := range made {
			x, left := p.AddVar("", p.about(1), 0, inf), p.AddVar("", p.about(1), 0, inf)
			p.AddConstraint("", -inf, 0, x.Times(1), p.integer(100, 1).Times(-1e4))
			demand := p.upTo(40)
			p.AddConstraint("", demand, demand, append(stock, x.Times(1), left.Times(-1))...)
			stock, made[period] = []lp.Term{left.Times(1)}, append(made[period], x.Times(1))
		}
	}
	for _, terms := range made {
		p.AddConstraint("", -inf, 150, terms...)
	}
}

func (p *planner) packing(size int) {
	for range 5 * size {
		p.integer(-10, 1)
	}
	for range 3 * size * size / 2 {
		pair := p.Perm(5 * size)
		p.AddConstraint("", -inf, 1, lp.Var(pair[0]).Times(1), lp.Var(pair[1]).Times(1))
	}
}

func (p *planner) partition(size int) {
	covers := make([][]lp.Term, 3*size)
	for i := range covers {
		covers[i] = []lp.Term{p.integer(30, 1).Times(1)}
	}
	for range 12 * size {
		x := p.integer(10, 1).Times(1)
		for _, i := range p.Perm(len(covers))[:2+p.IntN(3)] {
			covers[i] = append(covers[i], x)
		}
	}
	for _, terms := range covers {
		p.AddConstraint("", 1, 1, terms...)
	}
}

// network buys capacity in whole units.
func (p *planner) network(size int) {
	at := make([][]lp.Term, size+2)
	for k := range 3 * len(at) {
		from := k % len(at)
		to := (from + 1 + p.IntN(len(at)-1)*min(1, k/len(at))) % len(at)
		flow := p.AddVar("", p.about(1), 0, inf)
		p.AddConstraint("", -inf, 0, flow.Times(1), p.integer(20, 50).Times(-3-p.upTo(9)))
		at[from], at[to] = append(at[from], flow.Times(-1)), append(at[to], flow.Times(1))
	}
	for _, terms := range at[1:] {
		demand := p.upTo(60) / 10
		p.AddConstraint("", demand, demand, terms...)
	}
}

// schedule orders jobs on one machine by big-M rows.
func (p *planner) schedule(size int) {
	const bigM = 1e6
	var starts []lp.Var
	var lengths []float64
	for range 2 + size/2 {
		start, length := p.AddVar("", p.about(1), p.about(10), inf), p.about(5)
		for k, other := range starts {
			first := p.integer(0.01, 1)
			p.AddConstraint("", -inf, bigM-length, start.Times(1), other.Times(-1), first.Times(bigM))
			p.AddConstraint("", -inf, -lengths[k], other.Times(1), start.Times(-1), first.Times(-bigM))
		}
		starts, lengths = append(starts, start), append(lengths, length)
	}
}
