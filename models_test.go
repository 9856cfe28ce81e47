package lpabo_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// readTSV returns each line of a table as a map from heading to field.
func readTSV(tb testing.TB, path string) []map[string]string {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	var table []map[string]string
	for _, line := range lines[1:] {
		row, fields := map[string]string{}, strings.Split(line, "\t")
		for k, heading := range strings.Split(lines[0], "\t") {
			row[heading] = fields[k]
		}
		table = append(table, row)
	}
	return table
}

func number(text string) float64 {
	v, _ := strconv.ParseFloat(text, 64) // "-" stands where no number applies
	return v
}

func TestCases(t *testing.T) {
	for _, c := range readTSV(t, "testdata/cases/expected.tsv") {
		t.Run(c["file"], func(t *testing.T) {
			m, warnings, err := lpabo.ReadFile(filepath.Join("testdata/cases", c["file"]))
			status, otherwise, _ := strings.Cut(c["status"], "|")
			if otherwise == "told" && warnings != nil {
				return
			}
			if (err != nil) != (status == "error") {
				t.Fatalf("reading gave %v", err)
			}
			for _, options := range everyPath {
				if err != nil || m.IsQuadratic() && options.Method == lpabo.MethodSimplex {
					break
				}
				r := solve(t, m, options)
				want := lptest.Answer{Status: lp.Status(status), Optimum: number(c["objective"])}
				fault := agree(m, r, want.Status, want.Optimum, bound)
				if m.IsInteger() {
					fault = agreeInIntegers(t, m, r, want, 1)
				}
				if fault != nil {
					t.Errorf("%+v: %v", options, fault)
				}
			}
		})
	}
}

// benchmark is a public model with its line of reference.tsv.
type benchmark struct {
	*lp.Model
	reference map[string]string
}

func (b benchmark) solve(t *testing.T, m *lp.Model, sign float64, options lpabo.Options) *lpabo.Result {
	t.Helper()
	options.Relax = true
	r := solve(t, m, options)
	statuses := strings.Split(b.reference["status"], "|")
	want := lp.Status(statuses[max(0, slices.Index(statuses, string(r.Status)))])
	optimum, tolerance := sign*number(b.reference["objective"]), number(b.reference["tolerance"])
	if len(statuses) > 1 {
		optimum = r.Objective
	}
	if err := agree(m, r, want, optimum, tolerance); err != nil {
		t.Error(err)
	}
	return r
}

// provedOptima replace the reference where that is a floating-point solver's wrong
// value. They are QSopt_ex's, in rational arithmetic.
var provedOptima = map[string]string{"problematic/de063157": "20502502.65852102"}

// eachModel runs a test on the given sets of the folder LPABO_MODELS.
func eachModel(t *testing.T, sets string, test func(t *testing.T, b benchmark)) {
	t.Helper()
	folder := os.Getenv("LPABO_MODELS")
	if _, err := os.Stat(filepath.Join(folder, "reference.tsv")); folder == "" || err != nil {
		t.Skip("LPABO_MODELS names no folder with a reference.tsv")
	}
	for _, reference := range readTSV(t, filepath.Join(folder, "reference.tsv")) {
		if !slices.Contains(strings.Fields(sets), reference["set"]) {
			continue
		}
		name := reference["set"] + "/" + reference["name"]
		reference["objective"] = cmp.Or(provedOptima[name], reference["objective"])
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m, _, err := lpabo.ReadFile(filepath.Join(folder, reference["set"], reference["name"]+".mps.gz"))
			if err != nil {
				t.Fatal(err)
			}
			size := m.Size()
			if float64(size.Rows) != number(reference["rows"]) ||
				float64(size.Columns) != number(reference["columns"]) {
				t.Errorf("the size is %+v", size)
			}
			test(t, benchmark{m, reference})
		})
	}
}

func TestPackedModelsEqualTheirTwins(t *testing.T) {
	eachModel(t, "netlib infeasible", func(t *testing.T, b benchmark) {
		path := filepath.Join(os.Getenv("LPABO_MODELS"), "..", "packed", b.reference["name"])
		if _, err := os.Stat(path); err != nil {
			t.Skip("it has no packed twin")
		}
		m, warnings, err := lpabo.ReadFile(path)
		if err != nil || warnings != nil || lptest.Format(m) != lptest.Format(b.Model) {
			t.Errorf("it differs: %q, %v", warnings, err)
		}
	})
}

const mainSets = "netlib kennington gondzio"

func TestModelsPassThePostsolveCheck(t *testing.T) {
	const mostIterations = 55 // more on these sets means that the steps have jammed
	eachModel(t, mainSets, func(t *testing.T, b benchmark) {
		r := b.solve(t, b.Model, 1, lpabo.Options{CheckPostsolve: true, Crossover: lpabo.CrossoverOff, Threads: 1})
		if r.Recovery != nil || r.Iterations > mostIterations {
			t.Errorf("it needed %d iterations and the recovery steps %v", r.Iterations, r.Recovery)
		}
	})
}

func TestModelsReachAVertex(t *testing.T) {
	eachModel(t, mainSets, func(t *testing.T, b benchmark) {
		r := b.solve(t, b.Model, 1, lpabo.Options{Crossover: lpabo.CrossoverOn, CheckPostsolve: true, Threads: 1})
		if r.ColBasis == nil {
			t.Errorf("no vertex: %v", r.Notes)
		}
	})
}

