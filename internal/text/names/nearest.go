package names

import (
	"iter"
	"strings"
)

// Nearest returns the choice that the fewest edits make of a word, in any case, or nothing if that takes too many.
func Nearest(word string, choices iter.Seq[string], mostEdits int) string {
	const longest = 200 // since the work is the product of two lengths
	best, least := "", mostEdits+1
	for choice := range choices {
		if max(len(word), len(choice)) > longest || max(len(choice)-len(word), len(word)-len(choice)) > least ||
			choice == word {
			continue
		}
		if d := edits(strings.ToLower(word), strings.ToLower(choice)); d < least || d == least && choice < best {
			best, least = choice, d
		}
	}
	return best
}

// Suggestion returns the end of a message, which names that choice.
func Suggestion(word string, choices iter.Seq[string], mostEdits int) string {
	if best := Nearest(word, choices, mostEdits); best != "" {
		return "; did you mean " + best + "?"
	}
	return ""
}

// edits is Damerau and Levenshtein's distance, in which swapping two letters counts once.
func edits(a, b string) int {
	older, old, now := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range now {
		now[j] = j
	}
	for i := range len(a) {
		older, old, now = old, now, older
		now[0] = i + 1
		for j := range len(b) {
			now[j+1] = min(now[j], old[j+1], old[j]) + 1
			if a[i] == b[j] {
				now[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				now[j+1] = min(now[j+1], older[j-1]+1)
			}
		}
	}
	return now[len(b)]
}
