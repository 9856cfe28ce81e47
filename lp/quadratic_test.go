package lp_test

import (
	"math"
	"strings"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestBuilderAddsUpProductsAndMatrices(t *testing.T) {
	var b lp.Builder
	x, y := b.AddVar("x", 0, 0, 1), b.AddVar("y", 0, 0, 1)
	b.AddProduct(x, x, 3)
	b.AddProduct(y, x, 5)
	b.AddQuadratic([]lp.Var{y, x}, mat.NewSymDense(2, []float64{8, 1, 1, 2}))
	m, err := b.Model()
	if want := mat.NewDense(2, 2, []float64{8, 6, 6, 8}); err != nil || !m.IsQuadratic() || !mat.Equal(m.Q, want) {
		t.Errorf("%v, %v", m, err)
	}
	for want, mistake := range map[string]func(*lp.Builder){
		"did not make": func(b *lp.Builder) { b.AddProduct(x, 7, 1) },
		"order 1":      func(b *lp.Builder) { b.AddQuadratic([]lp.Var{x}, mat.NewSymDense(2, nil)) },
		"order 0":      func(b *lp.Builder) { b.AddQuadratic(nil, (*mat.SymDense)(nil)) },
		"finite":       func(b *lp.Builder) { b.AddProduct(x, x, math.NaN()) },
	} {
		var b lp.Builder
		b.AddVar("x", 0, 0, 1)
		mistake(&b)
		if _, err := b.Model(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateNamesAFaultInQ(t *testing.T) {
	for want, q := range map[string]*sparse.CSC{
		"2 by 2":             sparse.NewCSC(1, 1, []int{0, 1}, []int{0}, []float64{1}),
		"outside":            sparse.NewCSC(2, 2, []int{0, 1, 1}, []int{2}, []float64{1}),
		"one finite entry":   sparse.NewCSC(2, 2, []int{0, 2, 2}, []int{0, 0}, []float64{1, 1}),
		"both triangles":     sparse.NewCSC(2, 2, []int{0, 1, 1}, []int{1}, []float64{1}),
		`"y" and column "x"`: sparse.NewCSC(2, 2, []int{0, 1, 2}, []int{1, 0}, []float64{1, math.Nextafter(1, 2)}),
	} {
		m := lptest.Parse(t, "min|x + y|st|end")
		if m.Q = q; m.Validate() == nil || !strings.Contains(m.Validate().Error(), want) {
			t.Errorf("got %v, want %q", m.Validate(), want)
		}
	}
}

func TestChecksCountQ(t *testing.T) {
	m := lptest.Parse(t, "min|-3 a - 2 b + [4 a^2 + 2 a*b + 2 b^2]/2|st|a + b <= 1|end")
	optimum := lp.Point{Value: []float64{0.5, 0.5}, Dual: []float64{-0.5}, ReducedCost: []float64{0, 0}}
	if s, err := m.Check(optimum); err != nil || s.Objective != -1.5 || s.Errors.Max() != 0 {
		t.Errorf("at the optimum: %+v, %v", s, err)
	}
	// At (1, 0), column a is off by 1.5 among terms of 1 + 3 + 4 + 0.5. P is −1, and D is −2.5.
	optimum.Value = []float64{1, 0}
	if s, _ := m.Check(optimum); s.Errors.Dual != 1.5/8.5 || s.Errors.Gap != 0.75 {
		t.Errorf("at a corner: %+v", s.Errors)
	}
	valley := lptest.Parse(t, "min|-a + a^2 - 2 a*b + b^2|st|end")
	along, _ := valley.CheckUnbounded([]float64{1, 1})
	across, _ := valley.CheckUnbounded([]float64{1, 0.999})
	if !along.Holds() || across.Holds() {
		t.Errorf("along the valley %+v, and across it %+v", along, across)
	}
}
