package team_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// BenchmarkSimulatedCores solves each large model on one core, and reports how much faster
// its tasks would make that on more. Two cores are there to compare with a real machine.
func BenchmarkSimulatedCores(b *testing.B) {
	simulate(b, "large", lpabo.Options{Crossover: lpabo.CrossoverOff, Relax: true})
}

// BenchmarkSimulatedSearch does the same for the search for integers.
func BenchmarkSimulatedSearch(b *testing.B) {
	simulate(b, "beyond/miplib2017", lpabo.Options{Gap: 1e-4, TimeLimit: 40 * time.Second})
}

func simulate(b *testing.B, set string, options lpabo.Options) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("LPABO_MODELS"), set, "*.mps*")) // the pattern is valid
	if len(paths) == 0 {
		b.Skip("LPABO_MODELS names no folder with the set " + set)
	}
	cores := []int{2, 8, 16, 64}
	options.Threads = 1
	for _, path := range paths {
		name, _, _ := modelfile.Split(path)
		b.Run(name, func(b *testing.B) {
			m, _, err := lpabo.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			simulation := team.Simulate(b, cores...)
			for b.Loop() {
				r, err := lpabo.Solve(b.Context(), m, options)
				if err != nil || r.Status != lp.Optimal && r.Search == nil {
					b.Fatal("no optimum", err)
				}
			}
			for k, count := range cores {
				speedUp := b.Elapsed().Seconds() / (b.Elapsed() - simulation.Saved(k)).Seconds()
				b.ReportMetric(speedUp, fmt.Sprintf("x-on-%02d-cores", count))
			}
		})
	}
}
