package postsolve_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
	"github.com/lpabo/lpabo/presolve"
)

// Presolve removes this whole model, so the empty point solves what is left.
// The history restores the value and the dual.
func ExampleHistory_Restore() {
	model, _, err := lpformat.Read(strings.NewReader("min\n 3 x\nst\n floor: 2 x >= 8\nend"))
	if err != nil {
		log.Fatal(err)
	}
	reduced, err := presolve.Run(context.Background(), model, presolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	point, err := reduced.History.Restore(lp.Point{})
	if err != nil {
		log.Fatal(err)
	}
	steps, err := reduced.History.Explain(model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n%s\n", point, strings.Join(steps, "\n"))
	// Output:
	// {Value:[4] Dual:[1.5] ReducedCost:[0]}
	// singleton row: row "floor" gives column "x" the lower bound 4
	// singleton row: drop row "floor"
	// empty column: fix column "x" at 4
}
