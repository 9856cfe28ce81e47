package benchmarks

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/text/names"
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart, without its second
// orange. Lines also differ in their dashes and their marks, for print.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{0, 0, 0, 255}, {86, 180, 233, 255}, {130, 130, 130, 255}, {240, 228, 66, 255},
}

var (
	dashes = [][]vg.Length{nil, {7, 3}, {2, 2}, {8, 2, 2, 2}, {4, 4}, {12, 3}, {2, 2, 2, 5}}
	marks  = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
)

const (
	plotWidth     = 22 * vg.Centimeter
	legendWidth   = 3.8 * vg.Centimeter
	profileHeight = 13 * vg.Centimeter
	barHeight     = 0.5 * vg.Centimeter
	captions      = 3.5 * vg.Centimeter // the height of the title and the axis
	margin        = 0.5 * vg.Centimeter
	longestLabel  = 28 // characters of a model's name
)

func plotFormat(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func checkPlot(path string) error {
	if format := plotFormat(path); path != "" && format != "svg" && format != "png" {
		return fmt.Errorf("%s: a plot's name must end in .svg or .png", path)
	}
	return nil
}

func drawPlots(c *Config, rows []row) error {
	save := func(path string, build func([]row) (*plot.Plot, error), height vg.Length) error {
		if path == "" {
			return nil
		}
		p, err := build(rows)
		if err != nil {
			return err
		}
		picture, err := render(p, height, plotFormat(path))
		if err != nil {
			return err
		}
		return output.Write(path, func(w io.Writer) error {
			_, err := picture.WriteTo(w)
			return err
		})
	}
	return cmp.Or(save(c.Profile, profilePlot, profileHeight),
		save(c.Phases, phasesPlot, captions+barHeight*vg.Length(max(len(rows), len(palette)))))
}

// render leaves a margin, and puts the legend beside the plot, where it hides nothing.
func render(p *plot.Plot, height vg.Length, format string) (io.WriterTo, error) {
	picture, err := draw.NewFormattedCanvas(plotWidth, height, format)
	if err != nil {
		return nil, err
	}
	page := draw.New(picture)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	legend := p.Legend
	legend.Top, legend.Left, legend.ThumbnailWidth, legend.Padding = true, true, 2.5*margin, margin/10
	legend.Draw(draw.Crop(page, page.Size().X-legendWidth, 0, 0, -2*margin))
	p.Legend, p.Title.Padding = plot.NewLegend(), margin/2
	p.Draw(draw.Crop(page, 0, -legendWidth-margin, 0, 0))
	return picture, nil
}

// profiles returns, for lpabo and then each peer, its times over the best time
// on each model that it solved, in order.
func profiles(rows []row) (solvers []string, ratios [][]float64) {
	solvers = append([]string{"lpabo"}, peerMethods(rows)...)
	ratios = make([][]float64, len(solvers))
	for k := range rows {
		walls := []float64{math.NaN()}
		if rows[k].Solved {
			walls[0] = rows[k].Wall
		}
		for _, method := range solvers[1:] {
			walls = append(walls, rival{methods: []string{method}}.wall(&rows[k]))
		}
		best := slices.Min(append(slices.DeleteFunc(slices.Clone(walls), math.IsNaN), math.Inf(1)))
		for n, wall := range walls {
			if wall > 0 && best > 0 {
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
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool {
		return r.Solved && slices.ContainsFunc(r.Peers, func(p peerResult) bool { return p.Status == notComparable })
	})
	solvers, ratios := profiles(rows)
	end := math.Exp2(math.Floor(math.Log2(slices.Max(append(slices.Concat(ratios...), 1)))) + 1)
	p := plot.New()
	p.Title.Text = fmt.Sprintf("Performance profile of whole-process time, %d models", len(rows))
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
		line.StepStyle, line.Color, line.Width = plotter.PostStep, palette[n%len(palette)], vg.Points(1.8)
		line.Dashes = dashes[n%len(dashes)]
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
		p.Legend.Add(solver, line, dots)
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
		bars.Horizontal, bars.Color, bars.LineStyle.Width = true, palette[n], 0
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
