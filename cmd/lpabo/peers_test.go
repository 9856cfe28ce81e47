package main

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/mps"
)

func execute(t *testing.T, program string, args ...string) string {
	t.Helper()
	text, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, text)
	}
	return string(text)
}

// find returns the number in the last match of a pattern.
func find(t *testing.T, log, pattern string) float64 {
	t.Helper()
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(log, -1)
	if matches == nil {
		t.Fatalf("no %s in\n%s", pattern, log)
	}
	v, err := strconv.ParseFloat(matches[len(matches)-1][1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func solveTo(t *testing.T, model string, args ...string) *report.Solution {
	t.Helper()
	path := filepath.Join(t.TempDir(), "solution.json")
	execute(t, "lpabo", append([]string{"solve", "-q", model, "--solution", path}, args...)...)
	text, _ := os.ReadFile(path)
	s, err := report.ReadSolution(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// eachModel runs a test on two examples, and on Netlib if LPABO_MODELS has it.
func eachModel(t *testing.T, test func(t *testing.T, model string)) {
	t.Helper()
	models := []string{filepath.Join(root, "examples/diet.lp"), filepath.Join(root, "examples/transport.mps")}
	if folder := os.Getenv("LPABO_MODELS"); folder != "" {
		netlib, _ := filepath.Glob(filepath.Join(folder, "netlib/*.mps*"))
		models = append(models, netlib...)
	}
	for _, model := range models {
		t.Run(filepath.Base(model), func(t *testing.T) {
			t.Parallel()
			test(t, model)
		})
	}
}

func TestClpsBasisIsAccepted(t *testing.T) {
	need(t, "clp")
	model, basis := filepath.Join(root, "examples/transport.mps"), filepath.Join(t.TempDir(), "clp.bas")
	execute(t, "clp", model, "-solve", "-basisOut", basis)
	if s := solveTo(t, model, "--start-basis", basis); s.Objective != 580 || s.Pivots != 0 {
		t.Errorf("got %v after %d pivots", s.Objective, s.Pivots)
	}
}

func TestClpAcceptsTheBasis(t *testing.T) {
	need(t, "clp")
	eachModel(t, func(t *testing.T, model string) {
		const fewPivots = 5
		plain, basis := filepath.Join(t.TempDir(), "model.mps"), filepath.Join(t.TempDir(), "model.bas")
		execute(t, "lpabo", "convert", model, plain)
		ours := solveTo(t, model, "--basis", basis)
		log := execute(t, "clp", plain, "-presolve", "off", "-basisIn", basis, "-primalSimplex")
		if !lptest.Near(find(t, log, `Optimal objective (\S+)`), float64(ours.Objective), 1e-6) ||
			find(t, log, `- (\d+) iterations`) > fewPivots {
			t.Errorf("our objective is %v, but Clp says\n%s", ours.Objective, log)
		}
	})
}

func TestPeersReadConvertedFiles(t *testing.T) {
	need(t, "clp")
	need(t, "glpsol")
	eachModel(t, func(t *testing.T, model string) {
		original, _, err := lpabo.ReadFile(model)
		if err != nil {
			t.Fatal(err)
		}
		const quick = 20_000 // nonzeros: beyond that the peers' simplex takes long
		for extension, glpkFlag := range map[string]string{".mps": "--freemps", ".lp": "--lp"} {
			path := filepath.Join(t.TempDir(), "model"+extension)
			execute(t, "lpabo", "convert", model, path)
			back, _, err := lpabo.ReadFile(path)
			if err != nil || !lptest.Same(back, original) {
				t.Fatalf("%s does not read back exactly: %v", extension, err)
			}
			if original.Size().Nonzeros > quick {
				continue
			}
			want := float64(solveTo(t, path).Objective)
			got := find(t, execute(t, "clp", path, "-solve"), `Optimal objective (\S+)`)
			if !lptest.Near(got, want, 1e-6) {
				t.Errorf("Clp finds %v in %s, not %v", got, extension, want)
			}
			if slices.ContainsFunc(back.RowNames, func(name string) bool { return strings.Contains(name, " ") }) {
				glpkFlag = "--mps"
			}
			got = find(t, execute(t, "glpsol", glpkFlag, path), `(?:obj|Objective value) =\s*(\S+)`)
			if extension == ".mps" {
				got += 2 * original.Offset // GLPK takes the constant with the other sign
			}
			if !lptest.Near(got, want, 1e-6) {
				t.Errorf("GLPK finds %v in %s, not %v", got, extension, want)
			}
		}
	})
}

func TestLPSolvesFilesGiveItsObjective(t *testing.T) {
	need(t, "lp_solve")
	folder, agreed := t.TempDir(), 0
	plain, written := filepath.Join(folder, "model.mps"), filepath.Join(folder, "model.lp")
	const models = 300
	for seed := range uint64(models) {
		random := rand.New(rand.NewPCG(seed, 0))
		m, _ := lptest.Planted(random, 8, false)
		if seed%2 == 0 {
			m = lptest.Generic(t, random, 1+int(seed%7), 2+int(seed%9))
		}
		if err := output.Write(plain, func(w io.Writer) error { _, err := mps.Write(w, m); return err }); err != nil {
			t.Fatal(err)
		}
		execute(t, "lp_solve", "-S1", "-parse_only", "-fmps", plain, "-wlp", written)
		log, _ := exec.Command("lp_solve", "-S3", written).Output() // it exits 0 only at an optimum
		back, warnings, err := lpabo.ReadFile(written)
		if text, _ := os.ReadFile(written); err != nil || warnings != nil {
			t.Fatalf("%v, %q for\n%s", err, warnings, text)
		}
		if !bytes.Contains(log, []byte("Value of objective function")) {
			continue
		}
		r, err := lpabo.Solve(t.Context(), back, lpabo.Options{})
		if err != nil || !lptest.Near(r.Objective, find(t, string(log), `objective function: (\S+)`), 1e-5) {
			t.Errorf("seed %d: got %v, %v, but lp_solve says%s", seed, r.Objective, err, log)
		}
		agreed++
	}
	if agreed < models*9/10 {
		t.Errorf("lp_solve solved only %d models", agreed)
	}
}

// glpkRanges reads the report of glpsol --ranges. Each row and column has two
// lines, which hold the lower and the upper ends at fixed places.
func glpkRanges(text string) (activity, cost map[string][2]float64) {
	activity, cost = map[string][2]float64{}, map[string][2]float64{}
	lines := strings.Split(text, "\n")
	for k, line := range lines {
		if !regexp.MustCompile(`^ +\d+ \S+ +(BS|N[LUFS]) `).MatchString(line) {
			continue
		}
		ends := func(from, to int) (pair [2]float64) {
			for n := range pair {
				pair[n], _ = strconv.ParseFloat(strings.TrimSpace(lines[k+n][from:to]), 64) // "." is 0
			}
			return pair
		}
		name := strings.Fields(line)[1]
		activity[name], cost[name] = ends(65, 79), ends(79, 93)
	}
	return activity, cost
}

func TestRangesAgreeWithGLPK(t *testing.T) {
	need(t, "glpsol")
	models := map[string]string{
		filepath.Join(root, "examples/production.lp"): "--lp",
		filepath.Join(root, "examples/transport.mps"): "--freemps",
	}
	for seed := range 20 {
		m := lptest.Generic(t, rand.New(rand.NewPCG(uint64(seed), 0)), 2+seed%6, 3+seed%7)
		for i, lower := range m.RowLower { // GLPK lets one side of a range pass the other
			if lower < m.RowUpper[i] && !math.IsInf(lower, 0) {
				m.RowUpper[i] = math.Inf(1)
			}
		}
		path := filepath.Join(t.TempDir(), "model.lp")
		if err := os.WriteFile(path, []byte(lptest.Format(m)), 0o600); err != nil {
			t.Fatal(err)
		}
		models[path] = "--lp"
	}
	for model, flag := range models {
		path := filepath.Join(t.TempDir(), "ranges.txt")
		execute(t, "glpsol", flag, model, "--ranges", path)
		text, _ := os.ReadFile(path)
		activity, cost := glpkRanges(string(text))
		compare := func(name string, ours *report.Range, theirs [2]float64) {
			for k, end := range []report.Number{ours.Lower, ours.Upper} {
				if !end.Finite() && !math.IsInf(theirs[k], 0) ||
					end.Finite() && !lptest.Near(float64(end), theirs[k], 1e-5) {
					t.Errorf("%s has the range %+v, and in GLPK %v", name, *ours, theirs)
				}
			}
		}
		s := solveTo(t, model, "--ranging")
		for _, c := range s.Columns {
			compare(c.Name, c.Range, cost[c.Name])
		}
		for _, r := range s.Rows {
			if r.Basis != "basic" { // for a basic row, GLPK ranges something else
				compare(r.Name, r.Range, activity[r.Name])
			}
		}
	}
}
