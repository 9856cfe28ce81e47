package benchmarks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/names"
)

// Lines differ in their dashes and their marks too, for print.
var (
	dashes = [][]vg.Length{nil, {7, 3}, {2, 2}, {8, 2, 2, 2}, {4, 4}, {12, 3}, {2, 2, 2, 5}}
	marks  = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
)

const (
	profileHeight = 13 * vg.Centimeter
	barHeight     = 0.5 * vg.Centimeter
	captions      = 3.5 * vg.Centimeter // the height of the title and the axis
	longestLabel  = 28                  // characters of a model's name
)

func drawPlots(c *Config, rows []row) error {
	save := func(path string, build func([]row) (*plot.Plot, error), height vg.Length) error {
		if path == "" {
			return nil
		}
		p, err := build(rows)
		if err != nil {
			return err
		}
		return picture.Save(path, p, height)
	}
	return cmp.Or(save(c.Profile, profilePlot, profileHeight),
		save(c.Phases, phasesPlot, captions+barHeight*vg.Length(max(len(rows), len(picture.Palette)))))
}

// profiles returns, for each setting and then each peer, its times over the best time
// on each model that it solved, in order.
func profiles(rows []row) (solvers []string, ratios [][]float64) {
	all := entrants(rows)
	ratios = make([][]float64, len(all))
	for n, e := range all {
		solvers = append(solvers, e.name)
		for k := range rows {
			if wall, best := e.wall(&rows[k]), bestWall(all, &rows[k]); wall > 0 && best > 0 {
				ratios[n] = append(ratios[n], wall/best)
			}
		}
	}
	for _, r := range ratios {
		slices.Sort(r)
	}
	return solvers, ratios
}

// profilePlot is Dolan and Moré's performance profile.
func profilePlot(rows []row) (*plot.Plot, error) {
	rows = comparableRows(rows)
	solvers, ratios := profiles(rows)
	end := math.Exp2(math.Floor(math.Log2(slices.Max(append(slices.Concat(ratios...), 1)))) + 1)
	p := plot.New()
	p.Title.Text = fmt.Sprintf("Performance profile of whole-process time, %d models", len(rows)) + relaxedMark(rows)
	p.X.Label.Text, p.Y.Label.Text = "time over that of the fastest solver", "share of models solved within that factor"
	var ticks plot.ConstantTicks
	const mostTicks = 10
	for v := 1.0; v <= end; v *= math.Exp2(math.Ceil(math.Log2(end) / mostTicks)) {
		ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', 0, 64)})
	}
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks
	p.Add(plotter.NewGrid())
	for n, solver := range solvers {
		points := plotter.XYs{{X: 1}}
		for k, ratio := range ratios[n] {
			points = append(points, plotter.XY{X: ratio, Y: float64(k+1) / float64(len(rows))})
		}
		line, err := plotter.NewLine(append(points, plotter.XY{X: end, Y: points[len(points)-1].Y}))
		if err != nil {
			return nil, err
		}
		line.StepStyle, line.Width = plotter.PostStep, vg.Points(1.8)
		line.Color, line.Dashes = picture.Palette[n%len(picture.Palette)], dashes[n%len(dashes)]
		// Each line has its marks at other places, so that lines that coincide show them all.
		const marksPerLine = 5
		var marked plotter.XYs
		for k := range marksPerLine {
			x := math.Pow(end, (float64(k)+(float64(n)+0.5)/float64(len(solvers)))/marksPerLine)
			below, _ := slices.BinarySearch(ratios[n], x)
			marked = append(marked, plotter.XY{X: x, Y: points[below].Y})
		}
		dots, err := plotter.NewScatter(marked)
		if err != nil {
			return nil, err
		}
		dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: vg.Points(3.5), Shape: marks[n%len(marks)]}
		p.Add(line, dots)
		p.Legend.Add(shorten(names.Printable(solver)), line, dots)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0.97, end, 0, 1.02 // so that no curve hides in the frame
	return p, nil
}

// phasesPlot shows shares, since the times span orders of magnitude. Each label
// has the model's total.
func phasesPlot(rows []row) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text = "Time by phase", "share of the model's time, in percent"
	rows = slices.Clone(rows)
	slices.Reverse(rows) // the axis runs upward
	var below *plotter.BarChart
	for n, phase := range append(slices.Clone(phases), phase{"other", otherSeconds}) {
		shares := make(plotter.Values, len(rows))
		for k, r := range rows {
			if r.Seconds.Total > 0 {
				shares[k] = 100 * phase.of(r.Seconds) / spanned(r.Seconds)
			}
		}
		bars, err := plotter.NewBarChart(shares, barHeight*0.75)
		if err != nil {
			return nil, err
		}
		bars.Horizontal, bars.Color, bars.LineStyle.Width = true, picture.Palette[n], 0
		if below != nil {
			bars.StackOn(below)
		}
		below = bars
		p.Add(bars)
		p.Legend.Add(phase.name, bars)
	}
	var labels []string
	for _, r := range rows {
		labels = append(labels, fmt.Sprintf("%s (%.3g s)", shorten(names.Printable(r.Name)), r.Seconds.Total))
	}
	p.NominalY(labels...)
	p.X.Tick.Marker = plot.ConstantTicks{
		{Value: 0, Label: "0"}, {Value: 25, Label: "25"}, {Value: 50, Label: "50"},
		{Value: 75, Label: "75"}, {Value: 100, Label: "100"},
	}
	p.X.Min, p.X.Max = 0, 100
	return p, nil
}

func otherSeconds(s report.Seconds) float64 { return spanned(s) - inPhases(s) }

// spanned is over the total where two methods have raced.
func spanned(s report.Seconds) float64 { return max(s.Total, inPhases(s)) }

func inPhases(s report.Seconds) (sum float64) {
	for _, phase := range phases {
		sum += phase.of(s)
	}
	return sum
}

// shorten keeps both ends of a name, since a family's names differ at one of them.
func shorten(name string) string {
	runes := []rune(name)
	if len(runes) <= longestLabel {
		return name
	}
	return string(runes[:longestLabel/2]) + "…" + string(runes[len(runes)-longestLabel/2+1:])
}
