package benchmarks

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/base/memory"
)

// machine is what a reader of the times needs to know. Its processors and its memory are
// those that the batch may use.
type machine struct {
	Platform   string `json:"platform"`
	Processor  string `json:"processor"`
	Processors int    `json:"processors"`
	MemoryMiB  int64  `json:"memory_mib"`
}

func thisMachine() machine {
	return machine{
		Platform: runtime.GOOS + "/" + runtime.GOARCH, Processor: cmp.Or(processorName(), "unknown"),
		Processors: cgroup.Processors(), MemoryMiB: memory.Total() >> 20,
	}
}

func (m machine) String() string {
	return fmt.Sprintf("%d x %s, %.3g GiB, %s", m.Processors, m.Processor, float64(m.MemoryMiB)/(1<<10), m.Platform)
}

// patienceToStart is how long a program may take over a trifle.
const patienceToStart = 30 * time.Second

// versionOf returns the first word like a version that a program prints, or nothing.
func versionOf(ctx context.Context, program string, args ...string) string {
	return versionIn(execute(ctx, patienceToStart, "", program, args...).output)
}

func versionIn(log []byte) string {
	return string(regexp.MustCompile(`\d+\.\d[\w.+-]*`).Find(log))
}

// provenance returns the lines that name the machines and the versions behind some rows.
func provenance(rows []row) (lines []string) {
	var machines, versions []string
	note := func(list *[]string, text string) {
		if !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
	for _, r := range rows {
		if r.Machine == (machine{}) {
			continue // the first release recorded neither
		}
		note(&machines, r.Machine.String())
		note(&versions, "lpabo "+cmp.Or(r.Version, "unknown"))
		for _, t := range r.Trials {
			if t.Version != r.Version {
				note(&versions, "lpabo "+cmp.Or(t.Version, "unknown")+" for "+t.Name)
			}
		}
		for _, p := range r.Peers {
			note(&versions, methodNamed(p.Method).program+" "+cmp.Or(p.Version, "unknown"))
		}
	}
	if machines == nil {
		return nil
	}
	return []string{"Machine: " + strings.Join(machines, "; ") + ".", "Versions: " + strings.Join(versions, ", ") + "."}
}
