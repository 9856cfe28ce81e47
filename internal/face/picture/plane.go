package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Plane is a model of two variables, with what the methods have made of it.
type Plane struct {
	Model *lp.Model
	// Relaxed is the result of the model without its integrality, and Integer that with it, or nil.
	Relaxed, Integer *api.Result
	// The points that the barrier and the simplex method have passed.
	Iterates, Vertices []r2.Vec
	// Central asks for the central path.
	Central bool
	// Window is chosen if it is the zero value.
	Window Window
}

// drawing is a plane on its way to the paper.
type drawing struct {
	Plane
	*sheet
	limits   []limit
	region   []r2.Vec
	f        objective
	central  []r2.Vec
	lattice  lattice
	labelled []func() // what is written once all is drawn
}

var (
	edgePen, rowPen, conflictPen = pen(blue, 1.6), pen(darkGrey, 0.8), pen(vermilion, 1.6)
	levelPen, bestLevelPen       = pen(grey, 0.5, 3, 3), pen(black, 1, 6, 3)
	centralPen, simplexPen       = pen(green, 1.8), pen(vermilion, 2.2)
	iteratePen, flatPen          = pen(purple, 0.7, 1.5, 1.5), pen(blue, 5)
	iterateMark, vertexMark      = mark(purple, 2.6, draw.PyramidGlyph{}), mark(vermilion, 2.6, draw.BoxGlyph{})
	optimumMark, integerMark     = mark(black, 3.6, draw.CircleGlyph{}), mark(black, 6, ring{})
)

// ring is a bolder glyph than gonum's ring.
type ring struct{}

func (ring) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	c.SetLineStyle(pen(style.Color, 1.4))
	var circle vg.Path
	circle.Move(vg.Point{X: at.X + style.Radius, Y: at.Y})
	circle.Arc(at, style.Radius, 0, 2*math.Pi)
	circle.Close()
	c.Stroke(circle)
}

// PointOf converts the values of the two columns.
func PointOf(x []float64) r2.Vec { return r2.Vec{X: x[0], Y: x[1]} }

func optimumOf(r *api.Result) []r2.Vec {
	if r == nil || r.Status != lp.Optimal {
		return nil
	}
	return []r2.Vec{PointOf(r.Value)}
}

// Save draws the plane in a file.
func (p Plane) Save(path string) error {
	const height = 15 * vg.Centimeter
	d := &drawing{Plane: p, limits: limitsOf(p.Model), f: objectiveOf(p.Model)}
	if d.Window == (Window{}) {
		framed := slices.Clone(d.limits)
		framed = slices.DeleteFunc(framed, func(l limit) bool { return p.isEmpty() && !d.conflicts(l) })
		d.Window = frame(framed, slices.Concat(optimumOf(p.Relaxed), optimumOf(p.Integer), p.Vertices))
	}
	if !p.isEmpty() {
		d.region = cut(d.Window.corners(), d.limits...)
	}
	if low, high := d.objectiveRange(); p.Central && p.Relaxed.Status == lp.Optimal && len(d.region) > 2 && high > low {
		d.central = centralPath(d.f, d.limits, middle(d.region), high-low)
	}
	if p.Integer != nil {
		d.lattice = latticeOf(p.Model, d.limits, d.Window)
	}
	m := p.Model
	page := newPlot(d.title(), names.Printable(m.ColName(0)), names.Printable(m.ColName(1)), d.Window)
	page.Add(painter(d.paint))
	d.explain(&page.Legend)
	return Save(path, page, height)
}

func (p Plane) isEmpty() bool { return p.Relaxed.Status == lp.Infeasible }

func (d *drawing) conflicts(l limit) bool {
	conflict := d.Relaxed.Conflict
	return d.isEmpty() && (conflict == nil || slices.ContainsFunc(conflict, func(c api.Limit) bool {
		return c.Place == l.Place && (c.Upper == l.upper || l.equation)
	}))
}

func middle(polygon []r2.Vec) (sum r2.Vec) {
	for _, v := range polygon {
		sum = r2.Add(sum, r2.Scale(1/float64(len(polygon)), v))
	}
	return sum
}

// sum writes coefficients and names as a textbook would.
func sum(coefficients []float64, terms ...string) (text string) {
	for k, c := range coefficients {
		factor := shown(math.Abs(c)) + " "
		if math.Abs(c) == 1 && terms[k] != "" {
			factor = ""
		}
		if c != 0 {
			text += map[bool]string{false: " + ", true: " − "}[c < 0] + factor + terms[k]
		}
	}
	if rest, negative := strings.CutPrefix(text, " − "); negative {
		text = "−" + rest
	}
	return cmp.Or(strings.TrimSpace(strings.TrimPrefix(text, " + ")), "0")
}

