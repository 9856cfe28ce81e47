package constraint

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// indicators are enforced by branching on their binary columns. The domain then fixes the columns that they switch.
type indicators struct{}

// Violated returns the binary column of the indicator that the optimum violates most.
func (indicators) Violated(r *plugin.Relaxation) int32 {
	found, most := int32(plugin.None), 0.0
	for _, indicator := range r.Model.Indicators {
		j, by := indicator.Off.Column(), math.Abs(r.X[indicator.Column])
		if by > most && indicator.Off.Truth(r.X) > 0.5 && !r.Domain.IsFixed(j) {
			found, most = j, by
		}
	}
	return found
}
