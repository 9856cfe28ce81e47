package cholesky

// A rough model of time, in nanoseconds on one core with vector kernels. It
// chooses between layouts and balances tasks, so only its ratios matter.
const (
	sweeps = 8 // over L for each factorisation: four solves, there and back

	denseFlop   = 0.025
	denseEntry  = 0.3 // read in a sweep, from the last cache or from memory
	scatterCost = 0.3 // an entry of an update, added to its target
	wideRow     = 0.8 // gathered or scattered, for a sweep or an update
	wideColumn  = 4   // of a diagonal block, in a sweep
	widePanel   = 25  // the calls for one panel, in a sweep or an update

	thinProduct = 1.0 // an entry of an outer product
	thinEntry   = 0.9 // read in a sweep
	thinColumn  = 6   // a mispredicted loop, in a sweep or an outer product
)

// wideSweep is the time of one sweep over a panel with the given rows below its
// diagonal block.
func wideSweep(width, below float64) float64 {
	const unused = 10 // rows on average: above the diagonal in its tiles, and after the last
	return widePanel + wideColumn*width + wideRow*below + denseEntry*width*(width/2+below+unused)
}

func thinSweep(below float64) float64 { return thinColumn + thinEntry*below }

// wideCost is the time that a supernode takes as a dense panel: its own
// factorisation, its updates of later columns, and its sweeps.
func wideCost(width, below float64) float64 {
	const updatesPerPanel = 4 // typical
	flops := width * (width*width/3 + width*below + below*below)
	return denseFlop*flops + scatterCost*below*below/2 +
		updatesPerPanel*(widePanel+wideRow*below) + sweeps*wideSweep(width, below)
}

// thinCost is the same for single columns.
func thinCost(width, below float64) float64 {
	mean := below + (width-1)/2
	return width * (thinProduct*mean*mean/2 + thinColumn*mean + sweeps*thinSweep(mean))
}
