package pipe

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// A column's integrality is the sum of these, as in SciPy. A semi-continuous one is 0 or within its bounds.
const integer, semiContinuous = 1, 2

// model is one in a request.
type model struct {
	Maximize                                      bool
	Offset                                        float64
	Cost, Lower, Upper, RowLower, RowUpper        ref
	Integrality, ColumnNames, RowNames, Fractions ref // each may be none
	A, Q                                          []block
	Sets                                          []struct {
		Type             int
		Columns, Weights ref
	}
}

func (r *request) model() *lp.Model {
	from := r.Model
	m := &lp.Model{Offset: from.Offset, Cost: r.floats(from.Cost, anyCount)}
	m.RowLower = r.floats(from.RowLower, anyCount)
	rows, cols := len(m.RowLower), len(m.Cost)
	m.ColLower, m.ColUpper = r.floats(from.Lower, cols), r.floats(from.Upper, cols)
	m.RowUpper, m.A = r.floats(from.RowUpper, rows), r.matrix(from.A, rows, cols)
	m.ColNames, m.RowNames, m.Written = r.texts(from.ColumnNames), r.texts(from.RowNames), r.fractions(from.Fractions)
	if from.Maximize {
		m.Sense = lp.Maximize
	}
	if from.Q != nil {
		m.Q = r.symmetric(from.Q, cols)
	}
	if from.Integrality != 0 {
		m.Integer = make([]bool, cols)
		for j, kind := range r.ints(from.Integrality, cols) {
			if m.Integer[j] = kind&integer != 0; kind&semiContinuous != 0 {
				discrete.MakeSemiContinuous(m, j)
			}
		}
	}
	for _, s := range from.Sets {
		set, weights := lp.Set{Type: s.Type}, r.floats(s.Weights, anyCount)
		for k, j := range r.indices(s.Columns, len(weights), cols) {
			set.Members = append(set.Members, lp.Var(j).Times(weights[k]))
		}
		m.Sets = append(m.Sets, set)
	}
	r.noteModel(m)
	return m
}

// fractions reads the numbers that float64 rounds, each as "part row column fraction".
func (r *request) fractions(k ref) *lp.Written {
	var notes written.Notes
	for _, line := range r.texts(k) {
		var at written.Place
		var text string
		_, err := fmt.Sscan(line, &at.Part, &at.Row, &at.Col, &text)
		if err == nil && strings.Trim(text, "-/0123456789") == "" { // an exponent could ask for any work
			if number, ok := new(big.Rat).SetString(text); ok {
				notes.Keep(at, written.Fraction(number))
				continue
			}
		}
		r.fail("the request is malformed: %.60q is no fraction", line)
	}
	return (*lp.Written)(notes.IfAny())
}

// addModel adds one that has been read.
func (r *reply) addModel(m *lp.Model) {
	cols := len(m.Cost)
	lower, upper, kinds := make([]float64, cols), make([]float64, cols), make([]int32, cols)
	columnNames, rowNames := make([]string, cols), make([]string, len(m.RowLower))
	for j := range cols {
		var semi bool
		if lower[j], upper[j], semi = discrete.FileBounds(m, j); semi {
			kinds[j] = semiContinuous
		}
		if columnNames[j] = m.ColName(j); discrete.IsInteger(m, j) {
			kinds[j] += integer
		}
		lower[j], upper[j] = accuracy.Bound(lower[j]), accuracy.Bound(upper[j])
	}
	for i := range rowNames {
		rowNames[i] = m.RowName(i)
	}
	r.Name, r.Maximize = m.Name, m.Sense == lp.Maximize
	r.addNumbers("offset", []float64{m.Offset})
	r.addNumbers("c", m.Cost)
	r.addNumbers("lower", lower)
	r.addNumbers("upper", upper)
	r.addNumbers("row_lower", m.RowLower)
	r.addNumbers("row_upper", m.RowUpper)
	r.addInts("integrality", kinds)
	r.addTexts("column_names", columnNames)
	r.addTexts("row_names", rowNames)
	r.addMatrix("A", m.A)
	r.addMatrix("Q", m.Q)
	r.addSets(m.Sets)
	var fractions []string
	for at, number := range (*written.Notes)(m.Written).All() {
		if exact := number.Rat(); exact != nil {
			fractions = append(fractions, fmt.Sprint(at.Part, at.Row, at.Col, " ", exact))
		}
	}
	r.addTexts("fractions", fractions)
}

func (r *reply) addSets(sets []lp.Set) {
	var types, sizes, columns []int32
	var weights []float64
	for _, s := range sets {
		types, sizes = append(types, int32(s.Type)), append(sizes, int32(len(s.Members)))
		for _, member := range s.Members {
			columns, weights = append(columns, int32(member.Var)), append(weights, member.Coefficient)
		}
	}
	r.addInts("set_types", types)
	r.addInts("set_sizes", sizes)
	r.addInts("set_columns", columns)
	r.addNumbers("set_weights", weights)
}
