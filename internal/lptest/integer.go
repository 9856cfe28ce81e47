package lptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// RandomInteger returns a model in small whole numbers that can be enumerated. It may have general integers,
// big-M rows, semi-continuous columns, ordered sets, and any status. Its integer columns are bounded.
func RandomInteger(random *rand.Rand) *lp.Model {
	between := func(from, to int) float64 { return float64(from + random.IntN(to-from+1)) }
	b, inf := lp.Builder{Sense: lp.Sense(random.IntN(2)), Offset: between(-1, 1) * between(0, 50)}, math.Inf(1)
	continuous := max(0, random.IntN(8)-3)
	points := [...]float64{3000, 40}[min(1, continuous)]
	var inside []float64
	var binaries []lp.Var
	for points >= 2 && (len(inside) == 0 || random.IntN(12) > 0) {
		lower, upper := 0.0, 1.0
		if random.IntN(3) == 0 {
			lower = between(-3, 2)
			upper = lower + between(0, 6)
		}
		v := b.AddVar("", between(-9, 9), lower-float64(random.IntN(8)/7)/2, upper)
		b.SetInteger(v, true)
		if lower == 0 && upper == 1 {
			binaries = append(binaries, v)
		} else if random.IntN(6) == 0 {
			b.SetThreshold(v, between(-3, 3))
		}
		inside, points = append(inside, between(int(lower), int(upper))), points/(upper-lower+1)
	}
	for range continuous {
		lower := [...]float64{0, 0, 0, 0, -inf, -2, 1}[random.IntN(7)]
		v := b.AddVar("", between(-9, 9), lower, [...]float64{inf, inf, between(1, 9)}[random.IntN(3)])
		inside = append(inside, max(lower, between(0, 2)/2))
		switch kind := random.IntN(6); {
		case kind == 0:
			b.SetThreshold(v, between(-2, 4))
		case kind < 3 && binaries != nil:
			bigM := math.Pow10(random.IntN(10))
			b.AddConstraint("", -inf, 0, v.Times(1), binaries[random.IntN(len(binaries))].Times(-bigM))
		}
	}
	for range random.IntN(8) {
		addRandomRow(&b, random, inside)
	}
	for range max(0, random.IntN(8)-5) {
		set := lp.Set{Type: 1 + random.IntN(2)}
		for _, j := range random.Perm(len(inside))[:1+random.IntN(min(4, len(inside)))] {
			set.Members = append(set.Members, lp.Var(j).Times(between(-5, 5)))
		}
		b.AddSet(set)
	}
	m, err := b.Model()
	if err != nil {
		panic(err)
	}
	return m
}

// WithIndicators makes most of such a model's rows hold only for a value of one of its binary columns.
func WithIndicators(m *lp.Model, random *rand.Rand) *lp.Model {
	var binaries []lp.Var
	for j, integer := range m.Integer {
		if integer && m.ColLower[j] >= 0 && m.ColUpper[j] <= 1 {
			binaries = append(binaries, lp.Var(j))
		}
	}
	for i := 0; binaries != nil && i < len(m.RowLower); i++ {
		if random.IntN(3) > 0 {
			s := lp.Indicator{Constraint: lp.Constraint(i), Var: binaries[random.IntN(len(binaries))]}
			s.Value = random.IntN(2)
			m.Indicators = append(m.Indicators, s)
		}
	}
	discrete.MakeConditional(m)
	return m
}

// addRandomRow adds one that most often holds at a point, or nearly so.
func addRandomRow(b *lp.Builder, random *rand.Rand, inside []float64) {
	var terms []lp.Term
	activity, largest := 0.0, [...]int{1, 1, 3, 9, 60}[random.IntN(5)]
	for _, j := range random.Perm(len(inside))[:min(len(inside), 1+random.IntN(3)+random.IntN(len(inside)))] {
		a := float64((1 + random.IntN(largest)) * (1 - 2*(random.IntN(4)/3)))
		terms, activity = append(terms, lp.Var(j).Times(a)), activity+a*inside[j]
	}
	lower, upper := activity-float64(random.IntN(2*largest))/2, activity+float64(random.IntN(2*largest))/2
	switch random.IntN(12) {
	case 0, 1:
		lower, upper = activity, activity
	case 2:
		lower = upper
	case 3, 4, 5, 6:
		lower = math.Inf(-1)
	case 7, 8, 9, 10:
		upper = math.Inf(1)
	}
	b.AddConstraint("", lower, upper, terms...)
}

// Enumerate solves such a model: each choice that it allows leaves an LP, which is solved in fractions.
// Without continuous columns the sums are of halves, and so exact.
func Enumerate(m *lp.Model) Answer { return enumerate(m, (*enumeration).solveRest) }

// EachChoice calls a function with the continuous model that each choice of such a model leaves.
func EachChoice(m *lp.Model, visit func(*lp.Model)) {
	enumerate(m, func(e *enumeration) {
		if e.mayHold() {
			visit(discrete.Relaxed(&e.Model))
		}
	})
}

func enumerate(m *lp.Model, visit func(*enumeration)) Answer {
	e := enumeration{Model: *m, rows: Dense(m), visit: visit, best: Answer{Status: lp.Infeasible}}
	e.ColLower, e.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	e.RowLower, e.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	e.chooseInSet(0)
	return e.best
}

