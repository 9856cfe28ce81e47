package team

// sharedEntries of a sparse matrix take some 100 µs to scan. Fewer do not repay waking a
// helper and moving them to its cache.
const sharedEntries = 40_000

// Worthwhile reports whether a scan of so many entries repays a second core.
func Worthwhile(entries int) bool { return entries >= sharedEntries }

// Spans runs body on parts [from, to) of the range [0, n), whose scan meets so many entries.
// The parts do not depend on the team.
func Spans(r Runner, n, entries int, body func(from, to, worker int)) {
	tasks := max(1, Tasks(float64(entries), sharedEntries))
	r.Run(tasks, func(task, worker int) { body(n*task/tasks, n*(task+1)/tasks, worker) })
}

// Each runs independent jobs, side by side if they meet enough entries.
func Each(r Runner, entries int, jobs ...func()) {
	if Worthwhile(entries) {
		r.Run(len(jobs), func(task, _ int) { jobs[task]() })
		return
	}
	for _, job := range jobs {
		job()
	}
}

// Apart is [Each] for a phase without a team. threads is the size for [New].
func Apart(threads, entries int, jobs ...func()) {
	workers := New(threads)
	defer workers.Close()
	Each(workers, entries, jobs...)
}
