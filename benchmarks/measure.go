package benchmarks

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/lp"
)

// grace is how long after its time limit lpabo may take to report, before it is killed.
const grace = 5 * time.Second

// measure runs each setting and each peer in turn, so that a slow spell of the machine
// falls on all of them, and keeps each one's fastest run. Its error is for what
// would spoil every other row too.
func (b *batch) measure(ctx context.Context, r *row) error {
	r.Machine, r.Version, r.terms = b.machine, b.contenders[0].version, termsOf(b.contenders[0].args)
	f := &forms{plain: filepath.FromSlash(r.File)}
	if len(b.peers) > 0 || b.Permutations > 0 {
		folder, err := os.MkdirTemp("", "lpabo-bench-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		if err := b.task.writeOptions(folder); err != nil {
			return err
		}
		if err := f.unpackInto(ctx, folder); err != nil {
			r.Report, r.PeakMiB = report.Failure(r.Name, fmt.Errorf("%s: %w", r.File, err)), report.Absent
			return nil
		}
	}
	for _, c := range b.contenders {
		r.Trials = append(r.Trials, trial{Name: c.Name, Version: c.version, terms: termsOf(c.args)})
	}
	for repeat := range b.Repeats {
		if err := b.runSettings(ctx, r, f, 0, f.plain); err != nil {
			return err
		}
		b.runPeers(ctx, r, f, repeat)
	}
	for order := 1; order <= b.Permutations && r.Status != report.StatusError; order++ {
		path, err := f.permuted(ctx, b.Executable, order)
		for repeat := 0; repeat < b.Repeats && err == nil; repeat++ {
			err = b.runSettings(ctx, r, f, order, path)
		}
		if errors.Is(err, errNotPermuted) {
			r.Notes = append(r.Notes, err.Error())
			break
		} else if err != nil {
			return err
		}
	}
	if b.Compare == nil && b.Permutations <= 0 {
		r.Trials = nil
	}
	return nil
}

// runSettings runs each setting once, on the model in one order.
func (b *batch) runSettings(ctx context.Context, r *row, f *forms, order int, path string) error {
	for k, c := range b.contenders {
		solved, used, err := b.runOwn(ctx, c, path)
		if err != nil {
			return err
		}
		r.Trials[k].add(order, solved, used.Wall)
		if k > 0 || order > 0 {
			continue
		}
		f.unusual = f.unusual || solved.Sense == lp.Maximize.String() || solved.Warnings != nil ||
			solved.Relaxed && slices.ContainsFunc(b.peers, func(p peer) bool { return p.general })
		if r.Status == "" || used.Wall < r.Wall {
			r.Report, r.usage = solved, used
			r.Message, r.Warnings, r.Optima = strings.ReplaceAll(r.Message, f.plain, r.File), nil, nil
		}
	}
	return nil
}

func (b *batch) runPeers(ctx context.Context, r *row, f *forms, repeat int) {
	if repeat == 0 {
		for k := range b.peers {
			b.addPeer(ctx, r, &b.peers[k], f)
		}
		return
	}
	for k, best := range r.Peers {
		if best.Status != lp.Limit && best.Status != notComparable {
			p := &b.peers[slices.IndexFunc(b.peers, func(p peer) bool { return p.method == best.Method })]
			if again := b.runPeer(ctx, r, p, f, best.Portable); again.Wall < best.Wall && again.Status == best.Status {
				r.Peers[k] = again
			}
		}
	}
}

// addPeer gives a peer the file that lpabo has read, unless it may misread that. No list of
// dialects is complete, so a peer that disagrees gets the portable form too.
func (b *batch) addPeer(ctx context.Context, r *row, p *peer, f *forms) {
	if searched := r.Integer && !r.Relaxed; !p.suits(searched) {
		if !slices.ContainsFunc(b.peers, func(o peer) bool { return o.program == p.program && o.suits(searched) }) {
			r.Peers = append(r.Peers, p.incomparable())
		}
		return
	}
	r.Peers = append(r.Peers, b.runPeer(ctx, r, p, f, f.unusual))
	r.judge(optima{})
	if result := &r.Peers[len(r.Peers)-1]; !result.Solved && !f.unusual && result.Status != lp.Limit {
		*result = b.runPeer(ctx, r, p, f, true)
	}
}

func (b *batch) runPeer(ctx context.Context, r *row, p *peer, f *forms, portable bool) peerResult {
	if !portable {
		return p.run(ctx, b.task, b.TimeLimit, f.plain)
	}
	path := f.portable(ctx, b.Executable, b.task.relax)
	if path == "" {
		return p.incomparable()
	}
	result := p.run(ctx, b.task, b.TimeLimit, path)
	result.Portable = true
	if r.Sense == lp.Maximize.String() {
		result.Objective = 0 - result.Objective
	}
	return result
}

func (b *batch) runOwn(ctx context.Context, c contender, path string) (report.Report, usage, error) {
	args := slices.Clip(c.args)
	if isMathProg(path) {
		if args = append(args, "--mute-model"); !hasAny(args, "--data") {
			args = append(args, dataFlags(path)...)
		}
	}
	var patience time.Duration
	if b.TimeLimit > 0 {
		patience = b.TimeLimit + grace
	}
	p := execute(ctx, patience, "", c.Executable, append(args, "--", path)...)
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
	cutShort := b.TimeLimit > 0 && r.Seconds.Total >= b.TimeLimit.Seconds() && r.Seconds.Crossover > 0
	demand(&r, taskOf(args).vertex || cutShort)
	if r.Status == lp.Interrupted { // Ctrl-C has reached the child before the batch
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	return r, p.usage, nil
}
