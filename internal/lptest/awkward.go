package lptest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Awkward is a small random model with the features that mislead a tolerance.
type Awkward struct {
	*Rational
	// First is the model before its units were changed by Change.
	First  *lp.Model
	Change UnitChange
	// Kinds names its features.
	Kinds []string
}

// editor changes a model at random.
type editor struct {
	*Rational
	dice
}

// NewAwkward returns a model of up to about size rows and columns. Two seeds 2k
// and 2k+1 give a pair that lies just either side of feasibility or boundedness,
// if it has such a feature.
func NewAwkward(seed uint64, size int) Awkward {
	random := rand.New(rand.NewPCG(seed/2, 11))
	for {
		m, optimum := Planted(random, size, random.IntN(5) == 0)
		e := editor{Exactly(m), dice{random}}
		w, side := Awkward{Rational: e.Rational}, int64(1-2*int(seed%2))
		for _, kind := range [...]struct {
			name   string
			chance float64
			apply  func()
		}{
			{"cut", 0.2, func() { e.cutObjective(rational(optimum), e.slight(side)) }},
			{"sides", 0.3, func() { e.moveSides(e.slight(side)) }},
			{"costs", 0.3, func() { e.moveCosts(e.slight(side)) }},
			{"reverse", 0.2, func() { e.addReverse(e.slight(side)) }},
			{"big-M", 0.2, e.addBigM},
			{"decimals", 0.5, e.useDecimals},
			{"shift", 0.3, e.shiftColumns},
		} {
			if e.chance(kind.chance) {
				kind.apply()
				w.Kinds = append(w.Kinds, kind.name)
			}
		}
		w.First = e.Model()
		if w.First == nil {
			continue
		}
		w.Change = NewUnitChange(random, w.First, UnitKinds(random.IntN(int(AllUnits)+1)*random.IntN(2)))
		e.changeUnits(w.Change)
		if e.Model() != nil {
			return w
		}
	}
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}

// digitTimes returns a digit times a power of ten between two exponents.
func (e *editor) digitTimes(low, high int) *big.Rat {
	return product(rational(e.between(1, 9)), powerOfTen(int(e.between(low, high))))
}

// slight returns an amount of the given sign, from 1e-12 to 9.
func (e *editor) slight(sign int64) *big.Rat {
	return product(big.NewRat(sign, 1), e.digitTimes(-12, 0))
}

// cutObjective demands an objective that is better than the optimum by an amount.
func (e *editor) cutObjective(optimum, by *big.Rat) {
	sign, row := rational(e.sense.Sign()), slices.Clone(e.cost)
	for j, c := range row {
		row[j] = product(sign, c)
	}
	best := product(sign, sum(optimum, negated(e.offset)))
	e.a, e.rows = append(e.a, row), append(e.rows, limits{upper: sum(best, negated(by))})
}

func (e *editor) sometimes(amount *big.Rat) *big.Rat {
	return product(amount, rational(e.between(-1, 1)*e.between(0, 2)))
}

// moveSides moves some rows, which are often tight or dependent.
func (e *editor) moveSides(by *big.Rat) {
	for i, l := range e.rows {
		e.rows[i] = l.plus(e.sometimes(by))
	}
}

// moveCosts changes some costs, whose reduced costs are often 0.
func (e *editor) moveCosts(by *big.Rat) {
	for j, c := range e.cost {
		e.cost[j] = sum(c, e.sometimes(by))
	}
}

func (e *editor) addColumn(cost *big.Rat, bounds limits, entry func(i int) *big.Rat) {
	for i, row := range e.a {
		e.a[i] = append(row, entry(i))
	}
	e.cost, e.cols = append(e.cost, cost), append(e.cols, bounds)
}

// addReverse adds a column that undoes another, at a slightly different price.
func (e *editor) addReverse(by *big.Rat) {
	j := e.IntN(len(e.cost))
	e.addColumn(sum(by, negated(e.cost[j])), limits{lower: new(big.Rat)}, func(i int) *big.Rat {
		return negated(e.a[i][j])
	})
}

// addBigM adds a switch that leaves some rows as they are when it is on.
func (e *editor) addBigM() {
	one, bigM := rational(1), e.digitTimes(5, 10)
	e.addColumn(rational(e.between(-3, 3)), limits{rational(e.between(0, 1)), one}, func(i int) *big.Rat {
		entry := e.sometimes(bigM)
		e.rows[i] = e.rows[i].plus(entry)
		return entry
	})
}

// useDecimals multiplies the rows and the columns by numbers such as 0.7 and 1.3.
func (e *editor) useDecimals() {
	decimal := func() *big.Rat { return big.NewRat(int64(e.between(1, 30)), 10) }
	for i := range e.rows {
		e.scaleRow(i, decimal())
	}
	for j := range e.cost {
		e.scaleColumn(j, decimal())
	}
}

// shiftColumns measures some columns from up to 1e9 away, as Unix times are.
func (e *editor) shiftColumns() {
	shift, keepObjective := e.digitTimes(3, 8), e.chance(0.5)
	for j, c := range e.cost {
		if e.chance(0.3) {
			continue
		}
		e.cols[j] = e.cols[j].plus(shift)
		for i, row := range e.a {
			e.rows[i] = e.rows[i].plus(product(row[j], shift))
		}
		if keepObjective {
			e.offset = sum(e.offset, negated(product(c, shift)))
		}
	}
}

func (r *Rational) scaleRow(i int, factor *big.Rat) {
	for j, v := range r.a[i] {
		r.a[i][j] = product(v, factor)
	}
	r.rows[i] = r.rows[i].times(factor)
}

func (r *Rational) scaleColumn(j int, factor *big.Rat) {
	for _, row := range r.a {
		row[j] = product(row[j], factor)
	}
	r.cost[j], r.cols[j] = product(r.cost[j], factor), r.cols[j].times(new(big.Rat).Inv(factor))
}

// changeUnits is [UnitChange.Apply] without rounding.
func (r *Rational) changeUnits(u UnitChange) {
	sides, costs := powerOfTen(u.sides), powerOfTen(u.costs)
	for i, exponent := range u.rows {
		r.scaleRow(i, powerOfTen(exponent))
		r.rows[i] = r.rows[i].times(sides)
	}
	for j, exponent := range u.cols {
		r.scaleColumn(j, powerOfTen(exponent))
		r.cost[j], r.cols[j] = product(r.cost[j], costs), r.cols[j].times(sides)
	}
	r.offset = product(r.offset, product(sides, costs))
}
