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
	{"centres", plan((*planner).centres)},
	{"modules", plan((*planner).modules)}, {"makespan", plan((*planner).makespan)},
	{"blocks", plan((*planner).blocks)}, {"packs", plan((*planner).packs)}, {"tariffs", plan((*planner).tariffs)},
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

// centres picks a few sites so that each of many clients is near one. Its rows far outnumber its columns.
func (p *planner) centres(size int) {
	var sites []lp.Term
	for range 3 * size {
		sites = append(sites, p.integer(10, 1).Times(1))
	}
	farthest := p.AddVar("", p.about(12*float64(size)), 0, inf)
	for range 500 + 10*size {
		near := []lp.Term{farthest.Times(p.about(1))}
		for _, k := range p.Perm(len(sites))[:3] {
			near = append(near, sites[k].Var.Times(p.about(1)))
		}
		p.AddConstraint("", p.about(1), inf, near...)
	}
}

// modules sends two goods through a network whose arcs are opened, or get capacity in modules of two sizes.
func (p *planner) modules(size int) {
	nodes := 2 + size/2
	at := make([][]lp.Term, 2*nodes)
	for k := range 2 * nodes {
		from := k % nodes
		to := (from + 1 + p.IntN(nodes-1)*min(1, k/nodes)) % nodes
		load := []lp.Term{p.integer(40, 1).Times(-500)}
		if k%3 > 0 {
			load = []lp.Term{p.integer(10, 20).Times(-3), p.integer(25, 20).Times(-10)}
		}
		for _, first := range [...]int{0, nodes} {
			flow := p.AddVar("", p.about(0.5), 0, inf)
			load = append(load, flow.Times(1))
			at[first+from], at[first+to] = append(at[first+from], flow.Times(-1)), append(at[first+to], flow.Times(1))
		}
		p.AddConstraint("", -inf, 0, load...)
	}
	for i, terms := range at {
		if demand := p.upTo(40) / 10; i != 0 && i != nodes+1 {
			p.AddConstraint("", demand, [...]float64{demand, inf}[i%2], terms...)
		}
	}
}

// makespan gives jobs of whole lengths to three machines, so the continuous bound on their loads is whole too.
func (p *planner) makespan(size int) {
	longest := p.AddVar("", p.about(1), 0, inf).Times(-1)
	loads := [][]lp.Term{{longest}, {longest}, {longest}}
	for range size + 2 {
		var places []lp.Term
		for k := range loads {
			x := p.integer(1, 1)
			places, loads[k] = append(places, x.Times(1)), append(loads[k], x.Times(p.upTo(20)))
		}
		p.AddConstraint("", 1, 1, places...)
	}
	for _, load := range loads {
		p.AddConstraint("", -inf, 0, load...)
	}
}

// blocks is several models that share nothing.
func (p *planner) blocks(size int) {
	for range 1 + size/3 {
		p.makespan(1 + size/4)
		p.network(size / 3)
	}
}

// packs meets each order exactly, with packs whose sizes are all multiples of a number but for one.
func (p *planner) packs(size int) {
	var total []lp.Term
	for range 1 + size/2 {
		multiple, order := 1+p.upTo(6), 0.0
		var terms []lp.Term
		for _, holds := range [...]float64{multiple*p.upTo(4) + 1, multiple * p.upTo(5), -multiple * p.upTo(5)} {
			x := p.integer(1, 30)
			terms, total = append(terms, x.Times(holds)), append(total, x.Times(p.about(1)))
			order += holds * p.upTo(9)
		}
		p.AddConstraint("", order, order, terms...)
	}
	p.AddConstraint("", 2*float64(size), inf, total...)
}

// tariffs buys whole amounts at one of two prices, which big Ms choose between. The bills range over millions.
func (p *planner) tariffs(size int) {
	const bigM, bulk = 1e9, 2500
	var total []lp.Term
	for range 1 + size/3 {
		amount, bill, isBulk := p.integer(1, 6000), p.integer(1, 1e8), p.integer(1000, 1)
		low, high := 400+10*p.upTo(9), 600+10*p.upTo(9)
		p.AddConstraint("", bulk-bigM, inf, amount.Times(1), isBulk.Times(-bigM))
		p.AddConstraint("", -bigM, inf, bill.Times(1), amount.Times(-low), isBulk.Times(-bigM))
		p.AddConstraint("", 0, inf, bill.Times(1), amount.Times(-high), isBulk.Times(bigM))
		total = append(total, amount.Times(p.about(1)))
	}
	p.AddConstraint("", p.about(900)*float64(len(total)), inf, total...)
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
