package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/names"
)

// Value is a number that may have its exact twin beside it.
type Value struct {
	Plain Number
	Exact *Fraction
}

func valueOf(n api.Number) Value { return Value{Number(n.Value), (*Fraction)(n.Exact)} }

// String returns a fraction if there is a short one, and else a decimal.
func (v Value) String() string { return cmp.Or(v.Exact.short(), v.Plain.Rounded(vertexDigits)) }

// Prices is a row's shadow price as its right-hand side falls, and as it rises. One is null if the model then turns
// infeasible.
type Prices struct {
	Down      Number    `json:"down"`
	Up        Number    `json:"up"`
	DownExact *Fraction `json:"down_exact,omitempty"`
	UpExact   *Fraction `json:"up_exact,omitempty"`
}

// Optima lists optimal vertices. Each has a value for each column.
type Optima struct {
	Vertices      [][]Number    `json:"vertices"`
	VerticesExact [][]*Fraction `json:"vertices_exact,omitempty"`
	// Complete tells that there is no other, and More that there is.
	Complete bool `json:"complete"`
	More     bool `json:"more"`
	// Ray is a direction in which the columns stay optimal for ever, if one was met.
	Ray      []Number    `json:"ray,omitempty"`
	RayExact []*Fraction `json:"ray_exact,omitempty"`
}

func vector(v []api.Number) (plain []Number, exact []*Fraction) {
	for _, n := range v {
		if plain = append(plain, Number(n.Value)); n.Exact != nil {
			exact = append(exact, (*Fraction)(n.Exact))
		}
	}
	return plain, exact
}

func newOptima(from *api.Optima) *Optima {
	if from == nil {
		return nil
	}
	o := &Optima{Complete: from.Complete, More: from.More}
	for _, vertex := range from.Vertices {
		plain, exact := vector(vertex)
		if o.Vertices = append(o.Vertices, plain); exact != nil {
			o.VerticesExact = append(o.VerticesExact, exact)
		}
	}
	o.Ray, o.RayExact = vector(from.Ray)
	return o
}

func newPrices(p api.Price) *Prices {
	down, up := valueOf(p.Down), valueOf(p.Up)
	return &Prices{down.Plain, up.Plain, down.Exact, up.Exact}
}

func (p *Prices) cells() []string {
	if p == nil {
		return make([]string, 2)
	}
	down, up := Value{p.Down, p.DownExact}, Value{p.Up, p.UpExact}
	return []string{cmp.Or(down.String(), "infeasible"), cmp.Or(up.String(), "infeasible")}
}

// hasTwoPrices reports whether some row's two differ in what a table shows of them.
func (s *Solution) hasTwoPrices() bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool {
		cells := r.Prices.cells()
		return cells[0] != cells[1] || r.Prices != nil && math.IsNaN(float64(r.Prices.Up))
	})
}

// remarks says what a vertex leaves open.
func (s *Solution) remarks() (text string) {
	switch {
	case s.Degenerate == nil || !*s.Degenerate:
	case len(s.Rows) == 0 || s.Rows[0].Prices == nil:
		text = "The vertex is degenerate, so other shadow prices and ranges may be valid too; see --two-sided.\n"
	case s.hasTwoPrices():
		text = "The vertex is degenerate, so other shadow prices and ranges may be valid too.\n" +
			"A row's two prices are the objective's rates as its right-hand side falls, and as it rises.\n"
	default:
		text = "The vertex is degenerate, so other ranges may be valid too, but each shadow price holds both ways.\n"
	}
	if s.Unique == nil && s.OtherOptima != nil && *s.OtherOptima && s.Objectives == nil {
		text += "A nonbasic column or row has a reduced cost or shadow price of 0, so other optima may exist; " +
			"--optima 2 settles it.\n"
	}
	return text
}

// shownUniqueness is a line of the summary.
func (r Report) shownUniqueness() string {
	switch o := r.Optima; {
	case r.Unique == nil:
		return ""
	case *r.Unique:
		return "yes"
	case o == nil:
		return "no; --optima N lists up to N optimal vertices"
	case o.Complete && o.Ray != nil:
		return "no; the optima have " + vertices(len(o.Vertices)) + ", and go on without end"
	case o.Complete:
		return "no; the optima are " + vertices(len(o.Vertices)) + " and all points between"
	case o.More:
		return "no; the optima have more than " + vertices(len(o.Vertices))
	default:
		return "no; the search has found " + vertices(len(o.Vertices)) + ", and has given up on others"
	}
}

func vertices(n int) string {
	if n == 1 {
		return "1 vertex"
	}
	return fmt.Sprint(n, " vertices")
}

// OptimaTable has the columns in which the optimal vertices differ. It is empty if there is nothing to compare.
func (s *Solution) OptimaTable() string {
	o := s.Optima
	if o == nil || *s.Unique {
		return ""
	}
	t := Table{{"Column"}}
	for k := range o.Vertices {
		t[0] = append(t[0], fmt.Sprint("Vertex ", k+1))
	}
	if o.Ray != nil {
		t[0] = append(t[0], "Endless direction")
	}
	cell := func(plain []Number, exact []*Fraction, j int) string {
		if exact == nil {
			return Value{Plain: plain[j]}.String()
		}
		return Value{plain[j], exact[j]}.String()
	}
	for j, c := range s.Columns {
		var cells []string
		for k, vertex := range o.Vertices {
			var exact []*Fraction
			if o.VerticesExact != nil {
				exact = o.VerticesExact[k]
			}
			cells = append(cells, cell(vertex, exact, j))
		}
		differs := len(slices.Compact(slices.Clone(cells))) > 1
		if o.Ray != nil {
			cells, differs = append(cells, cell(o.Ray, o.RayExact, j)), differs || o.Ray[j] != 0
		}
		if differs || len(s.Columns) <= shownInFull {
			t = append(t, append([]string{names.Printable(c.Name)}, cells...))
		}
	}
	if len(s.Columns) > shownInFull {
		return "The optimal vertices differ in these columns:\n" + t.String()
	}
	return t.String()
}

// shownInFull is the most columns that such a table lists whether or not they differ.
const shownInFull = 20
