package picture

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// limit is a side or a bound: normal · x ≤ side.
type limit struct {
	normal r2.Vec
	side   float64
	lp.Place
	upper, equation bool
}

func limitsOf(m *lp.Model) (limits []limit) {
	add := func(normal r2.Vec, lower, upper float64, at lp.Place) {
		if math.Abs(upper) < accuracy.Infinity {
			limits = append(limits, limit{normal, upper, at, true, lower == upper})
		}
		if math.Abs(lower) < accuracy.Infinity {
			limits = append(limits, limit{r2.Scale(-1, normal), -lower, at, false, lower == upper})
		}
	}
	for i, lower := range m.RowLower {
		add(r2.Vec{X: m.A.At(i, 0), Y: m.A.At(i, 1)}, lower, m.RowUpper[i], lp.Place{Row: true, Index: i})
	}
	add(r2.Vec{X: 1}, m.ColLower[0], m.ColUpper[0], lp.Place{Index: 0})
	add(r2.Vec{Y: 1}, m.ColLower[1], m.ColUpper[1], lp.Place{Index: 1})
	return limits
}

// slack is 0 where it is within the rounding of its terms.
func (l limit) slack(v r2.Vec) float64 {
	const noise = 1e-9
	slack := l.side - r2.Dot(l.normal, v)
	if math.Abs(slack) <= noise*(math.Abs(l.side)+math.Abs(l.normal.X*v.X)+math.Abs(l.normal.Y*v.Y)) {
		return 0
	}
	return slack
}

func holdAt(limits []limit, v r2.Vec) bool {
	return !slices.ContainsFunc(limits, func(l limit) bool { return l.slack(v) < 0 })
}

// cut returns what some limits leave of a convex polygon (Sutherland and Hodgman). That may be a segment or a point.
func cut(polygon []r2.Vec, limits ...limit) []r2.Vec {
	for _, l := range limits {
		var kept []r2.Vec
		for k, from := range polygon {
			to := polygon[(k+1)%len(polygon)]
			here, there := l.slack(from), l.slack(to)
			if here >= 0 {
				kept = append(kept, from)
			}
			if here*there < 0 {
				kept = append(kept, l.snap(r2.Add(from, r2.Scale(here/(here-there), r2.Sub(to, from)))))
			}
		}
		polygon = kept
	}
	return polygon
}

// snap moves a point onto the line, which it has missed by rounding.
func (l limit) snap(v r2.Vec) r2.Vec {
	switch {
	case l.normal.Y == 0:
		v.X = l.side / l.normal.X
	case l.normal.X == 0:
		v.Y = l.side / l.normal.Y
	}
	return v
}

// Window is the part of the plane that is drawn.
type Window struct{ From, To r2.Vec }

// ErrWindow is the error of a window that a user has chosen badly.
var ErrWindow = errors.New("the window needs four numbers, as in 0,10,0,8, and each pair must rise")

// Check passes the zero window, which stands for the usual one.
func (w Window) Check() error {
	rises := func(from, to float64) bool { return -accuracy.Infinity < from && from < to && to < accuracy.Infinity }
	if w != (Window{}) && (!rises(w.From.X, w.To.X) || !rises(w.From.Y, w.To.Y)) {
		return ErrWindow
	}
	return nil
}

func (w Window) corners() []r2.Vec {
	return []r2.Vec{w.From, {X: w.To.X, Y: w.From.Y}, w.To, {X: w.From.X, Y: w.To.Y}}
}

func (w Window) size() r2.Vec { return r2.Sub(w.To, w.From) }

func (w Window) has(v r2.Vec) bool {
	return v.X >= w.From.X && v.X <= w.To.X && v.Y >= w.From.Y && v.Y <= w.To.Y
}

func (w Window) with(points ...r2.Vec) Window {
	for _, v := range points {
		w.From = r2.Vec{X: min(w.From.X, v.X), Y: min(w.From.Y, v.Y)}
		w.To = r2.Vec{X: max(w.To.X, v.X), Y: max(w.To.Y, v.Y)}
	}
	return w
}

// grown adds a share of its size all round. A window without a width or a height first gets one.
func (w Window) grown(share float64) Window {
	size := w.size()
	fallback := max(size.X, size.Y)
	if fallback == 0 {
		fallback = max(1, math.Abs(w.To.X), math.Abs(w.To.Y))
	}
	if size.X <= accuracy.Default*math.Abs(w.To.X) {
		w.To.X += fallback
	}
	if size.Y <= accuracy.Default*math.Abs(w.To.Y) {
		w.To.Y += fallback
	}
	by := r2.Scale(share, w.size())
	return Window{r2.Sub(w.From, by), r2.Add(w.To, by)}
}

// segment returns the two ends of what a window shows of a limit's line.
func (w Window) segment(l limit) (from, to r2.Vec, visible bool) {
	on := slices.DeleteFunc(cut(w.corners(), l), func(v r2.Vec) bool { return l.slack(v) != 0 })
	if len(on) < 2 || l.normal == (r2.Vec{}) {
		return from, to, false
	}
	along := func(a, b r2.Vec) int { return cmp.Compare(r2.Cross(l.normal, a), r2.Cross(l.normal, b)) }
	from, to = slices.MinFunc(on, along), slices.MaxFunc(on, along)
	return from, to, from != to
}

// crossings lists the points at which two lines meet, and those at which a line meets an axis.
func crossings(limits []limit) (points []r2.Vec) {
	lines := append(slices.Clip(limits), limit{normal: r2.Vec{X: 1}}, limit{normal: r2.Vec{Y: 1}})
	for k, a := range lines {
		for _, b := range lines[:k] {
			det := r2.Cross(a.normal, b.normal)
			if math.Abs(det) > accuracy.Same*math.Abs(a.normal.X*b.normal.Y) {
				points = append(points, r2.Vec{
					X: (a.side*b.normal.Y - b.side*a.normal.Y) / det, Y: (a.normal.X*b.side - b.normal.X*a.side) / det,
				})
			}
		}
	}
	return points
}

// frame chooses a window. It has the given points, and the region's corners unless they are so far out that the rest
// would be lost. Then it grows to the nearer crossings, so that the lines meet the axes as they would on paper.
func frame(limits []limit, must []r2.Vec) Window {
	const farOut, nearby, border, open = 30, 1.2, 0.07, 0.5 // times the size so far
	all := crossings(limits)
	corners := slices.DeleteFunc(slices.Clone(all), func(v r2.Vec) bool { return !holdAt(limits, v) })
	if len(corners) == 0 {
		corners = all
	}
	slices.SortFunc(corners, func(a, b r2.Vec) int { return cmp.Compare(r2.Norm2(a), r2.Norm2(b)) })
	first := slices.Concat(must, corners)[0]
	w := Window{first, first}.with(must...)
	for _, v := range corners {
		if size := w.size(); size.X == 0 || size.Y == 0 || w.grown(farOut).has(v) {
			w = w.with(v)
		}
	}
	near := w.grown(nearby)
	bounds := slices.DeleteFunc(slices.Clone(limits), func(l limit) bool { return l.Row })
	for _, v := range all {
		if v.X*v.Y == 0 && near.has(v) && (holdAt(bounds, v) || v == r2.Vec{}) {
			w = w.with(v)
		}
	}
	if w = w.grown(0); len(cut(w.corners(), limits...)) > 0 { // an open side gets room to show that it is open
		w = w.with(cut(w.grown(open).corners(), limits...)...)
	}
	return w.grown(border)
}