type enumeration struct {
	lp.Model
	rows  [][]float64
	best  Answer
	visit func(*enumeration) // at each choice
}

// within narrows a column for the time of a call.
func (e *enumeration) within(j int, lower, upper float64, next func()) {
	oldLower, oldUpper := e.ColLower[j], e.ColUpper[j]
	if e.ColLower[j], e.ColUpper[j] = max(oldLower, lower), min(oldUpper, upper); e.ColLower[j] <= e.ColUpper[j] {
		next()
	}
	e.ColLower[j], e.ColUpper[j] = oldLower, oldUpper
}

func (e *enumeration) chooseInSet(k int) {
	if k == len(e.Sets) {
		e.chooseInColumn(0)
		return
	}
	members := slices.Clone(e.Sets[k].Members)
	slices.SortStableFunc(members, func(a, b lp.Term) int { return int(a.Coefficient - b.Coefficient) })
	var zero func(rest []lp.Term)
	zero = func(rest []lp.Term) {
		if len(rest) == 0 {
			e.chooseInSet(k + 1)
		} else {
			e.within(int(rest[0].Var), 0, 0, func() { zero(rest[1:]) })
		}
	}
	for first := range members {
		zero(slices.Concat(members[:first], members[min(len(members), first+e.Sets[k].Type):]))
	}
}

func (e *enumeration) chooseInColumn(j int) {
	if j == len(e.Cost) {
		e.visit(e)
		return
	}
	next := func() { e.chooseInColumn(j + 1) }
	values := next
	if j < len(e.Integer) && e.Integer[j] {
		values = func() {
			for v := math.Ceil(e.ColLower[j]); v <= e.ColUpper[j]; v++ {
				e.within(j, v, v, next)
			}
		}
	}
	switch {
	case j >= len(e.Threshold) || e.Threshold[j] == 0:
		values()
		return
	case e.Threshold[j] > 0:
		e.within(j, e.Threshold[j], math.Inf(1), values)
	default:
		e.within(j, math.Inf(-1), e.Threshold[j], values)
	}
	e.within(j, 0, 0, next)
}

// least returns the least value of a sum times a sign, within the bounds.
func (e *enumeration) least(a []float64, sign float64) (sum float64) {
	for j, v := range a {
		if v != 0 {
			sum += min(sign*v*e.ColLower[j], sign*v*e.ColUpper[j])
		}
	}
	return sum
}

// mayHold gives the indicators' rows their sides, and reports whether each row on its own can hold.
func (e *enumeration) mayHold() bool {
	for _, s := range e.Indicators {
		e.RowLower[s.Constraint], e.RowUpper[s.Constraint] = s.Lower, s.Upper
		if e.ColLower[s.Var] != float64(s.Value) {
			e.RowLower[s.Constraint], e.RowUpper[s.Constraint] = math.Inf(-1), math.Inf(1)
		}
	}
	for i, row := range e.rows {
		if e.least(row, 1) > e.RowUpper[i] || -e.least(row, -1) < e.RowLower[i] {
			return false
		}
	}
	return true
}

func (e *enumeration) solveRest() {
	if !e.mayHold() {
		return
	}
	sign := e.Sense.Sign()
	found := Answer{Status: lp.Optimal, Optimum: sign*e.least(e.Cost, sign) + e.Offset}
	isBetter := func() bool { return e.best.Status == lp.Infeasible || sign*found.Optimum < sign*e.best.Optimum }
	if e.best.Status == lp.Unbounded || !isBetter() {
		return
	}
	if !slices.Equal(e.ColLower, e.ColUpper) {
		found = Exactly(&e.Model).Solve()
	}
	if found.Status == lp.Unbounded || found.Status == lp.Optimal && isBetter() {
		e.best = found
	}
}

// InOtherUnits multiplies the rows, the continuous columns and the objective by powers of ten from
// 1e-9 to 1e9. It returns the objective's factor too.
func InOtherUnits(m *lp.Model, random *rand.Rand) (_ *lp.Model, objective float64) {
	factor := func() float64 { return math.Pow10(random.IntN(19) - 9) }
	b := lp.Builder{Sense: m.Sense}
	objective = factor()
	b.Offset = m.Offset * objective
	units := make([]float64, len(m.Cost))
	for j := range units {
		integer := j < len(m.Integer) && m.Integer[j]
		if units[j] = 1; !integer {
			units[j] = factor()
		}
		v := b.AddVar("", m.Cost[j]*objective/units[j], m.ColLower[j]*units[j], m.ColUpper[j]*units[j])
		b.SetInteger(v, integer)
		if j < len(m.Threshold) {
			b.SetThreshold(v, m.Threshold[j]*units[j])
		}
	}
	m = discrete.AsWritten(m)
	for i, row := range Dense(m) {
		unit := factor()
		var terms []lp.Term
		for j, a := range row {
			terms = append(terms, lp.Var(j).Times(a*unit/units[j]))
		}
		b.AddConstraint("", m.RowLower[i]*unit, m.RowUpper[i]*unit, terms...)
	}
	for _, s := range m.Sets {
		b.AddSet(s)
	}
	for _, s := range m.Indicators {
		b.SetIndicator(s.Constraint, s.Var, s.Value)
	}
	changed, err := b.Model()
	if err != nil {
		panic(err)
	}
	return changed, objective
}
