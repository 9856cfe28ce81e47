package picture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// lattice is the integer points in a window. Where only one column is integer, they make segments.
type lattice struct {
	inside  [][]r2.Vec
	outside []r2.Vec
}

// latticeOf leaves them out where they would be too dense to tell apart.
func latticeOf(m *lp.Model, limits []limit, w Window) (l lattice) {
	const mostAcross = 80
	whole := [2]bool{discrete.IsInteger(m, 0), discrete.IsInteger(m, 1)}
	if whole[0] && w.size().X > mostAcross || whole[1] && w.size().Y > mostAcross {
		return l
	}
	axis := 0
	if !whole[0] {
		axis = 1
	}
	from, to := [...]float64{w.From.X, w.From.Y}, [...]float64{w.To.X, w.To.Y}
	for k := 0.0; whole[axis] && k <= mostAcross && math.Ceil(from[axis])+k <= to[axis]; k++ {
		level := math.Ceil(from[axis]) + k
		if whole[0] && whole[1] {
			l.addColumn(m, limits, level, from[1], to[1])
			continue
		}
		a, b, _ := w.segment(limit{normal: [...]r2.Vec{{X: 1}, {Y: 1}}[axis], side: level})
		if part := cut([]r2.Vec{a, b}, limits...); len(part) > 0 && a != b {
			l.inside = append(l.inside, part)
		}
	}
	return l
}

func (l *lattice) addColumn(m *lp.Model, limits []limit, x, from, to float64) {
	for k := range int(math.Floor(to)-math.Ceil(from)) + 1 {
		v := r2.Vec{X: x, Y: math.Ceil(from) + float64(k)}
		if holdAt(limits, v) && discrete.Check(m, []float64{v.X, v.Y}) == nil {
			l.inside = append(l.inside, []r2.Vec{v})
		} else {
			l.outside = append(l.outside, v)
		}
	}
}

func (l lattice) swatch() swatch {
	if slices.ContainsFunc(l.inside, func(part []r2.Vec) bool { return len(part) > 1 }) {
		return swatch{line: pen(blue, 2)}
	}
	const few = 400
	if len(l.inside)+len(l.outside) > few {
		return swatch{mark: mark(blue, 1.3, draw.CircleGlyph{})}
	}
	return swatch{mark: mark(blue, 2.3, draw.CircleGlyph{})}
}

func (l lattice) paint(s *sheet) {
	style := l.swatch()
	for _, v := range l.outside {
		s.dot(mark(grey, 0.7, draw.CircleGlyph{}), faint, s.at(v))
	}
	for _, part := range l.inside {
		if style.mark.Shape == nil {
			s.line(style.line, faint, s.all(part)...)
		} else {
			s.dot(style.mark, plain, s.at(part[0]))
		}
	}
}
