package ipm_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lpformat"
)

// Where a whole edge is optimal, the iteration ends in its middle.
func ExampleSolve() {
	model, _, err := lpformat.Read(strings.NewReader("max\n x + y\nst\n x + y <= 4\nend"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := ipm.Solve(context.Background(), model, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f\n", result.Status, result.Value)
	// Output: optimal [2.0000 2.0000]
}
