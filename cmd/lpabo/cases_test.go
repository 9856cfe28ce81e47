package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/face/report"
)

// Each line of commands.tsv has the right statuses, the objective, the flags, and a pattern for the message.
// The status "told" is any that comes with a warning.
func TestCasesWithAndWithoutPresolve(t *testing.T) {
	folder := filepath.Join(root, "testdata/cases")
	table, err := os.ReadFile(filepath.Join(folder, "commands.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		c := strings.Split(line, "\t")
		file, statuses, says := c[0], strings.Split(c[1], "|"), c[4]
		flags := strings.Fields(strings.TrimSuffix(c[3], "-"))
		for _, presolve := range []string{"on", "off"} {
			args := []string{"solve", filepath.Join(folder, file), "--json", "-q", "--presolve", presolve}
			command := exec.Command("lpabo", append(args, flags...)...)
			var messages bytes.Buffer
			command.Stderr = &messages
			output, _ := command.Output() // the report has the status
			var r report.Report
			if err := json.Unmarshal(output, &r); err != nil {
				t.Fatalf("%s: %v: %s", file, err, &messages)
			}
			if statuses[0] == "told" && r.Warnings != nil {
				r.Status = "told"
			}
			want, err := strconv.ParseFloat(c[2], 64)
			allowed := 1e-8 * min(1e6, 1+math.Abs(want))
			off := err == nil && r.Status == "optimal" && math.Abs(float64(r.Objective)-want) > allowed
			if !slices.Contains(statuses, string(r.Status)) || off ||
				says != "-" && !regexp.MustCompile(says).Match(messages.Bytes()) {
				t.Errorf("%s with presolve %s: %s %v: %s", file, presolve, r.Status, r.Objective, &messages)
			}
		}
	}
}
