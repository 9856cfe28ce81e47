package mathprog

import (
	"iter"
	"strings"
)

// suggest returns the end of a message, which names the choice that is nearest to a misspelt word.
func suggest(word string, choices iter.Seq[string]) string {
	const longest, mostEdits = 60, 2
	best, least := "", min(mostEdits, len(word)/3)+1
	for choice := range choices {
		if len(word) > longest || max(len(choice)-len(word), len(word)-len(choice)) > mostEdits || choice == word {
			continue
		}
		if d := edits(strings.ToLower(word), strings.ToLower(choice)); d < least || d == least && choice < best {
			best, least = choice, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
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
