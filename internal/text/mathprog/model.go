package mathprog

import (
	"cmp"
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// assembler turns the rows into a model. Only the variables that they use are its columns, and the first
// objective is its own.
type assembler struct {
	*evaluator
	lp.Model
	notes *written.Notes
	cost  int // the objective's row, or absent

	allObjectives bool
	later         []goal.Goal
}

func (e *evaluator) assemble(allObjectives bool) *lp.Model {
	a := &assembler{evaluator: e, cost: absent, allObjectives: allObjectives}
	e.objectives = map[string]int{}
	if e.exact {
		a.notes = &written.Notes{}
	}
	a.addColumns()
	a.addRows()
	a.addTerms()
	a.Written = (*lp.Written)(a.notes.IfAny())
	model := a.Model
	if a.later != nil {
		return goal.With(&model, append(goal.All(&model), a.later...))
	}
	return &model
}

func (a *assembler) keep(at written.Place, v value) float64 {
	if !v.isFraction() {
		return a.float(v)
	}
	return a.notes.Keep(at, a.written(v))
}

func (a *assembler) bound(at written.Place, v value) float64 {
	return a.notes.Keep(at, input.Bound(a.written(v)))
}

// nameList makes many names in one piece of memory.
type nameList struct {
	text []byte
	ends []int
}

func (l *nameList) add(s *symbols, o *object, k int) {
	const usualLength = 64
	l.text = s.appendList(append(arith.Reserve(l.text, usualLength), o.name...), '[', o.members.at(k), ']')
	l.ends = append(arith.Reserve(l.ends, 1), len(l.text))
}

func (l *nameList) strings() []string {
	all, names, from := string(l.text), make([]string, len(l.ends)), 0
	for k, end := range l.ends {
		names[k], from = all[from:end], end
	}
	return names
}

// addColumns takes them variable by variable, each in the order of its domain.
func (a *assembler) addColumns() {
	used := make([]bool, len(a.columns))
	for _, id := range a.termColumn {
		used[id] = true
	}
	var names nameList
	a.ColLower, a.ColUpper = make([]float64, 0, len(used)), make([]float64, 0, len(used))
	for _, o := range a.variables {
		for _, k := range a.byRank(o) {
			c, j := &a.columns[o.ids[k]], len(a.ColLower)
			c.term = absent
			if !used[o.ids[k]] {
				continue
			}
			c.term = int32(j)
			names.add(a.symbols, o, int(k))
			a.ColLower = append(a.ColLower, a.bound(written.Place{Part: written.ColLower, Col: j}, c.lower))
			a.ColUpper = append(a.ColUpper, a.bound(written.Place{Part: written.ColUpper, Col: j}, c.upper))
			if math.IsInf(a.ColLower[j], 1) || math.IsInf(a.ColUpper[j], -1) {
				o.fail(a.member(o, o.members.at(int(k))) + " has an infinite bound that no value can meet")
			}
			if o.integer || o.binary {
				a.Integer = append(arith.Padded(a.Integer, j), true)
			}
		}
	}
	a.ColNames, a.Cost = names.strings(), make([]float64, len(a.ColLower))
	if a.Integer != nil {
		a.Integer = arith.Padded(a.Integer, len(a.Cost))
	}
}

func (a *assembler) byRank(o *object) []int32 {
	type ranked struct {
		rank   uint64
		member int32
	}
	all, order := make([]ranked, len(o.ids)), make([]int32, len(o.ids))
	for k, id := range o.ids {
		all[k] = ranked{a.columns[id].rank, int32(k)}
	}
	slices.SortFunc(all, func(x, y ranked) int {
		if x.rank != y.rank {
			return cmp.Compare(x.rank, y.rank)
		}
		return int(x.member - y.member)
	})
	for k := range all {
		order[k] = all[k].member
	}
	return order
}

func (a *assembler) addRows() {
	var names nameList
	a.RowLower, a.RowUpper = make([]float64, 0, len(a.rows)), make([]float64, 0, len(a.rows))
	for _, o := range a.generated {
		if o.kind == objective {
			a.addObjective(o)
			continue
		}
		for k := range o.members.count {
			r, i := &a.rows[o.first+k], len(a.RowLower)
			r.inModel = int32(i)
			names.add(a.symbols, o, k)
			a.RowLower = append(a.RowLower, a.bound(written.Place{Part: written.RowLower, Row: i}, r.lower))
			a.RowUpper = append(a.RowUpper, a.bound(written.Place{Part: written.RowUpper, Row: i}, r.upper))
			if math.IsInf(a.RowLower[i], 1) || math.IsInf(a.RowUpper[i], -1) {
				o.fail(a.member(o, o.members.at(k)) + " has an infinite side that no value can meet")
			}
		}
	}
	a.RowNames = names.strings()
}

func (a *assembler) addObjective(o *object) {
	for k := range o.members.count {
		a.objectives[a.member(o, o.members.at(k))] = o.first + k
		switch {
		case k == 0 && a.cost == absent:
		case a.allObjectives:
			a.addLater(o, k)
		default:
			a.warn(o.place, "only the first objective is optimised; --objective names others")
		}
	}
	if o.members.count == 0 || a.cost != absent {
		return
	}
	a.cost, a.ObjectiveName = o.first, a.member(o, o.members.at(0))
	a.Offset = a.keep(written.Place{Part: written.Offset}, a.rows[a.cost].lower)
	if o.maximize {
		a.Sense = lp.Maximize
	}
}

func (a *assembler) addLater(o *object, member int) {
	k := o.first + member
	g := goal.Goal{Name: a.member(o, o.members.at(member)), Offset: a.written(a.rows[k].lower)}
	if o.maximize {
		g.Sense = lp.Maximize
	}
	for t := a.rowStart(k); t < int(a.rows[k].end); t++ {
		j := int(a.columns[a.termColumn[t]].term)
		g.Terms = append(g.Terms, goal.Term{Column: j, Number: a.written(a.termValue[t])})
	}
	a.later = append(a.later, g)
}

func (a *assembler) addTerms() {
	start := make([]int, len(a.Cost)+2)
	for k, r := range a.rows {
		for t := a.rowStart(k); t < int(r.end); t++ {
			if j := int(a.columns[a.termColumn[t]].term); r.inModel != absent {
				start[j+2]++
			} else if k == a.cost {
				a.Cost[j] = a.keep(written.Place{Part: written.Cost, Col: j}, a.termValue[t])
			}
		}
	}
	for j := range a.Cost {
		start[j+2] += start[j+1]
	}
	index, entries := make([]int, start[len(start)-1]), make([]float64, start[len(start)-1])
	for k, r := range a.rows {
		for t := a.rowStart(k); t < int(r.end) && r.inModel != absent; t++ {
			i, j := int(r.inModel), int(a.columns[a.termColumn[t]].term)
			index[start[j+1]], entries[start[j+1]] = i, a.keep(written.Place{Row: i, Col: j}, a.termValue[t])
			start[j+1]++
		}
	}
	a.A = sparse.NewCSC(len(a.RowLower), len(a.Cost), start[:len(a.Cost)+1], index, entries)
}
