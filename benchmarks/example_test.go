package benchmarks_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lpabo/lpabo/benchmarks"
)

// This prints a table from stored results. To run models, set Executable, give
// them as the Paths, and leave out Merge.
func ExampleRun() {
	var table strings.Builder
	err := benchmarks.Run(context.Background(), benchmarks.Config{
		Paths: []string{"../testdata/format1/results.jsonl"}, Merge: true, Format: "csv", Table: &table,
	})
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(table.String()) {
		fmt.Println(strings.Split(line, ",")[0])
	}
	// Output:
	// name
	// infeasible
	// model
	// unbounded
	// geometric mean
}
