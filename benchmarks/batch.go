package benchmarks

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// runBatch runs the models that have no result yet, and returns a row for each
// model of the shard that has one afterwards.
func runBatch(ctx context.Context, c *Config) ([]row, error) {
	files, err := findModels(ctx, c.Paths, c.warn)
	if err == nil && c.Table1 {
		files, err = selectTable1(files)
	}
	if err != nil {
		return nil, err
	}
	contenders, err := findContenders(ctx, c)
	if err != nil {
		return nil, err
	}
	b := &batch{Config: c, contenders: contenders, task: taskOf(contenders[0].args), machine: thisMachine()}
	if b.peers, err = findPeers(ctx, c, b.task); err != nil {
		return nil, err
	}
	var recorded []row
	if c.Results != "" {
		b.results, recorded, err = openResults(ctx, c.Results, b.header(len(files)))
		if err != nil {
			return nil, err
		}
		defer b.results.Close()
	}
	var waiting []int
	for k, file := range files {
		if c.Shards > 0 && k%c.Shards != c.Shard-1 {
			continue
		}
		r := row{Name: nameOf(file), File: filepath.ToSlash(file), Checksum: checksum(ctx, file), Threads: c.Threads}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if at := r.findAmong(recorded, files, b.task.relax); at >= 0 {
			recorded[at].File = r.File
			r = recorded[at]
			recorded = slices.Delete(recorded, at, at+1)
		} else {
			waiting = append(waiting, len(b.rows))
		}
		b.rows = append(b.rows, r)
	}
	err = b.run(ctx, waiting)
	return slices.DeleteFunc(b.rows, func(r row) bool { return r.Status == "" }), err
}

// findAmong returns the result that is recorded for a row's model, or −1. Its path may have
// been spelled otherwise, so long as that is not another of the batch's files.
func (r *row) findAmong(recorded []row, files []string, relax bool) int {
	return slices.IndexFunc(recorded, func(old row) bool {
		return old.Relaxed == (old.Integer && relax) && old.Checksum == r.Checksum && old.Name == r.Name &&
			(old.File == r.File || !slices.Contains(files, filepath.FromSlash(old.File)))
	})
}

type batch struct {
	*Config
	peers      []peer
	task       task
	rows       []row
	results    *os.File
	machine    machine
	contenders []contender
}

func (b *batch) header(models int) header {
	var methods []string
	for _, p := range b.peers {
		methods = append(methods, p.method)
	}
	s := settings{
		Crossover: b.Crossover, Presolve: !b.NoPresolve, TimeLimit: b.TimeLimit.Seconds(), MemoryLimit: b.MemoryLimit,
		Repeats: b.Repeats, Peers: strings.Join(methods, ","),
		Flags: strings.Join(b.Flags, " "), Compare: describe(b.Compare), Permutations: max(0, b.Permutations),
	}
	if b.Method != usualMethod {
		s.Method = b.Method
	}
	return header{resultsKind, resultsFormat, s, models}
}

// run fills in the given rows, some at a time, and records each as it comes.
func (b *batch) run(ctx context.Context, waiting []int) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	queue := make(chan int, len(waiting))
	for _, k := range waiting {
		queue <- k
	}
	close(queue)
	progress := newProgress(b.Log, len(b.rows), len(b.rows)-len(waiting))
	defer progress.finish()
	var lock sync.Mutex
	var jobs sync.WaitGroup
	for range b.Jobs {
		jobs.Go(func() {
			for k := range queue {
				r := b.rows[k]
				err := b.measure(ctx, &r)
				if ctx.Err() != nil {
					return // a run that was cut off is no result
				}
				lock.Lock()
				if err == nil {
					err = b.record(r)
				}
				if err == nil {
					b.rows[k] = r
					progress.add(r)
				} else {
					cancel(err)
				}
				lock.Unlock()
			}
		})
	}
	jobs.Wait()
	return context.Cause(ctx)
}

func (b *batch) record(r row) error {
	if b.results == nil {
		return nil
	}
	r.judge(optima{})
	return cmp.Or(writeLine(b.results, r), b.results.Sync())
}
