package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/modelfile"
)

// The examples of GLPK are read where Debian installs them.
const glpkExamples = "/usr/share/doc/glpk-utils/examples"

func TestGLPKsExamplesGiveItsModels(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(glpkExamples, "*.mod")) // the pattern is valid
	if _, err := exec.LookPath("glpsol"); err != nil || paths == nil {
		t.Skip("glpk-utils is not installed")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil || strings.Contains(string(text), "Uniform") || filepath.Base(path) == "huge.mod" {
			continue // which draws other numbers, or takes a minute
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			glpsol := exec.Command("glpsol", "-m", path, "--nomip", "-w", "relaxed")
			glpsol.Dir = folder
			_ = glpsol.Run() // a check may fail on a relaxation, after the file has been written
			written, _ := os.ReadFile(filepath.Join(folder, "relaxed"))
			_, line, _ := strings.Cut(string(written), "\ns bas ")
			want := strings.Fields(line) // rows with the objective, columns, two states, and the optimum
			file, err := modelfile.Load(t.Context(), path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			} else if len(want) == 0 {
				t.Skip("glpsol has written no solution")
			}
			r, err := lpabo.Solve(t.Context(), file.Model, lpabo.Options{Relax: true, Threads: 1})
			size := file.Size()
			if file.ObjectiveName != "" {
				size.Rows += 1 + len(file.Warnings) // of a second objective
			}
			optimum, _ := strconv.ParseFloat(want[4], 64)
			if err != nil || strconv.Itoa(size.Rows) != want[0] || strconv.Itoa(size.Columns) != want[1] ||
				!lptest.Near(r.Objective, optimum, 1e-7) {
				t.Errorf("%+v and %v, want %v; %v", size, r.Objective, want[:5], err)
			}
		})
	}
}
