package presolve_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

func ExampleRun() {
	var b lp.Builder
	x := b.AddVar("x", 1, 0, math.Inf(1))
	b.AddConstraint("floor", 6, math.Inf(1), x.Times(2))
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	reduced, err := presolve.Run(context.Background(), model, presolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n%+v\n", reduced.Model.Size(), reduced.Counts)
	// Output:
	// {Rows:0 Columns:0 Nonzeros:0}
	// [{Rule:singleton row Applied:1 Rows:1 Columns:0} {Rule:empty column Applied:1 Rows:0 Columns:1}]
}
