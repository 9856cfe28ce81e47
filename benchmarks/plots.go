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

	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/text/names"
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255},
	{204, 121, 167, 255}, {86, 180, 233, 255}, {90, 90, 90, 255},
}

const (
	plotWidth     = 20 * vg.Centimeter
	profileHeight = 12 * vg.Centimeter
	barHeight     = 0.5 * vg.Centimeter
	plotMargin    = 3 * vg.Centimeter // for the title and the axis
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
	save := func(path string, draw func([]row) (*plot.Plot, error), height vg.Length) error {
		if path == "" {
			return nil
		}
		p, err := draw(rows)
		if err != nil {
			return err
		}
		picture, err := p.WriterTo(plotWidth, height, plotFormat(path))
		if err != nil {
			return err
		}
		return output.Write(path, func(w io.Writer) error {
			_, err := picture.WriteTo(w)
			return err
		})
	}
	return cmp.Or(save(c.Profile, profilePlot, profileHeight),
		save(c.Phases, phasesPlot, plotMargin+barHeight*vg.Length(max(len(rows), len(phases)))))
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
	solvers, ratios := profiles(rows)
	end := math.Exp2(math.Floor(math.Log2(slices.Max(append(slices.Concat(ratios...), 1)))) + 1)
	p := plot.New()
	p.Title.Text = fmt.Sprintf("Performance profile of whole-process time, %d models", len(rows))
	p.X.Label.Text, p.Y.Label.Text = "time over that of the fastest solver", "share of models solved within that factor"
	var ticks plot.ConstantTicks
	for v := 1.0; v <= end; v *= 2 {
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
		p.Add(line)
		p.Legend.Add(solver, line)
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
	for n, phase := range phases {
		shares := make(plotter.Values, len(rows))
		for k, r := range rows {
			if r.Seconds.Total > 0 {
				shares[k] = 100 * phase.of(r.Seconds) / r.Seconds.Total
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
		labels = append(labels, fmt.Sprintf("%s (%.2g s)", names.Printable(r.Name), r.Seconds.Total))
	}
	p.NominalY(labels...)
	p.X.Tick.Marker = plot.ConstantTicks{
		{Value: 0, Label: "0"}, {Value: 25, Label: "25"}, {Value: 50, Label: "50"},
		{Value: 75, Label: "75"}, {Value: 100, Label: "100"},
	}
	p.X.Max, p.Legend.Top = 120, true // room for the legend
	return p, nil
}
