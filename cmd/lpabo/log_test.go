package main

import (
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/lp"
)

func TestPivotsAreABarOnlyOnATerminal(t *testing.T) {
	for terminal, want := range map[bool]string{true: "\r[##########          ] crossover", false: "    100 left"} {
		var out strings.Builder
		log := iterationLog{out: &out, terminal: terminal}
		for _, left := range []int{100, 50, 0} {
			log.add(lpabo.Progress{Size: lp.Size{Rows: 1}, Phase: "crossover", Pivots: 100 - left, Left: left})
		}
		text := out.String()
		last := text[strings.LastIndex(text, "crossover"):]
		if !strings.Contains(text, want) || strings.Contains(text, "\r") != terminal ||
			!strings.Contains(last, "100 pivots,      0 left") || !strings.HasSuffix(last, "\n") {
			t.Errorf("on a terminal %v: %q", terminal, text)
		}
	}
}
