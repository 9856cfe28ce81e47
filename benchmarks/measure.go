package benchmarks

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
)

// grace is how long after its time limit lpabo may take to report, before it is killed.
const grace = 5 * time.Second

// measure runs lpabo and each peer in turn, so that a slow spell of the machine
// falls on all of them, and keeps each one's fastest run. Its error is for what
// would spoil every other row too.
func (b *batch) measure(ctx context.Context, r *row) error {
	r.Machine, r.Version = b.machine, b.version
	f := &forms{plain: filepath.FromSlash(r.File)}
	if len(b.peers) > 0 {
		folder, err := os.MkdirTemp("", "lpabo-bench-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		if err := writeOptions(folder, b.Config); err != nil {
			return err
		}
		if err := f.unpackInto(ctx, folder); err != nil {
			r.Report, r.PeakMiB = report.Failure(r.Name, fmt.Errorf("%s: %w", r.File, err)), report.Absent
			return nil
		}
	}
	for repeat := range b.Repeats {
		solved, used, err := b.runOwn(ctx, f.plain)
		if err != nil {
			return err
		}
		f.unusual = f.unusual || solved.Sense == lp.Maximize.String() || solved.Warnings != nil
		if repeat == 0 || used.Wall < r.Wall {
			r.Report, r.usage = solved, used
			r.Message, r.Warnings = strings.ReplaceAll(r.Message, f.plain, r.File), nil
		}
		for k := range b.peers {
			if repeat == 0 {
				b.addPeer(ctx, r, &b.peers[k], f)
			} else if best := &r.Peers[k]; best.Status != lp.Limit && best.Status != notComparable {
				again := b.runPeer(ctx, r, &b.peers[k], f, best.Portable)
				if again.Wall < best.Wall && again.Status == best.Status {
					*best = again
				}
			}
		}
	}
	return nil
}

// addPeer gives a peer the file that lpabo has read, unless it may misread that. No list of
// dialects is complete, so a peer that disagrees gets the portable form too.
func (b *batch) addPeer(ctx context.Context, r *row, p *peer, f *forms) {
	r.Peers = append(r.Peers, b.runPeer(ctx, r, p, f, f.unusual))
	r.judge(optima{})
	if result := &r.Peers[len(r.Peers)-1]; !result.Solved && !f.unusual && result.Status != lp.Limit {
		*result = b.runPeer(ctx, r, p, f, true)
	}
}

func (b *batch) runPeer(ctx context.Context, r *row, p *peer, f *forms, portable bool) peerResult {
	if !portable {
		return p.run(ctx, b.Config, f.plain)
	}
	path := f.portable(ctx, b.Executable, b.Integer)
	if path == "" {
		return peerResult{
			Method: p.method, Version: p.version, Status: notComparable, Objective: report.Absent,
			usage: usage{PeakMiB: report.Absent},
		}
	}
	result := p.run(ctx, b.Config, path)
	result.Portable = true
	if r.Sense == lp.Maximize.String() {
		result.Objective = 0 - result.Objective
	}
	return result
}

func (b *batch) runOwn(ctx context.Context, path string) (report.Report, usage, error) {
	args := []string{
		"solve", "--json", "--quiet", "--relax", "--method", b.Method, "--crossover", b.Crossover,
		"--threads", strconv.Itoa(b.Threads),
	}
	if b.Integer {
		args = []string{"solve", "--json", "--quiet", "--gap", integerGapText, "--threads", strconv.Itoa(b.Threads)}
	}
	if isMathProg(path) {
		args = slices.Concat(args, []string{"--mute-model"}, dataFlags(path))
	}
	if b.NoPresolve {
		args = append(args, "--presolve", "off")
	}
	if b.MemoryLimit > 0 {
		args = append(args, "--memory-limit", strconv.FormatInt(b.MemoryLimit, 10))
	}
	var patience time.Duration
	if b.TimeLimit > 0 {
		args, patience = append(args, "--time-limit", fmt.Sprint(b.TimeLimit.Seconds())), b.TimeLimit+grace
	}
	p := execute(ctx, patience, "", b.Executable, append(args, "--", path)...)
	if p.state == nil && !p.timedOut {
		return report.Report{}, usage{}, p.err
	}
	var r report.Report
	if json.Unmarshal(p.output, &r) != nil || r.Status == "" {
		last, _, _ := strings.Cut(strings.TrimSpace(string(p.errors)), "\n")
		cause := fmt.Sprintf("the solver's process ended without a report (%v) %s", p.state, last)
		r = report.Failure(nameOf(path), errors.New(strings.TrimSpace(cause)))
		if p.timedOut {
			r.Status = lp.Limit
		}
	}
	if r.Status == lp.Interrupted { // Ctrl-C has reached the child before the batch
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	return r, p.usage, nil
}
