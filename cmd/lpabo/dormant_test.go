//go:build gc && !go1.27

package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The scripts show that plots and archives work once they are woken. This shows that they sleep, and
// that a new version of a library has brought no package which starts before those that it imports.
func TestDormantLibrariesDoNotStart(t *testing.T) {
	source, err := os.ReadFile("../../internal/cli/dormant/libraries.go")
	if err != nil {
		t.Fatal(err)
	}
	dormant := allMatches(`go:linkname \w+ (\S+)\.\.inittask`, source)
	command := exec.Command("lpabo", "--version")
	command.Env = append(os.Environ(), "GODEBUG=inittrace=1")
	trace, err := command.CombinedOutput()
	started := allMatches(`(?m)^init (\S+) @`, trace)
	if err != nil || !slices.Contains(started, "github.com/spf13/cobra") {
		t.Fatalf("%v: %s", err, trace)
	}
	listing, err := exec.Command("go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Deps " "}}`, ".").Output()
	if err != nil {
		t.Skip("the packages cannot be listed: ", err)
	}
	found := 0
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		name, place := words[0], slices.Index(dormant, words[0])
		if place >= 0 {
			found++
		}
		runs := slices.Contains(started, name)
		if place >= 0 && runs {
			t.Errorf("%s has started", name)
		}
		for _, imported := range words[1:] {
			switch needed := slices.Index(dormant, imported); {
			case needed < 0:
			case place >= 0 && place < needed:
				t.Errorf("%s wakes before %s, which it imports", name, imported)
			case runs && name != "main" && !strings.HasPrefix(name, "github.com/lpabo/"):
				t.Errorf("%s starts while %s, which it imports, is dormant", name, imported)
			}
		}
	}
	if found != len(dormant) || found == 0 {
		t.Errorf("the command has %d of the %d dormant packages", found, len(dormant))
	}
}

func allMatches(pattern string, text []byte) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
		found = append(found, string(match[1]))
	}
	return found
}
