package picture

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A label has a few places where it could stand. It takes the one that covers least of what is drawn already.

const labelSize = 10 // points

// sheet is a canvas that knows what is on it. Its coordinates are points.
type sheet struct {
	draw.Canvas
	across, up func(float64) vg.Length
	style      text.Style
	taken      []speck
}

// speck is a point that has ink, with the harm of covering it.
type speck struct {
	r2.Vec
	harm float64
}

// The harm of covering a speck of a faint line, of a plain one, and of a mark or a label.
const faint, plain, precious = 0.05, 1, 20

func newSheet(c draw.Canvas, p *plot.Plot) *sheet {
	s := &sheet{Canvas: c, style: p.Legend.TextStyle}
	s.across, s.up = p.Transforms(&c)
	s.style.Font.Size, s.style.XAlign, s.style.YAlign = vg.Points(labelSize), draw.XCenter, draw.YCenter
	return s
}

// at converts a point of the model.
func (s *sheet) at(v r2.Vec) r2.Vec { return r2.Vec{X: s.across(v.X).Points(), Y: s.up(v.Y).Points()} }

func (s *sheet) all(points []r2.Vec) (converted []r2.Vec) {
	for _, v := range points {
		converted = append(converted, s.at(v))
	}
	return converted
}

func point(v r2.Vec) vg.Point { return vg.Point{X: vg.Points(v.X), Y: vg.Points(v.Y)} }

func points(all []r2.Vec) (converted []vg.Point) {
	for _, v := range all {
		converted = append(converted, point(v))
	}
	return converted
}

func (s *sheet) line(style draw.LineStyle, harm float64, path ...r2.Vec) {
	const spacing = 3
	if len(path) < 2 {
		return
	}
	for _, visible := range s.ClipLinesXY(points(path)) {
		s.StrokeLines(style, visible)
		for k := 1; k < len(visible); k++ {
			from, to := visible[k-1], visible[k]
			steps := math.Ceil(math.Hypot((to.X-from.X).Points(), (to.Y-from.Y).Points()) / spacing)
			for n := 0.0; n < steps; n++ {
				on := from.Add(to.Sub(from).Scale(vg.Length(n / steps)))
				s.taken = append(s.taken, speck{r2.Vec{X: on.X.Points(), Y: on.Y.Points()}, harm})
			}
		}
	}
}

func (s *sheet) dot(style draw.GlyphStyle, harm float64, at r2.Vec) {
	s.DrawGlyph(style, point(at))
	s.taken = append(s.taken, speck{at, harm})
}

func (s *sheet) area(fill color.Color, corners ...r2.Vec) {
	if len(corners) > 2 {
		s.FillPolygon(fill, s.ClipPolygonXY(points(corners)))
	}
}

// head draws the head of an arrow, with its tip at a point.
func (s *sheet) head(ink color.Color, tip, direction r2.Vec) {
	const length, halfWidth = 8, 3
	along := r2.Unit(direction)
	base, aside := r2.Sub(tip, r2.Scale(length, along)), r2.Scale(halfWidth, left(along))
	s.area(ink, tip, r2.Add(base, aside), r2.Sub(base, aside))
}

func left(v r2.Vec) r2.Vec { return r2.Vec{X: -v.Y, Y: v.X} }

// place is where a label's middle could stand, with the direction of its text and what speaks against it.
type place struct {
	middle, along r2.Vec
	harm          float64
}

func (s *sheet) halfSize(label string) r2.Vec {
	const padding = 1.5
	return r2.Vec{X: s.style.Width(label).Points()/2 + padding, Y: labelSize/2 + padding}
}

func (p place) corners(half r2.Vec) []r2.Vec {
	along, up := r2.Scale(half.X, p.along), r2.Scale(half.Y, left(p.along))
	low, high := r2.Sub(p.middle, up), r2.Add(p.middle, up)
	return []r2.Vec{r2.Sub(low, along), r2.Add(low, along), r2.Add(high, along), r2.Sub(high, along)}
}

// best returns the place at which a label does least harm.
func (s *sheet) best(label string, places []place) place {
	const outside = 1000 // for each corner
	half, best := s.halfSize(label), place{harm: math.Inf(1)}
	for _, p := range places {
		for _, corner := range p.corners(half) {
			if !s.Contains(point(corner)) {
				p.harm += outside
			}
		}
		for _, t := range s.taken {
			d := r2.Sub(t.Vec, p.middle)
			if math.Abs(r2.Dot(d, p.along)) < half.X+2 && math.Abs(r2.Cross(d, p.along)) < half.Y {
				p.harm += t.harm
			}
		}
		if p.harm < best.harm {
			best = p
		}
	}
	return best
}

// write puts a label on a pale ground, so that a line that it could not avoid does not spoil it.
func (s *sheet) write(label string, ink color.Color, p place) {
	half, style := s.halfSize(label), s.style
	s.area(color.NRGBA{255, 255, 255, 190}, p.corners(r2.Vec{X: half.X, Y: half.Y - 1.5})...)
	style.Color, style.Rotation = ink, math.Atan2(p.along.Y, p.along.X)
	s.FillText(style, point(r2.Add(p.middle, r2.Scale(1.5, left(p.along)))), label)
	for x := -half.X; x <= half.X; x += half.Y {
		for _, y := range [...]float64{-half.Y, 0, half.Y} {
			at := r2.Add(p.middle, r2.Add(r2.Scale(x, p.along), r2.Scale(y, left(p.along))))
			s.taken = append(s.taken, speck{at, precious})
		}
	}
}

// beside lists the places along a line: on the side that a normal points to, or less gladly on the other.
func beside(from, to, normal r2.Vec) (places []place) {
	const count, distance, otherSide, offCentre = 24, 12, 6, 2
	along := r2.Unit(r2.Sub(to, from))
	if along.X < -1e-9 || along.X < 1e-9 && along.Y < 0 { // so that it reads from the left, or from below
		along = r2.Scale(-1, along)
	}
	for k := range count {
		share := (float64(k) + 0.5) / count
		on, harm := r2.Add(from, r2.Scale(share, r2.Sub(to, from))), offCentre*math.Abs(share-0.5)
		places = append(places, place{r2.Add(on, r2.Scale(distance, normal)), along, harm},
			place{r2.Sub(on, r2.Scale(distance-2, normal)), along, harm + otherSide})
	}
	return places
}

// around lists the places for a level label near a point.
func (s *sheet) around(label string, at r2.Vec) (places []place) {
	const count = 16
	half := s.halfSize(label)
	for _, gap := range [...]float64{6, 14, 26} {
		for k := range count {
			sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 2) / count)
			reach := math.Max(math.Abs(sin), math.Abs(cos))
			by := r2.Vec{X: cos / reach * (half.X + gap), Y: sin / reach * (half.Y + gap)}
			places = append(places, place{r2.Add(at, by), r2.Vec{X: 1}, gap / 4})
		}
	}
	return places
}
