// Package plot draws what "lpabo plot" and "lpabo sweep" do, as .svg, .png or .pdf by the path's extension.
// It is apart from package lpabo, since it brings fonts into a program.
package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

// mostPlottedRows keeps the work on all pairs of lines to seconds. Far fewer already fill a page.
const mostPlottedRows = 300

// mostPlotNodes is far more than two columns need, unless their search would never end.
const mostPlotNodes = 100_000

// Options are the choices of [Model]. The zero value is the default.
type Options struct {
	// Paths is "simplex", "ipm", "none", or else both methods.
	Paths string `flag:"paths both|simplex|ipm|none" help:"whose paths to draw"`
	// Window, unless it is all 0, has the left, right, bottom and top of what is shown.
	Window [4]float64 `flag:"window LEFT,RIGHT,BOTTOM,TOP" help:"show only this part of the plane"`
	// Relax leaves out the integer points.
	Relax bool `flag:"relax" help:"draw the LP relaxation of an integer model"`
}

// Curve draws the result of a model's sweep.
func Curve(path string, m *lp.Model, curve *api.Curve) error {
	if err := cmp.Or(m.Validate(), picture.Check(path)); err != nil {
		return err
	} else if curve == nil || !m.Size().Has(curve.Place) {
		return errors.New("the curve is not of this model")
	}
	return picture.SaveSweep(path, m, curve)
}

// Model draws the region, the rows and the objective of a model that has two columns, with each method's path.
func Model(ctx context.Context, path string, m *lp.Model, options Options) error {
	w := options.Window
	window := picture.Window{From: r2.Vec{X: w[0], Y: w[2]}, To: r2.Vec{X: w[1], Y: w[3]}}
	if err := cmp.Or(m.Validate(), picture.Check(path), window.Check()); err != nil {
		return err
	} else if size := m.Size(); size.Columns != 2 || size.Rows > mostPlottedRows {
		return fmt.Errorf("a plot is for two columns and up to %d rows, and the model has %d and %d",
			mostPlottedRows, size.Columns, size.Rows)
	} else if err := pipeline.NeedOneObjective(m, "a plot"); err != nil {
		return err
	}
	plane, err := options.solve(ctx, m)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, context.Cause(ctx))
	}
	plane.Window = window
	return plane.Save(path)
}

// solve runs each method as a trace does, and keeps the points that it passes.
func (o Options) solve(ctx context.Context, m *lp.Model) (plane picture.Plane, err error) {
	plane.Model, plane.Central = m, o.Paths != "simplex" && o.Paths != "none"
	q := pipeline.Request{Model: m, Options: api.Options{Relax: true, IIS: true}}
	if plane.Relaxed, err = pipeline.Run(ctx, q); err != nil || plane.Relaxed.Status == lp.Infeasible {
		return plane, err
	}
	q.Observer = &trace.Observer{
		Begin:   func(*lp.Model) {},
		Iterate: func(it trace.Iterate) { plane.Iterates = append(plane.Iterates, picture.PointOf(it.Value)) },
		Basis:   func(b trace.Basis) { plane.Vertices = append(plane.Vertices, picture.PointOf(b.Value)) },
		Node:    func(trace.Node) {},
	}
	if q.Options.Method = api.MethodIPM; plane.Central && plane.Relaxed.Status == lp.Optimal {
		_, err = pipeline.Run(ctx, q)
	}
	if q.Options.Method = api.MethodSimplex; err == nil && !m.IsQuadratic() && o.Paths != "ipm" && o.Paths != "none" {
		var bySimplex *api.Result
		if bySimplex, err = pipeline.Run(ctx, q); err == nil && bySimplex.Status == plane.Relaxed.Status {
			plane.Relaxed = bySimplex // of several optima, the one at the end of the path
		}
	}
	if err == nil && len(m.Indicators) > 0 && !o.Relax {
		err = errors.New("a plot cannot show indicators; --relax draws the rest")
	}
	if err == nil && m.IsInteger() && !o.Relax {
		q.Options, q.Observer = api.Options{NodeLimit: mostPlotNodes}, nil
		plane.Integer, err = pipeline.Run(ctx, q)
		if r := plane.Integer; err == nil && (r.Status == lp.Limit || r.Status == lp.NumericalFailure) {
			err = fmt.Errorf("the search for whole numbers has found no answer (%s); --relax draws the rest", r.Message)
		}
	}
	return plane, err
}
