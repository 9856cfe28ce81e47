package mps_test

import (
	"fmt"
	"log"
	"os"

	"github.com/lpabo/lpabo/mps"
)

func ExampleRead() {
	file, err := os.Open("../examples/transport.mps")
	if err != nil {
		log.Fatal(err)
	}
	model, warnings, err := mps.Read(file)
	if err != nil || file.Close() != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %+v %q\n", model.Name, model.Size(), warnings)
	// Output: transport {Rows:5 Columns:6 Nonzeros:12} []
}
