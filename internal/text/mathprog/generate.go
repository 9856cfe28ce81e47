package mathprog

import (
	"fmt"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// matrix is the rows so far, the objectives' among them, and the variables that they have used.
type matrix struct {
	columns []column
	rows    []row
	// The rows' terms.
	termColumn []int32
	termValue  []value

	generated []*object // the constraints and the objectives
	constant  value     // of the row under way
	// The model as it was solved, since the user may have changed it, with the row of each objective's name.
	solved     *lp.Model
	solution   *lp.Solution
	objectives map[string]int
}

// column is a member of a variable.
type column struct {
	lower, upper value
	rank         uint64
	// term is its last one while the rows are made. Afterwards it is its place in the model, or absent.
	term int32
}

type row struct {
	lower, upper value // an objective has its constant in lower
	constant     value // that was written among its variables
	end          int32 // of its terms
	inModel      int32 // absent for an objective
}

var lowest, highest = number(-infinity), number(infinity)

// variable returns the number of a member among all columns.
func (e *evaluator) variable(use *node, key []value) int32 {
	o := use.object
	if k := o.members.find(key); k != absent {
		return o.ids[k]
	}
	c := column{lower: lowest, upper: highest, term: absent}
	e.define(use, key, func(rank uint64) {
		c.rank = rank
		if o.lower != nil {
			c.lower = e.number(o.lower)
		}
		if o.upper == o.lower && o.upper != nil {
			c.upper = c.lower
		} else if o.upper != nil {
			c.upper = e.number(o.upper)
		}
	})
	if o.binary && e.compare(c.lower, zero) < 0 {
		c.lower = zero
	}
	if o.binary && e.compare(c.upper, one) > 0 {
		c.upper = one
	}
	o.members.push(key)
	o.ids, e.columns = append(arith.Reserve(o.ids, 1), int32(len(e.columns))), append(arith.Reserve(e.columns, 1), c)
	return int32(len(e.columns) - 1)
}

func (e *evaluator) generate(o *object) {
	e.refuseHuge(o.domain)
	o.first, e.generated = len(e.rows), append(e.generated, o)
	key := make([]value, o.domain.size())
	e.each(o.domain, func() bool {
		e.rows = append(arith.Reserve(e.rows, 1), e.newRow(o))
		o.members.push(o.domain.values(key))
		return true
	})
}

func (m *matrix) rowStart(k int) int {
	if k == 0 {
		return 0
	}
	return int(m.rows[k-1].end)
}

// newRow takes the terms to the left, and the constant to the sides.
func (e *evaluator) newRow(o *object) row {
	e.constant = zero
	e.linear(o.body, one)
	r := row{lower: lowest, upper: highest, constant: e.constant}
	if o.right != nil {
		e.linear(o.right, minusOne)
	}
	shift := e.multiply(o.body, minusOne, e.constant)
	if o.isTurned() {
		r.constant = e.add(o.body, r.constant, shift)
	}
	switch {
	case o.kind == objective:
		r.lower, r.inModel = e.constant, absent
	case o.right == nil:
		r.lower, r.upper = e.add(o.lower, e.number(o.lower), shift), e.add(o.upper, e.number(o.upper), shift)
	case o.relation == equal:
		r.lower, r.upper = shift, shift
	case o.relation&below != 0:
		r.upper = shift
	default:
		r.lower = shift
	}
	kept := e.rowStart(len(e.rows))
	for t := kept; t < len(e.termValue); t++ {
		if e.termValue[t] != zero {
			e.termColumn[kept], e.termValue[kept] = e.termColumn[t], e.termValue[t]
			kept++
		}
	}
	e.termColumn, e.termValue, r.end = e.termColumn[:kept], e.termValue[:kept], int32(kept)
	return r
}

// linear adds a multiple of an expression to the row under way.
func (e *evaluator) linear(n *node, factor value) {
	if n.kind != linearKind {
		v := e.multiply(n, factor, e.number(n))
		e.constant = e.add(n, e.constant, v)
		return
	}
	switch n.op {
	case referenceOp:
		key := e.push(n.args)
		e.addTerm(n, e.variable(n, key), factor)
		e.pop(key)
	case termsOp:
		for _, arg := range slices.Backward(n.args) { // as glpsol does, whose display keeps the order of first use
			e.linear(arg, factor)
		}
	case negateOp:
		e.linear(n.args[0], e.multiply(n, minusOne, factor))
	case multiplyOp:
		multiple, variables := n.args[0], n.args[1]
		if multiple.kind == linearKind {
			multiple, variables = variables, multiple
		}
		e.linear(variables, e.multiply(n, factor, e.number(multiple)))
	case divideOp:
		e.linear(n.args[0], e.arithmetic(n, divideOp, factor, e.number(n.args[1])))
	case ifOp:
		e.linear(e.branch(n), factor)
	default:
		e.refuseHuge(n.domain)
		e.each(n.domain, func() bool { e.linear(n.args[0], factor); return true })
	}
}

func (e *evaluator) addTerm(n *node, id int32, v value) {
	c := &e.columns[id]
	if t := int(c.term); t >= e.rowStart(len(e.rows)) && t < len(e.termColumn) && e.termColumn[t] == id {
		e.termValue[t] = e.add(n, e.termValue[t], v)
		return
	}
	if len(e.termColumn) >= input.MaxCount {
		n.fail(fmt.Sprintf("the model has more than the limit of %d nonzeros", input.MaxCount))
	}
	c.term = int32(len(e.termColumn))
	e.termColumn, e.termValue = append(arith.Reserve(e.termColumn, 1), id), append(arith.Reserve(e.termValue, 1), v)
}
