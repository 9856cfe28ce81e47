package modelfile

import (
	"bytes"
	"errors"
	"os"
	"slices"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Kind is what a file holds.
type Kind int

// The kinds.
const (
	Other Kind = iota
	Model
	Answer // a basis or a table of lpabo's
)

// ErrIrregular is for a device or a pipe, which may never end and cannot be read twice.
var ErrIrregular = errors.New("not a regular file")

// Identify tells a file's kind from its opening. An error says why it is known to be no model.
func Identify(path string) (Kind, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Other, ErrIrregular
	}
	file, err := os.Open(path)
	if err != nil {
		return Other, withoutPath(err)
	}
	defer file.Close()
	text, err := input.Open(file)
	if err != nil {
		return Other, err
	}
	head, _ := text.Peek(text.Size()) // a fault further on is for the reader to find
	switch {
	case text.Format == input.MPS && isBasis(head), bytes.HasPrefix(head, []byte("Model       ")):
		return Answer, nil
	case text.Format == input.Unknown:
		return Other, nil
	}
	return Model, nil
}

// isBasis looks at the first record after NAME.
func isBasis(head []byte) bool {
	for line := range bytes.Lines(head) {
		if words := bytes.Fields(line); len(words) > 0 && line[0] != '*' && string(words[0]) != "NAME" {
			return slices.Contains([]string{"XL", "XU", "UL", "LL", "BS", "ENDATA"}, string(words[0]))
		}
	}
	return false
}
