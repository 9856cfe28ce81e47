package picture

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg/draw"
)

// cells is the fineness of the grid on which a level of the objective is traced.
const cells = 120

func (d *drawing) gridPoint(i, j int) r2.Vec {
	size := d.Window.size()
	return r2.Add(d.Window.From, r2.Vec{X: size.X * float64(i) / cells, Y: size.Y * float64(j) / cells})
}

// objectiveRange returns the least and the greatest value in the window.
func (d *drawing) objectiveRange() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for k := range (cells + 1) * (cells + 1) {
		value := d.f.at(d.gridPoint(k/(cells+1), k%(cells+1)))
		low, high = min(low, value), max(high, value)
	}
	return low, high
}

// paintLevels draws a few round ones, and the optimum's with an arrow to its better side.
func (d *drawing) paintLevels() {
	const count, arrow = 7, 26
	low, high := d.objectiveRange()
	if !(high > low) {
		return
	}
	step := roundStep((high - low) / count)
	for k := range count + 1 {
		d.paintLevel((math.Ceil(low/step)+float64(k))*step+0, levelPen, faint)
	}
	for _, v := range optimumOf(d.Relaxed) {
		d.paintLevel(d.Relaxed.Objective, bestLevelPen, plain)
		if gradient := d.f.gradient(v); r2.Norm(gradient) > 1e-6*(high-low)/r2.Norm(d.Window.size()) {
			way := d.outward(r2.Scale(-d.f.sign, gradient))
			tip := r2.Add(d.at(v), r2.Scale(arrow, way))
			d.line(pen(black, 1), precious, d.at(v), r2.Sub(tip, r2.Scale(4, way)))
			d.head(black, tip, way)
		}
	}
}

func (d *drawing) paintLevel(level float64, style draw.LineStyle, harm float64) {
	if d.Model.IsQuadratic() {
		d.paintCurvedLevel(level, style, harm)
		return
	}
	a, b, visible := d.Window.segment(limit{normal: d.f.cost, side: level - d.f.offset})
	if !visible {
		return
	}
	from, to := d.at(a), d.at(b)
	d.line(style, harm, from, to)
	if harm > faint {
		return
	}
	// Its value goes last, near an end, and only where there is room.
	d.labelled = append([]func(){func() {
		const tolerable = 1
		var places []place
		for _, p := range beside(from, to, r2.Vec{}) {
			p.harm = r2.Norm(r2.Sub(p.middle, to)) / r2.Norm(r2.Sub(from, to)) / 2
			places = append(places, p)
		}
		if best := d.best(shown(level), places); best.harm < tolerable {
			d.write(shown(level), grey, best)
		}
	}}, d.labelled...)
}

// paintCurvedLevel follows a ray from the window's best point in each direction. The objective only gets worse along
// that, since it is convex, so it meets the level once at most.
func (d *drawing) paintCurvedLevel(level float64, style draw.LineStyle, harm float64) {
	const directions = 720
	best := d.Window.From
	for k := range (cells + 1) * (cells + 1) {
		if v := d.gridPoint(k/(cells+1), k%(cells+1)); d.f.sign*d.f.at(v) < d.f.sign*d.f.at(best) {
			best = v
		}
	}
	var curve []r2.Vec
	room, size := d.f.sign*(level-d.f.at(best)), d.Window.size()
	for k := 0; k <= directions && room > 0; k++ {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / directions)
		way := r2.Vec{X: cos * size.X, Y: sin * size.Y}
		slope := d.f.sign * r2.Dot(way, d.f.gradient(best))
		curvature := d.f.sign * r2.Dot(way, r2.Sub(d.f.gradient(way), d.f.cost))
		const farBeyond = 100 // windows
		if t := 2 * room / (slope + math.Sqrt(slope*slope+2*curvature*room)); t > 0 && t < farBeyond {
			curve = append(curve, d.at(r2.Add(best, r2.Scale(t, way))))
		} else {
			d.line(style, harm, curve...)
			curve = nil
		}
	}
	d.line(style, harm, curve...)
}
