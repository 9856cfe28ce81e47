package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Sweep is the optimum as a function of one number.
type Sweep struct {
	Format int    `json:"format"`
	Model  string `json:"model"`
	// Status is optimal if any piece is, unless the walk was stopped.
	Status      lp.Status    `json:"status"`
	Message     string       `json:"message,omitempty"`
	Sense       string       `json:"sense"`
	Parameter   Parameter    `json:"parameter"`
	Exact       bool         `json:"exact,omitempty"`
	Relaxed     bool         `json:"relaxed,omitempty"`
	Pieces      []Piece      `json:"pieces"`
	Breakpoints []Breakpoint `json:"breakpoints"`
	Pivots      int          `json:"pivots"`
	Seconds     struct {
		Read  float64 `json:"read"`
		Solve float64 `json:"solve"`
		Sweep float64 `json:"sweep"`
		Total float64 `json:"total"`
	} `json:"seconds"`
	Set      []string `json:"set,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Variable is a column, or a row's slack.
type Variable struct {
	Kind string `json:"kind"` // "row" or "column"
	Name string `json:"name"`
}

// Parameter is the number that moves.
type Parameter struct {
	Variable
	Part       string    `json:"part"` // "cost", "lower", "upper", or "both" of those two
	Value      Number    `json:"value"`
	ValueExact *Fraction `json:"value_exact,omitempty"`
}

// Piece is an interval on which the optimum is linear, or on which there is none. An infinite end is null.
type Piece struct {
	From          Number    `json:"from"`
	To            Number    `json:"to"`
	Status        lp.Status `json:"status"`
	ObjectiveFrom Number    `json:"objective_from"`
	ObjectiveTo   Number    `json:"objective_to"`
	Slope         Number    `json:"slope"`

	FromExact          *Fraction `json:"from_exact,omitempty"`
	ToExact            *Fraction `json:"to_exact,omitempty"`
	ObjectiveFromExact *Fraction `json:"objective_from_exact,omitempty"`
	ObjectiveToExact   *Fraction `json:"objective_to_exact,omitempty"`
	SlopeExact         *Fraction `json:"slope_exact,omitempty"`

	entering, leaving []Variable // at From
}

// Breakpoint is where two pieces meet. The pivots are those of a rising parameter.
type Breakpoint struct {
	Value      Number     `json:"value"`
	Objective  Number     `json:"objective"`
	SlopeBelow Number     `json:"slope_below"`
	SlopeAbove Number     `json:"slope_above"`
	Entering   []Variable `json:"entering"`
	Leaving    []Variable `json:"leaving"`

	ValueExact     *Fraction `json:"value_exact,omitempty"`
	ObjectiveExact *Fraction `json:"objective_exact,omitempty"`
}

func variablesAt(m *lp.Model, places ...lp.Place) []Variable {
	list := []Variable{}
	for _, at := range places {
		limit := member(m, api.Limit{Place: at})
		list = append(list, Variable{limit.Kind, limit.Name})
	}
	return list
}

// NewSweep describes a model's curve. read is the time that reading the model took.
func NewSweep(m *lp.Model, c *api.Curve, read time.Duration) *Sweep {
	part := map[[2]bool]string{{}: "cost", {true, false}: "lower", {false, true}: "upper", {true, true}: "both"}
	value := valueOf(c.Value)
	s := &Sweep{
		Format: Format, Model: m.Name, Status: c.Status, Message: c.Message, Sense: m.Sense.String(),
		Parameter: Parameter{variablesAt(m, c.Place)[0], part[[2]bool{c.Lower, c.Upper}], value.Plain, value.Exact},
		Exact:     c.Exact, Pieces: []Piece{}, Breakpoints: []Breakpoint{}, Relaxed: m.IsInteger(), Pivots: c.Pivots,
	}
	t := &s.Seconds
	t.Read, t.Solve, t.Sweep = read.Seconds(), c.Solve.Seconds(), (c.Total - c.Solve).Seconds()
	t.Total = (read + c.Total).Seconds()
	for k, from := range c.Pieces {
		p := Piece{
			Status: from.Status, entering: variablesAt(m, from.Entering...), leaving: variablesAt(m, from.Leaving...),
		}
		put := func(plain *Number, exact **Fraction, n api.Number) {
			*plain, *exact = Number(n.Value), (*Fraction)(n.Exact)
		}
		put(&p.From, &p.FromExact, from.From)
		put(&p.To, &p.ToExact, from.To)
		put(&p.ObjectiveFrom, &p.ObjectiveFromExact, from.ObjectiveFrom)
		put(&p.ObjectiveTo, &p.ObjectiveToExact, from.ObjectiveTo)
		put(&p.Slope, &p.SlopeExact, from.Slope)
		if s.Pieces = append(s.Pieces, p); k > 0 {
			s.addBreakpoint(s.Pieces[k-1], p)
		}
	}
	return s
}

func (s *Sweep) addBreakpoint(below, above Piece) {
	b := Breakpoint{
		above.From, above.ObjectiveFrom, below.Slope, above.Slope, above.entering, above.leaving,
		above.FromExact, above.ObjectiveFromExact,
	}
	if above.Status != lp.Optimal {
		b.Objective, b.ObjectiveExact = below.ObjectiveTo, below.ObjectiveToExact
	}
	if last := len(s.Breakpoints) - 1; last < 0 || below.From != below.To {
		s.Breakpoints = append(s.Breakpoints, b)
	}
}

// Label names the parameter.
func (p Parameter) Label() string {
	noun := map[string]string{"row": "side", "column": "bound"}[p.Kind]
	part := map[string]string{"cost": "cost", "both": noun + "s", "lower": "lower " + noun, "upper": "upper " + noun}
	return "the " + part[p.Part] + " of " + names.Printable(p.Name)
}

func (p Piece) values() []Value {
	return []Value{
		{p.From, p.FromExact}, {p.To, p.ToExact}, {p.ObjectiveFrom, p.ObjectiveFromExact},
		{p.ObjectiveTo, p.ObjectiveToExact}, {p.Slope, p.SlopeExact},
	}
}

func listed(all []Variable, most int) string {
	var list []string
	for _, v := range all[:min(len(all), most)] {
		list = append(list, names.Printable(v.Name))
	}
	if len(all) > most {
		list = append(list, fmt.Sprint(len(all)-most, " more"))
	}
	return strings.Join(list, ", ")
}

// String returns the sweep for people.
func (s *Sweep) String() string {
	const mostNames = 3
	text := Field("Model", s.Model+": "+s.Sense)
	if s.Set != nil {
		text += Field("Set", strings.Join(s.Set, ", "))
	}
	text += Field("Sweep", s.Parameter.Label()+", now "+Value{s.Parameter.Value, s.Parameter.ValueExact}.String())
	if s.Relaxed {
		text += Field("Relaxed", RelaxedNote)
	}
	text += Field("Work", count(s.Pivots, "pivot")+" for "+count(len(s.Breakpoints), "breakpoint"))
	if s.Message != "" {
		text += Field("Status", string(s.Status)+": "+s.Message)
	}
	t := Table{{"From", "To", "Objective from", "Objective to", "Slope", "Enters", "Leaves"}}
	for _, p := range s.Pieces {
		var cells []string
		for _, v := range p.values() {
			cells = append(cells, v.String())
		}
		if p.Status != lp.Optimal {
			cells[2] = string(p.Status)
		}
		t = append(t, append(cells, listed(p.entering, mostNames), listed(p.leaving, mostNames)))
	}
	if len(t) > 1 {
		text += "\n" + t.WithoutEmptyColumns().String()
	}
	return text
}

// WriteJSON writes the sweep on one line.
func (s *Sweep) WriteJSON(w io.Writer) error { return writeLine(w, s) }

// WriteCSV writes a line for each piece.
func (s *Sweep) WriteCSV(w io.Writer) error {
	numbers := []string{"from", "to", "objective_from", "objective_to", "slope"}
	table := [][]string{slices.Concat(numbers, []string{"status", "entering", "leaving", "format"})}
	for _, field := range numbers {
		if s.Exact {
			table[0] = append(table[0], field+"_exact")
		}
	}
	for _, p := range s.Pieces {
		var plain, exact []string
		for _, v := range p.values() {
			if plain = append(plain, v.Plain.Exact()); s.Exact {
				exact = append(exact, v.Exact.String())
			}
		}
		table = append(table, slices.Concat(plain, []string{
			string(p.Status), CSVText(listed(p.entering, len(p.entering))), CSVText(listed(p.leaving, len(p.leaving))),
			strconv.Itoa(Format),
		}, exact))
	}
	return writeCSV(w, table, s.Relaxed)
}