// Rescaling rounds the data, so that the ties of a degenerate vertex turn into noise.
func TestRescaledModelsReachAVertexAsSoon(t *testing.T) {
	eachModel(t, "gondzio", func(t *testing.T, b benchmark) {
		random := rand.New(rand.NewPCG(7, 1))
		plain := b.solve(t, b.Model, 1, lpabo.Options{Threads: 1})
		r := b.solve(t, lptest.Disguise(b.Model, random, lptest.UpTo30(random), false), 1, lpabo.Options{Threads: 1})
		if r.ColBasis == nil || r.Pivots > 2*plain.Pivots {
			t.Errorf("%d pivots in place of %d, and the notes %q", r.Pivots, plain.Pivots, r.Notes)
		}
	})
}

func TestModelsBySimplex(t *testing.T) {
	eachModel(t, mainSets+" infeasible", func(t *testing.T, b benchmark) {
		if r := b.solve(t, b.Model, 1, lpabo.Options{Method: lpabo.MethodSimplex}); r.Iterations > 0 {
			t.Errorf("it needed the iteration, in the steps %v", r.Recovery)
		}
	})
}

func TestModelsOfMIPLIB3ReachTheirOptima(t *testing.T) {
	folder := filepath.Join(os.Getenv("LPABO_MODELS"), "beyond")
	if _, err := os.Stat(filepath.Join(folder, "miplib3")); err != nil {
		t.Skip("LPABO_MODELS names no folder with beyond/miplib3")
	}
	for _, reference := range readTSV(t, filepath.Join(folder, "reference.tsv")) {
		if reference["set"] != "miplib3" {
			continue
		}
		t.Run(reference["name"], func(t *testing.T) {
			t.Parallel()
			m, _, err := lpabo.ReadFile(filepath.Join(folder, "miplib3", reference["name"]+".mps.gz"))
			if err != nil {
				t.Fatal(err)
			}
			r := solve(t, m, lpabo.Options{Threads: 1})
			err = verifies(t, m, r)
			if err != nil || r.Status != lp.Optimal || !(r.Search.Gap <= 1e-9) ||
				!lptest.Near(r.Objective, number(reference["objective"]), number(reference["tolerance"])) {
				t.Errorf("it is %s at %v with %+v: %v", r.Status, r.Objective, *r.Search, err)
			}
		})
	}
}

func TestModernModelsNeedNoRecovery(t *testing.T) {
	const mostLines = 120_000 // the larger ones take seconds each
	eachModel(t, "energy miplib", func(t *testing.T, b benchmark) {
		if size := b.Size(); size.Rows+size.Columns > mostLines {
			t.Skip("it is large")
		}
		r := b.solve(t, b.Model, 1, lpabo.Options{CheckPostsolve: true, Crossover: lpabo.CrossoverOff, Threads: 1})
		if r.Recovery != nil {
			t.Errorf("it needed the recovery steps %v", r.Recovery)
		}
	})
}

func TestModelsOfOtherSets(t *testing.T) {
	eachModel(t, "meszaros stochastic problematic", func(t *testing.T, b benchmark) {
		b.solve(t, b.Model, 1, lpabo.Options{Threads: 1})
	})
}

func TestModelsThatAreInfeasible(t *testing.T) {
	eachModel(t, "infeasible", func(t *testing.T, b benchmark) {
		b.solve(t, b.Model, 1, lpabo.Options{NoPresolve: true, Threads: 1})
		r := b.solve(t, b.Model, 1, lpabo.Options{IIS: true, Threads: 1})
		if r.Status == lp.Infeasible && !r.Irreducible {
			t.Errorf("the conflict is not irreducible: %v", r.Notes)
		}
	})
}

func TestModelsWithoutPresolveAndDisguised(t *testing.T) {
	eachModel(t, "netlib", func(t *testing.T, b benchmark) {
		options := lpabo.Options{NoPresolve: true, Crossover: lpabo.CrossoverOff, Threads: 1}
		b.solve(t, b.Model, 1, options)
		random := rand.New(rand.NewPCG(uint64(b.A.NNZ()), 0))
		b.solve(t, lptest.Disguise(b.Model, random, lptest.UpTo30(random), false), 1, options)
		options.NoPresolve = false
		b.solve(t, lptest.Disguise(b.Model, random, lptest.UpTo30(random), true), -1, options)
	})
}

func sameBits(t *testing.T, m *lp.Model) {
	t.Helper()
	var first *lpabo.Result
	for _, threads := range []int{1, 2, 8, 2} {
		r := solve(t, m, lpabo.Options{Threads: threads, Crossover: lpabo.CrossoverOff})
		r.Times = (lpabo.Times{})
		if first == nil {
			first = r
		} else if !reflect.DeepEqual(r, first) {
			t.Errorf("%d threads give another result", threads)
		}
	}
}

func TestModelsGiveTheSameBits(t *testing.T) {
	before := runtime.GOMAXPROCS(8)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
	eachModel(t, "netlib", func(t *testing.T, b benchmark) { sameBits(t, b.Model) })
}
