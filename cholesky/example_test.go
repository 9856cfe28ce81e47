package cholesky_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lpabo/lpabo/cholesky"
)

// This solves with [[4, 2], [2, 3]], given as diag(2, 1) + 2 bbᵀ for b = (1, 1).
func Example() {
	ctx := context.Background()
	b := cholesky.Columns{Start: []int32{0, 2}, Index: []int32{0, 1}, Value: []float64{1, 1}}
	f, err := cholesky.Analyze(ctx, cholesky.Matrix{N: 2, B: b}, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := f.Factor(ctx, []float64{2, 1}, []float64{2}); err != nil {
		log.Fatal(err)
	}
	x := []float64{8, 8}
	if err := f.Solve(x); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", x)
	// Output: [1.000 2.000]
}
