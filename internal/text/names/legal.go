package names

import (
	"strconv"
	"strings"
	"unicode"
)

// Legal returns n distinct names that a format can carry, and how many had to
// change. repair maps a name to a legal one, and a legal one to itself. Names
// that are legal already keep their spelling.
func Legal(n int, name func(int) string, repair func(string) string) (legal []string, changed int) {
	legal = make([]string, n)
	taken := make(map[string]bool, n)
	for k := range legal {
		if s := name(k); repair(s) == s && !taken[s] {
			legal[k], taken[s] = s, true
		}
	}
	for k := range legal {
		if legal[k] != "" {
			continue
		}
		s := repair(name(k))
		for taken[s] {
			s += "_" + strconv.Itoa(k+1)
		}
		legal[k], taken[s] = s, true
		changed++
	}
	return legal, changed
}

// Printable returns s with each character that could steer a terminal written
// as an escape sequence.
func Printable(s string) string {
	if strings.IndexFunc(s, unprintable) < 0 {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unprintable(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func unprintable(r rune) bool { return r == unicode.ReplacementChar || !unicode.IsGraphic(r) }
