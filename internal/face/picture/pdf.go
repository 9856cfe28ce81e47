package picture

import (
	"image/color"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	plotfont "gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdf mends two faults of gonum's canvas: it knows only the letters of Windows-1252, and it darkens a
// translucent colour.
type pdf struct {
	vg.CanvasWriterTo
	glyphs sfnt.Buffer
}

// straight is a colour that has not been multiplied by its alpha, and does not pretend to.
type straight color.NRGBA64

func (c straight) RGBA() (r, g, b, a uint32) {
	return uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A)
}

func (c *pdf) SetColor(ink color.Color) {
	if ink != nil {
		plain, _ := color.NRGBA64Model.Convert(ink).(color.NRGBA64) // as that model promises
		ink = straight(plain)
	}
	c.CanvasWriterTo.SetColor(ink)
}

// FillString draws the letters' outlines. One that the font lacks is left blank.
func (c *pdf) FillString(face plotfont.Face, at vg.Point, text string) {
	em := fixed.I(int(face.Face.UnitsPerEm()))
	scale := face.Font.Size / vg.Length(em)
	var path vg.Path
	for _, letter := range text {
		index, _ := face.Face.GlyphIndex(&c.glyphs, letter)
		outline, _ := face.Face.LoadGlyph(&c.glyphs, index, em, nil)
		var last vg.Point
		for _, segment := range outline {
			var p [len(segment.Args)]vg.Point
			for k, v := range segment.Args {
				p[k] = at.Add(vg.Point{X: vg.Length(v.X) * scale, Y: -vg.Length(v.Y) * scale})
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
				last = p[0]
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
				last = p[0]
			case sfnt.SegmentOpQuadTo: // PDF has only cubic curves
				path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
				last = p[1]
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
				last = p[2]
			}
		}
		advance, _ := face.Face.GlyphAdvance(&c.glyphs, index, em, font.HintingNone)
		at.X += vg.Length(advance) * scale
	}
	if path != nil {
		c.Fill(path)
	}
}