func (d *drawing) columnNames() (x, y string) {
	return names.Printable(d.Model.ColName(0)), names.Printable(d.Model.ColName(1))
}

func (d *drawing) title() string {
	x, y := d.columnNames()
	f, r := d.f, cmp.Or(d.Integer, d.Relaxed)
	title := fmt.Sprintf("%s: %s %s", names.Printable(d.Model.Name), d.Model.Sense,
		sum([]float64{f.cost.X, f.cost.Y, f.xx / 2, f.xy, f.yy / 2, f.offset}, x, y, x+"²", x+" "+y, y+"²", ""))
	if d.Model.IsInteger() && d.Integer == nil {
		title += " (relaxed)"
	}
	switch {
	case d.isEmpty():
		return title + "\nThe region is empty: no point meets all of the marked limits"
	case r.Status == lp.Infeasible:
		return title + "\nThe region has no integer point"
	case r.Status == lp.Unbounded:
		return title + "\nThe objective is unbounded"
	case r.Status != lp.Optimal:
		return title + "\nThe solve has ended with the status " + string(r.Status)
	}
	return title
}

func (d *drawing) explain(legend *plot.Legend) {
	add := func(present bool, label string, s swatch) {
		if present {
			legend.Add(label, s)
		}
	}
	add(d.region != nil && !d.isFlat(), "feasible region", swatch{fill: paleBlue})
	add(d.region != nil && d.isFlat(), "feasible region", swatch{line: flatPen})
	add(true, "limit, hatched outside", swatch{line: rowPen})
	add(d.isEmpty(), "limits in conflict", swatch{line: conflictPen})
	add(d.isEmpty(), "what they exclude", swatch{fill: paleRed})
	low, high := d.objectiveRange()
	add(high > low && !d.isEmpty(), "equal objective", swatch{line: levelPen})
	add(len(d.Vertices) > 0, "simplex path", swatch{line: simplexPen, mark: vertexMark})
	add(len(d.central) > 1, "central path", swatch{line: centralPen})
	add(len(d.Iterates) > 0, "barrier's iterates", swatch{line: iteratePen, mark: iterateMark})
	add(d.lattice.inside != nil, "integer points", d.lattice.swatch())
	add(optimumOf(d.Relaxed) != nil, map[bool]string{false: "optimum", true: "relaxed optimum"}[d.Integer != nil],
		swatch{mark: optimumMark})
	add(optimumOf(d.Integer) != nil, "integer optimum", swatch{mark: integerMark})
}

func (d *drawing) paint(c draw.Canvas, p *plot.Plot) {
	d.sheet = newSheet(c, p)
	d.area(paleBlue, d.all(d.region)...)
	for _, l := range d.limits {
		if d.conflicts(l) && !l.equation {
			beyond := limit{normal: r2.Scale(-1, l.normal), side: -l.side}
			d.area(conflictWash, d.all(cut(d.Window.corners(), beyond))...)
		}
	}
	if !d.isEmpty() {
		d.paintLevels()
	}
	for _, l := range d.limits {
		d.paintLimit(l)
	}
	d.paintEdges()
	d.lattice.paint(d.sheet)
	d.paintPaths()
	d.paintOutcome()
	for _, write := range slices.Backward(d.labelled) {
		write()
	}
}

// paintEdges leaves the region open where the window cuts it.
func (d *drawing) paintEdges() {
	for k, from := range d.region {
		to := d.region[(k+1)%len(d.region)]
		if slices.ContainsFunc(d.limits, func(l limit) bool {
			return l.normal != r2.Vec{} && l.slack(from) == 0 && l.slack(to) == 0
		}) {
			d.line(edgePen, plain, d.at(from), d.at(to))
		}
	}
	if d.isFlat() {
		d.line(flatPen, plain, d.all(d.region)...)
	}
}

// isFlat reports whether the region is only a segment or a point.
func (d *drawing) isFlat() bool {
	return slices.ContainsFunc(d.limits, func(l limit) bool {
		return l.normal != r2.Vec{} && !slices.ContainsFunc(d.region, func(v r2.Vec) bool { return l.slack(v) != 0 })
	})
}

// outward returns, on the paper, the normal of a line that points the way in which a linear function grows.
func (d *drawing) outward(gradient r2.Vec) r2.Vec {
	size := d.Window.size()
	return r2.Unit(r2.Vec{X: gradient.X * size.X / d.Size().X.Points(), Y: gradient.Y * size.Y / d.Size().Y.Points()})
}

