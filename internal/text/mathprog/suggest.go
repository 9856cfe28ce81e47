package mathprog

import (
	"iter"

	"github.com/lpabo/lpabo/internal/text/names"
)

// suggest returns the end of a message, which names the choice that is nearest to a misspelt word.
func suggest(word string, choices iter.Seq[string]) string {
	const mostEdits = 2
	return names.Suggestion(word, choices, min(mostEdits, len(word)/3))
}
