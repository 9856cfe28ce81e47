package cgroup

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestLimits(t *testing.T) {
	none := math.Inf(1)
	for name, c := range map[string]struct {
		list               string
		files              map[string]string
		memory, processors float64
	}{
		"another system": {"", nil, none, none},
		"Slurm on version 2": {"0::/slurm/job_7/step_0\n", map[string]string{
			"slurm/memory.max": "9000\n", "slurm/job_7/memory.max": "500\n", "slurm/job_7/step_0/memory.max": "max\n",
			"slurm/job_8/memory.max": "1\n", "slurm/job_7/cpu.max": "100000 100000\n",
			"slurm/job_7/step_0/cpu.max": "max 100000\n",
		}, 500, 1},
		"version 1": {"4:memory:/a/b\n2:cpu,cpuacct:/c\n1:cpuset:/d\n0::/\n", map[string]string{
			"memory/a/memory.limit_in_bytes": "700\n", "memory/a/b/memory.limit_in_bytes": "9223372036854771712\n",
			"cpu/cpu.cfs_quota_us": "-1\n", "cpu/c/cpu.cfs_quota_us": "250\n", "cpu/c/cpu.cfs_period_us": "100\n",
			"cpu/d/cpu.cfs_quota_us": "1\n",
		}, 700, 2.5},
		"a container that sees only its own group": {"0::/../docker/abc\n", map[string]string{
			"memory.max": "300\n", "cpu.max": "50000 100000\n",
		}, 300, 1},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.list)}}
		for file, text := range c.files {
			root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
		if g := read(root); g.memory() != c.memory || g.processors() != c.processors {
			t.Errorf("%s: %v bytes and %v processors", name, g.memory(), g.processors())
		}
	}
}