func (d *drawing) paintLimit(l limit) {
	const hatchSpacing, hatchLength = 7, 3.5
	a, b, visible := d.Window.segment(l)
	if !visible || l.equation && !l.upper {
		return
	}
	from, to, normal, style := d.at(a), d.at(b), d.outward(l.normal), rowPen
	if d.conflicts(l) {
		style = conflictPen
	}
	d.line(style, plain, from, to)
	along := r2.Unit(r2.Sub(to, from))
	for at := 0.0; at < r2.Norm(r2.Sub(to, from)) && !l.equation; at += hatchSpacing {
		foot := r2.Add(from, r2.Scale(at, along))
		tip := r2.Add(foot, r2.Scale(hatchLength, r2.Add(normal, along)))
		stroke(d.Canvas, pen(style.Color, 0.4), point(foot), point(tip))
	}
	if !d.deservesLabel(l) {
		return
	}
	d.labelled = append(d.labelled, func() {
		// The shorter text is for a place that the full one would spoil.
		const worthOfFormula = 25
		name, formula := d.describe(l)
		label := strings.TrimPrefix(name+": "+formula, ": ")
		best := d.best(label, beside(from, to, normal))
		if short := d.best(name, beside(from, to, normal)); name != "" && short.harm+worthOfFormula < best.harm {
			label, best = name, short
		}
		d.write(label, style.Color, best)
	})
}

// deservesLabel leaves out a bound of 0, and in a crowded picture what does not decide the answer.
func (d *drawing) deservesLabel(l limit) bool {
	const crowded = 16
	if d.conflicts(l) && d.Relaxed.Conflict != nil {
		return true
	}
	binds := slices.ContainsFunc(optimumOf(d.Relaxed), func(v r2.Vec) bool { return l.slack(v) == 0 })
	return (l.Row || l.side != 0) && (len(d.limits) <= crowded || binds)
}

func (d *drawing) describe(l limit) (name, formula string) {
	relation, sign := " ≤ ", 1.0
	if l.equation {
		relation = " = "
	} else if !l.upper {
		relation, sign = " ≥ ", -1
	}
	if l.Row {
		name = names.Printable(d.Model.RowName(l.Index))
	}
	x, y := d.columnNames()
	return name, sum([]float64{sign * l.normal.X, sign * l.normal.Y}, x, y) + relation + shown(sign*l.side+0)
}

func (d *drawing) paintPaths() {
	d.line(centralPen, plain, d.all(d.central)...)
	iterates := d.all(d.Iterates)
	d.line(iteratePen, plain, iterates...)
	for _, at := range iterates {
		d.dot(iterateMark, precious, at)
	}
	const shortestArrow = 20
	vertices := d.all(d.Vertices)
	for k, to := range vertices {
		d.dot(vertexMark, precious, to)
		if k == 0 {
			continue
		}
		d.line(simplexPen, plain, vertices[k-1], to)
		if step := r2.Sub(to, vertices[k-1]); r2.Norm(step) > shortestArrow {
			d.head(vermilion, r2.Sub(to, r2.Scale(0.45, step)), step)
		}
	}
}

// paintOutcome marks the optima, or the ray.
func (d *drawing) paintOutcome() {
	name := func(at r2.Vec, label string) {
		d.labelled = append(d.labelled, func() { d.write(label, black, d.best(label, d.around(label, at))) })
	}
	for k, r := range [...]*api.Result{d.Relaxed, d.Integer} {
		for _, v := range optimumOf(r) {
			d.dot([...]draw.GlyphStyle{optimumMark, integerMark}[k], precious, d.at(v))
			if d.Window.has(v) && (k == 0 || v != PointOf(d.Relaxed.Value)) {
				name(d.at(v), fmt.Sprintf("%s at (%s, %s)", shown(r.Objective), shown(v.X), shown(v.Y)))
			}
		}
	}
	if r := d.Relaxed; r.Status == lp.Unbounded && d.region != nil {
		const length = 70
		from := d.at(middle(d.region))
		way := r2.Unit(r2.Sub(d.at(PointOf(r.ColRay)), d.at(r2.Vec{})))
		tip := r2.Add(from, r2.Scale(length, way))
		d.line(pen(black, 1.6), precious, from, r2.Sub(tip, r2.Scale(4, way)))
		d.head(black, tip, way)
		name(from, "better without limit")
	}
}
