package lpformat_test

import (
	"log"
	"os"
	"strings"

	"github.com/lpabo/lpabo/lpformat"
)

func Example() {
	model, _, err := lpformat.Read(strings.NewReader("max\n 3x + 2y\nst\n wood: x + y + 1 <= 5\nbounds\n x <= 3\nend"))
	if err != nil {
		log.Fatal(err)
	}
	if _, err := lpformat.Write(os.Stdout, model); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Maximize
	//  objective: + 3 x + 2 y
	// Subject To
	//  wood: + x + y <= 4
	// Bounds
	//  0 <= x <= 3
	// End
}
