// Package picture draws a model of two variables and a sweep, and saves any plot as SVG, PNG or PDF.
package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/output"
)

// Palette has Okabe and Ito's colours, which colour-blind readers can tell apart, without its second orange.
var Palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{0, 0, 0, 255}, {86, 180, 233, 255}, {130, 130, 130, 255}, {240, 228, 66, 255},
}

var (
	blue, green, purple, black, grey = Palette[0], Palette[2], Palette[3], Palette[4], Palette[6]
	vermilion                        = color.RGBA{213, 94, 0, 255}
	paleBlue, paleRed                = color.RGBA{219, 236, 247, 255}, color.RGBA{250, 229, 215, 255}
	conflictWash                     = color.NRGBA{213, 94, 0, 20} // over what a limit in conflict excludes
	paleGrey, darkGrey               = color.RGBA{232, 232, 232, 255}, color.RGBA{70, 70, 70, 255}
)

const (
	width       = 22 * vg.Centimeter
	legendWidth = 3.8 * vg.Centimeter
	margin      = 0.5 * vg.Centimeter
	printDPI    = 200
)

func formatOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// Check returns an error unless a path is empty, or that of a picture.
func Check(path string) error {
	if path != "" && !slices.Contains([]string{"svg", "png", "pdf"}, formatOf(path)) {
		return fmt.Errorf("%s: a plot's name must end in .svg, .png or .pdf", path)
	}
	return nil
}

// Save leaves a margin, and puts the legend beside the plot, where it hides nothing.
func Save(path string, p *plot.Plot, height vg.Length) error {
	sheet, err := draw.NewFormattedCanvas(width, height, formatOf(path))
	if err != nil {
		return err
	}
	switch formatOf(path) {
	case "png":
		sheet = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(printDPI))}
	case "pdf":
		sheet = &pdf{CanvasWriterTo: sheet}
	}
	page := draw.New(sheet)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	legend := p.Legend
	legend.Top, legend.Left, legend.ThumbnailWidth, legend.Padding = true, true, 2*margin, margin/5
	const widerFont = 1.15 // that a viewer of SVG may put in the place of ours
	room := max(legendWidth, widerFont*legend.Rectangle(page).Size().X)
	legend.Draw(draw.Crop(page, page.Size().X-room, 0, 0, -2*margin))
	p.Legend, p.Title.Padding = plot.NewLegend(), margin/2
	p.Draw(draw.Crop(page, 0, -room-margin, 0, 0))
	var drawn bytes.Buffer
	if _, err := sheet.WriteTo(&drawn); err != nil {
		return err
	}
	content := drawn.Bytes()
	if formatOf(path) == "svg" { // these have the same widths
		content = bytes.ReplaceAll(content, []byte("font-family:Liberation Serif"),
			[]byte("font-family:Liberation Serif,Times New Roman,Times,serif"))
	}
	return output.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// painter is a plotter, or its sample in a legend.
type painter func(c draw.Canvas, p *plot.Plot)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) { paint(c, p) }

// swatch is a legend's sample of an area, a line or a mark, or of several.
type swatch struct {
	fill color.Color
	line draw.LineStyle
	mark draw.GlyphStyle
}

func (s swatch) Thumbnail(c *draw.Canvas) {
	if s.fill != nil {
		c.SetColor(s.fill)
		c.Fill(c.Path())
	}
	if s.line.Width > 0 {
		c.StrokeLine2(s.line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	if s.mark.Shape != nil {
		c.DrawGlyph(s.mark, c.Center())
	}
}

func pen(ink color.Color, points float64, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: vg.Points(points), Dashes: dashes}
}

func mark(ink color.Color, radius float64, shape draw.GlyphDrawer) draw.GlyphStyle {
	return draw.GlyphStyle{Color: ink, Radius: vg.Points(radius), Shape: shape}
}

func stroke(c draw.Canvas, style draw.LineStyle, points ...vg.Point) {
	if len(points) > 1 {
		c.StrokeLines(style, c.ClipLinesXY(points)...)
	}
}

// roundTicks puts about eight at round numbers, which gonum's own do not always find.
type roundTicks struct{}

func (roundTicks) Ticks(from, to float64) (ticks []plot.Tick) {
	step := roundStep((to - from) / 8)
	for k := math.Ceil(from / step); k*step <= to && len(ticks) < 20; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: report.Number(k * step).Rounded(10)})
	}
	return ticks
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is not below a length.
func roundStep(length float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(length)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= length {
			return factor * power
		}
	}
	return 10 * power
}

func newPlot(title, across, up string, w Window) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, across, up
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = w.From.X, w.To.X, w.From.Y, w.To.Y
	p.X.Tick.Marker, p.Y.Tick.Marker, p.X.Padding, p.Y.Padding = roundTicks{}, roundTicks{}, 0, 0
	p.Legend.TextStyle.Font.Size = vg.Points(labelSize)
	return p
}

// shown has five digits, and all those before the point of a number that is not huge.
func shown(v float64) string {
	digits := 5
	if size := math.Abs(v); size < 1e10 {
		digits = max(digits, len(strconv.FormatFloat(size, 'f', 0, 64)))
	}
	return strings.Replace(report.Number(v).Rounded(digits), "-", "−", 1)
}
