package lpabo_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
)

func ExampleSolve() {
	inf := math.Inf(1)
	b := lp.Builder{Sense: lp.Maximize}
	chairs := b.AddVar("chairs", 45, 0, inf)
	tables := b.AddVar("tables", 80, 0, inf)
	timber := b.AddConstraint("timber", -inf, 110, chairs.Times(2), tables.Times(5))
	b.AddConstraint("joinery", -inf, 116, chairs.Times(3), tables.Times(4))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}

	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if result.Status != lp.Optimal {
		log.Fatalf("%s: %s", result.Status, result.Message)
	}
	fmt.Println(result.Status, result.Objective, result.Value[chairs], result.Value[tables])
	fmt.Printf("timber is worth %.2f\n", result.Dual[timber])
	// Output:
	// optimal 2020 20 14
	// timber is worth 8.57
}

func ExampleReadFile() {
	model, warnings, err := lpabo.ReadFile("examples/production.lp")
	if err != nil {
		log.Fatal(err)
	}
	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{})
	if err != nil || result.Status != lp.Optimal {
		log.Fatal("no optimum")
	}
	chairs, _ := model.ColIndex("chairs")
	finishing, _ := model.RowIndex("finishing")
	_, found := model.ColIndex("sofas")
	fmt.Println(warnings, result.Value[chairs], result.Activity[finishing], found)
	// Output: [] 20 48 false
}

func ExampleOptions_exact() {
	model, _, err := lpformat.Read(strings.NewReader("max\n x\nst\n 0.7 x <= 2\nend"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{Exact: true})
	if err != nil || result.Exact == nil {
		log.Fatal("not proved")
	}
	fmt.Println(result.Status, result.Exact.Value, result.Exact.Dual)
	// Output: optimal [20/7] [10/7]
}

func ExampleSolve_matrix() {
	a := mat.NewDense(2, 2, []float64{
		1, 2,
		3, 1,
	})
	inf := math.Inf(1)
	model, err := lp.FromMatrix([]float64{2, 3}, a, []float64{8, 9}, []float64{inf, inf})
	if err != nil {
		log.Fatal(err)
	}
	iterates := 0
	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{
		Ranging:  true,
		Progress: func(lpabo.Progress) { iterates++ },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value, iterates == result.Iterations+1)
	fmt.Printf("the first cost may go from %.3g to %.3g\n", result.CostRange[0].Lower, result.CostRange[0].Upper)
	// Output:
	// [2 3] true
	// the first cost may go from 1.5 to 9
}

// A solve starts from the basis of an earlier one, after the model has changed.
func ExampleOptions_start() {
	model, _, err := lpformat.Read(strings.NewReader("max\n 3 x + 2 y\nst\n x + y <= 4\n 2 x + y <= 6\nend"))
	if err != nil {
		log.Fatal(err)
	}
	var result *lpabo.Result
	for _, side := range []float64{4, 5} {
		model.RowUpper[0] = side
		result, err = lpabo.Solve(context.Background(), model, lpabo.Options{Start: result})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Method, result.Status, result.Objective)
	}
	// Output:
	// ipm optimal 10
	// simplex optimal 11
}

// Of all plans with the best profit, the second objective takes that with the most tables.
func ExampleSolve_objectives() {
	inf := math.Inf(1)
	b := lp.Builder{Sense: lp.Maximize}
	chairs := b.AddVar("chairs", 60, 0, inf)
	tables := b.AddVar("tables", 80, 0, inf)
	b.AddConstraint("timber", -inf, 110, chairs.Times(2), tables.Times(5))
	b.AddConstraint("joinery", -inf, 116, chairs.Times(3), tables.Times(4))
	b.AddObjective(lp.Objective{Sense: lp.Maximize, Terms: []lp.Term{tables.Times(1)}})
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	result, err := lpabo.Solve(context.Background(), model, lpabo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objectives, result.Value)
	// Output: optimal [2320 14] [20 14]
}
