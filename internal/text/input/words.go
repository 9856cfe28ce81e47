package input

import (
	"encoding/csv"
	"slices"
	"strings"
)

// Words splits a command line at its spaces. Double quotes hold a word together.
func Words(line string) []string {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = ' ', true
	words, _ := reader.Read() // an empty line has none
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}
