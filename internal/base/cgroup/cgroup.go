// Package cgroup reads the limits that Linux's control groups put on this process. Slurm and
// systemd nest their groups, and the limit of any ancestor holds.
package cgroup

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Memory returns the bytes that the groups allow, which may be infinite.
func Memory() float64 { return system().memory() }

// Processors returns how many threads are worth running. Go's own default heeds only the
// innermost group, and is never below 2. A GOMAXPROCS in the environment overrules the groups.
func Processors() int { return int(min(float64(runtime.GOMAXPROCS(0)), quota())) }

var quota = sync.OnceValue(func() float64 {
	if os.Getenv("GOMAXPROCS") != "" {
		return math.Inf(1)
	}
	return math.Ceil(system().processors())
})

var system = sync.OnceValue(func() groups { return read(os.DirFS("/")) })

// groups is where a process is in each hierarchy.
type groups struct {
	root fs.FS
	list string // of lines "number:controllers:path"
}

func read(root fs.FS) groups {
	list, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have no groups
	return groups{root, string(list)}
}

// folders returns the folders of the process's group and its ancestors, in the hierarchy of a
// controller of version 1, or in that of version 2 for "". A container may see only the root.
func (g groups) folders(controller string) (all []string) {
	for line := range strings.Lines(g.list) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) < 3 || !slices.Contains(strings.Split(fields[1], ","), controller) {
			continue
		}
		for group, last := path.Join("/", fields[2]), ""; group != last; group, last = path.Dir(group), group {
			all = append(all, path.Join("sys/fs/cgroup", controller, group))
		}
	}
	return all
}

// number returns a word of a file. It is infinite if that is missing, "max" or −1.
func (g groups) number(folder, file string, word int) float64 {
	text, _ := fs.ReadFile(g.root, path.Join(folder, file))
	if words := strings.Fields(string(text)); word < len(words) {
		if v, err := strconv.ParseFloat(words[word], 64); err == nil && v > 0 {
			return v
		}
	}
	return math.Inf(1)
}

func (g groups) memory() float64 {
	least := math.Inf(1)
	for _, folder := range g.folders("") {
		least = min(least, g.number(folder, "memory.max", 0))
	}
	for _, folder := range g.folders("memory") {
		least = min(least, g.number(folder, "memory.limit_in_bytes", 0))
	}
	return least
}

func (g groups) processors() float64 {
	least := math.Inf(1)
	allow := func(folder, quotaFile, periodFile string, periodWord int) {
		if quota := g.number(folder, quotaFile, 0); !math.IsInf(quota, 1) {
			least = min(least, max(1, quota/g.number(folder, periodFile, periodWord)))
		}
	}
	for _, folder := range g.folders("") {
		allow(folder, "cpu.max", "cpu.max", 1)
	}
	for _, folder := range g.folders("cpu") {
		allow(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us", 0)
	}
	return least
}
