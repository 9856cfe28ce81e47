package lp_test

import (
	"fmt"
	"log"
	"math"

	"github.com/lpabo/lpabo/lp"
)

func ExampleModel_Check() {
	var b lp.Builder
	x := b.AddVar("x", 3, 0, math.Inf(1))
	b.AddConstraint("floor", 8, math.Inf(1), x.Times(2))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range []float64{4, 3} {
		s, err := model.Check(lp.Point{Value: []float64{value}, Dual: []float64{1.5}, ReducedCost: []float64{0}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("primal error %.2f in %s\n", s.Errors.Primal, model.Describe(s.Errors.WorstPrimal))
	}
	// Output:
	// primal error 0.00 in no row or column
	// primal error 0.13 in row "floor"
}
