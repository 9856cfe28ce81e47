package pipe

import (
	"math/big"
	"strings"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// reply is a header with its arrays, which it knows by name. Every float is in an array, since
// JSON has no NaN.
type reply struct {
	Arrays []array `json:"arrays,omitempty"`
	Log    string  `json:"log,omitempty"`
	// Busy tells only that the request is still under way.
	Busy bool `json:"busy,omitempty"`
	// Error refuses the request. If it is fatal, the process then ends.
	Error string `json:"error,omitempty"`
	Fatal bool   `json:"fatal,omitempty"`

	Name     string `json:"name,omitempty"`
	Maximize bool   `json:"maximize,omitempty"`

	Status      lp.Status `json:"status,omitempty"`
	Message     string    `json:"message,omitempty"`
	Method      string    `json:"method,omitempty"`
	Iterations  int       `json:"iterations"`
	Pivots      int       `json:"pivots"`
	Nodes       *int      `json:"nodes,omitempty"`
	Irreducible bool      `json:"irreducible,omitempty"`
	Notes       []string  `json:"notes,omitempty"`
	Warnings    []string  `json:"warnings,omitempty"`
}

func (r *reply) add(name, kind string, data []byte) {
	r.Arrays = append(r.Arrays, array{Name: name, Kind: kind, Count: int64(len(data)) / itemBytes[kind], bytes: data})
}

func (r *reply) addNumbers(name string, v []float64) { r.add(name, floatKind, bytesOf(v)) }

func (r *reply) addInts(name string, v []int32) { r.add(name, intKind, bytesOf(v)) }

func (r *reply) addTexts(name string, texts []string) {
	var data []byte
	for _, text := range texts {
		data = append(append(data, strings.ReplaceAll(text, "\x00", "\ufffd")...), 0)
	}
	r.add(name, byteKind, data)
}

func (r *reply) addMatrix(name string, m *sparse.CSC) {
	if m == nil {
		return
	}
	narrow := func(wide []int) []int32 {
		v := make([]int32, len(wide))
		for k, i := range wide {
			v[k] = int32(i)
		}
		return v
	}
	raw := m.RawMatrix()
	r.addInts(name+"_start", narrow(raw.Indptr))
	r.addInts(name+"_index", narrow(raw.Ind))
	r.addNumbers(name+"_values", raw.Data)
}

// order has the handle of each of a lasting solver's columns or rows. Nil stands for their indices.
type order []int32

func inOrder[T float64 | lp.Basis | lp.Interval | *big.Rat | lpabo.ExactInterval](o order, byHandle []T) []T {
	if o == nil || byHandle == nil {
		return byHandle
	}
	v := make([]T, len(o))
	for k, handle := range o {
		v[k] = byHandle[handle]
	}
	return v
}

// indices is the inverse, as a function.
func (o order) indices() func(handle int) int32 {
	if o == nil {
		return func(handle int) int32 { return int32(handle) }
	}
	index := make(map[int]int32, len(o))
	for k, handle := range o {
		index[int(handle)] = int32(k)
	}
	return func(handle int) int32 { return index[handle] }
}

// addResult leaves out the vectors that do not apply to the status.
func (r *reply) addResult(s *lpabo.Result, columns, rows order) {
	r.Status, r.Message, r.Method, r.Notes = s.Status, s.Message, s.Method.String(), s.Notes
	r.Iterations, r.Pivots, r.Irreducible = s.Iterations, s.Pivots, s.Irreducible
	search := lpabo.Search{}
	if s.Search != nil {
		search, r.Nodes = *s.Search, &s.Search.Nodes
	}
	r.addNumbers("numbers", []float64{s.Objective, s.Times.Total.Seconds(), search.Bound, search.Gap})
	vector := func(name string, o order, v []float64) {
		if v != nil && (arith.Finite(s.Objective) || strings.HasSuffix(name, "_ray")) {
			r.addNumbers(name, inOrder(o, v))
		}
	}
	vector("x", columns, s.Value)
	vector("reduced_costs", columns, s.ReducedCost)
	vector("column_ray", columns, s.ColRay)
	vector("activities", rows, s.Activity)
	vector("duals", rows, s.Dual)
	vector("row_ray", rows, s.RowRay)
	r.addBasis("column_basis", inOrder(columns, s.ColBasis))
	r.addBasis("row_basis", inOrder(rows, s.RowBasis))
	r.addRanges("cost_ranges", inOrder(columns, s.CostRange))
	r.addRanges("side_ranges", inOrder(rows, s.SideRange))
	if s.Conflict != nil {
		r.addConflict(s.Conflict, columns.indices(), rows.indices())
	}
	if s.Exact != nil {
		r.addExact(s.Exact, columns, rows)
	}
}

func (r *reply) addBasis(name string, states []lp.Basis) {
	if states != nil {
		data := make([]byte, len(states))
		for k, state := range states {
			data[k] = byte(state)
		}
		r.add(name, byteKind, data)
	}
}

func (r *reply) addRanges(name string, ranges []lp.Interval) {
	if ranges != nil {
		ends := make([]float64, 0, 2*len(ranges))
		for _, v := range ranges {
			ends = append(ends, v.Lower, v.Upper)
		}
		r.addNumbers(name, ends)
	}
}

// addConflict gives each member three numbers: 1 for a row, its index, and 1 for an upper limit.
func (r *reply) addConflict(limits []lpabo.Limit, column, row func(int) int32) {
	var members []int32
	for _, limit := range limits {
		member := [...]int32{0, column(limit.Index), 0}
		if limit.Row {
			member[0], member[1] = 1, row(limit.Index)
		}
		if limit.Upper {
			member[2] = 1
		}
		members = append(members, member[:]...)
	}
	r.addInts("conflict", members)
}

// addExact writes each fraction in hexadecimal, which Python reads at any length. An infinite one is empty.
func (r *reply) addExact(e *lpabo.Exact, columns, rows order) {
	const base = 16
	add := func(name string, fractions []*big.Rat) {
		texts := make([]string, len(fractions))
		for k, f := range fractions {
			if f != nil {
				texts[k] = f.Num().Text(base) + "/" + f.Denom().Text(base)
			}
		}
		if fractions != nil {
			r.addTexts("exact_"+name, texts)
		}
	}
	ends := func(ranges []lpabo.ExactInterval) (ends []*big.Rat) {
		for _, v := range ranges {
			ends = append(ends, v.Lower, v.Upper)
		}
		return ends
	}
	add("objective", []*big.Rat{e.Objective})
	add("x", inOrder(columns, e.Value))
	add("reduced_costs", inOrder(columns, e.ReducedCost))
	add("column_ray", inOrder(columns, e.ColRay))
	add("activities", inOrder(rows, e.Activity))
	add("duals", inOrder(rows, e.Dual))
	add("row_ray", inOrder(rows, e.RowRay))
	add("cost_ranges", ends(inOrder(columns, e.CostRange)))
	add("side_ranges", ends(inOrder(rows, e.SideRange)))
}
