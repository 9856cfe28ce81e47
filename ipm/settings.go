package ipm

// settings are the choices in which a cautious solve differs. The usual values
// gave the least work on Netlib and a sample of the other public sets; the number
// of iterations is flat around each of them.
type settings struct {
	// keepHugeBounds keeps the bounds beyond hugeBound.
	keepHugeBounds bool
	// startFloor is the least distance of the start from its bounds.
	startFloor float64
	// The target for the products falls with this power of the predictor's success.
	centringPower float64
	// mostFraction bounds the share of the way to a bound that a step goes.
	mostFraction float64
	// leastRho is the primal regularisation while the solves are accurate.
	leastRho float64
	// extraCorrectors are added to the correctors that the factorisation's cost repays.
	extraCorrectors int
}

var (
	usual    = settings{startFloor: 0.3, centringPower: 4, mostFraction: 1 - 1e-6, leastRho: 1e-12}
	cautious = settings{
		keepHugeBounds: true, startFloor: 30, centringPower: 2, mostFraction: 0.995, leastRho: 1e-11,
		extraCorrectors: 2,
	}
)
