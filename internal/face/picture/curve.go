package picture

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// curve is a sweep on its way to the paper.
type curve struct {
	*report.Sweep
	// at returns the objective of piece k at a value of the parameter.
	lines []api.Piece
	Window
}

var (
	curvePen, nowPen = pen(blue, 2), pen(darkGrey, 0.8, 4, 3)
	breakMark        = mark(blue, 2.8, draw.CircleGlyph{})
	washes           = map[lp.Status]color.Color{lp.Infeasible: paleGrey, lp.Unbounded: paleRed}
)

// SaveSweep draws a model's optimum against the parameter.
func SaveSweep(path string, m *lp.Model, of *api.Curve) error {
	const height = 13 * vg.Centimeter
	s := report.NewSweep(m, of, 0)
	c := &curve{Sweep: s, lines: of.Pieces}
	c.frame()
	p := newPlot(names.Printable(s.Model)+": the optimum as "+s.Parameter.Label()+" moves", s.Parameter.Label(),
		map[string]string{"minimize": "minimum", "maximize": "maximum"}[s.Sense], c.Window)
	p.Add(painter(c.paint))
	for _, status := range [...]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
		if !slices.ContainsFunc(s.Pieces, func(p report.Piece) bool { return p.Status == status }) {
			continue
		}
		if status == lp.Optimal {
			p.Legend.Add("optimum", swatch{line: curvePen, mark: breakMark})
		} else {
			p.Legend.Add(string(status), swatch{fill: washes[status]})
		}
	}
	if now := float64(s.Parameter.Value); now >= c.From.X && now <= c.To.X {
		p.Legend.Add("the model's value", swatch{line: nowPen})
	}
	return Save(path, p, height)
}

// frame goes a little beyond the last breakpoint on a side that has no end.
func (c *curve) frame() {
	const beyond, border = 0.2, 0.08
	var values []float64
	for _, p := range c.Pieces {
		for _, v := range [...]report.Number{p.From, p.To, c.Parameter.Value} {
			if v.Finite() && v >= p.From && v <= p.To {
				values = append(values, float64(v))
			}
		}
	}
	if values == nil {
		values = []float64{0}
	}
	c.From.X, c.To.X = slices.Min(values), slices.Max(values)
	more := beyond * (c.To.X - c.From.X)
	if more == 0 {
		more = max(1, c.To.X, -c.To.X) / 2
	}
	if n := len(c.Pieces); n == 0 || !c.Pieces[0].From.Finite() || c.Pieces[0].From == c.Pieces[n-1].To {
		c.From.X -= more
	}
	if n := len(c.Pieces); n == 0 || !c.Pieces[n-1].To.Finite() || c.Pieces[0].From == c.Pieces[n-1].To {
		c.To.X += more
	}
	var heights []float64
	for k, p := range c.Pieces {
		if from, to := c.ends(k); p.Status == lp.Optimal {
			heights = append(heights, from.Y, to.Y)
		}
	}
	if heights == nil {
		heights = []float64{0, 1}
	}
	c.From.Y, c.To.Y = slices.Min(heights), slices.Max(heights)
	if more = border * (c.To.Y - c.From.Y); !(more > accuracy.Default*math.Abs(c.To.Y)) {
		more = max(1, math.Abs(c.To.Y)) / 2
	}
	c.From.Y, c.To.Y = c.From.Y-more, c.To.Y+more
}

// at returns the objective of an optimal piece at a value. It starts from the nearest known objective, since a far
// one would drown the answer in rounding.
func (c *curve) at(k int, value float64) float64 {
	p := c.lines[k]
	known, objective := 0.0, p.Intercept.Value
	for _, end := range [...][2]float64{{p.From.Value, p.ObjectiveFrom.Value}, {p.To.Value, p.ObjectiveTo.Value}} {
		if end[0] == value {
			return end[1]
		} else if math.Abs(end[0]-value) < math.Abs(known-value) {
			known, objective = end[0], end[1]
		}
	}
	return objective + p.Slope.Value*(value-known)
}

// ends returns the ends of what the window shows of a piece.
func (c *curve) ends(k int) (from, to r2.Vec) {
	p := c.Pieces[k]
	from.X, to.X = max(float64(p.From), c.From.X), min(float64(p.To), c.To.X)
	if p.Status == lp.Optimal {
		from.Y, to.Y = c.at(k, from.X), c.at(k, to.X)
	}
	return from, to
}

func (c *curve) paint(canvas draw.Canvas, page *plot.Plot) {
	const mostLabelled = 12 // pieces
	s := newSheet(canvas, page)
	for k, p := range c.Pieces {
		if from, to := c.ends(k); p.Status != lp.Optimal {
			from.Y, to.Y = c.From.Y, c.To.Y
			s.area(washes[p.Status], s.all(Window{from, to}.corners())...)
		}
	}
	if now := float64(c.Parameter.Value); c.Parameter.Value.Finite() {
		s.line(nowPen, faint, s.at(r2.Vec{X: now, Y: c.From.Y}), s.at(r2.Vec{X: now, Y: c.To.Y}))
	}
	var slopes []func()
	for k, p := range c.Pieces {
		a, b := c.ends(k)
		if from, to := s.at(a), s.at(b); p.Status == lp.Optimal && from != to {
			s.line(curvePen, plain, from, to)
			label := "slope " + short(report.Value{Plain: p.Slope, Exact: p.SlopeExact})
			if length := r2.Norm(r2.Sub(to, from)); length > 2*s.halfSize(label).X {
				normal := left(r2.Unit(r2.Sub(to, from)))
				slopes = append(slopes, func() { s.write(label, blue, s.best(label, beside(from, to, normal))) })
			}
		}
	}
	style := breakMark
	if len(c.Pieces) > mostLabelled {
		style.Radius /= 2
	}
	for _, b := range c.Breakpoints {
		if b.Objective.Finite() {
			s.dot(style, precious, s.at(r2.Vec{X: float64(b.Value), Y: float64(b.Objective)}))
		}
	}
	if len(c.Pieces) > mostLabelled {
		return
	}
	for _, write := range slopes {
		write()
	}
	for _, b := range c.Breakpoints {
		if b.Objective.Finite() {
			label := "(" + short(report.Value{Plain: b.Value, Exact: b.ValueExact}) + ", " +
				short(report.Value{Plain: b.Objective, Exact: b.ObjectiveExact}) + ")"
			at := s.at(r2.Vec{X: float64(b.Value), Y: float64(b.Objective)})
			s.write(label, black, s.best(label, s.around(label, at)))
		}
	}
}

// short returns a fraction only if it takes little room.
func short(v report.Value) string {
	const longest = 9
	if text := v.Exact.String(); text != "" && len(text) <= longest {
		return strings.Replace(text, "-", "−", 1)
	}
	return shown(float64(v.Plain))
}
