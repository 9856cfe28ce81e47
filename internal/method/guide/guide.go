// Package guide has what the pipeline tells the interior-point method beyond the public options.
package guide

import (
	"github.com/lpabo/lpabo/internal/method/kkt"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// Barrier guides one run. The zero value suits a model that is solved on its own.
type Barrier struct {
	// Cautious trades speed for robustness, for a model on which the default stalls.
	Cautious bool
	// Scaled tells that the model's entries are near 1 already, so that it is only equilibrated.
	Scaled  bool
	Without part.Set
	// Memo, if not nil, keeps the ordering and the symbolic factor for the next run.
	Memo *kkt.Memo
	// Judge, if not nil, gives the error of a nearly optimal point, in place of
	// the model's own check. It lets the pipeline judge the point after postsolve.
	Judge func(lp.Point) float64
	// JudgeRay, if not nil, has the last word on each Farkas ray in the same way.
	// If it refuses a ray, the iteration goes on to a better one.
	JudgeRay func(y []float64) bool
	// Analyzed, if not nil, is told the nanoseconds that an iteration should take on one
	// core, as soon as the factor's size is known. That time depends on the model alone.
	Analyzed func(nanoseconds float64)
	// Iterate, if not nil, is shown each iterate with its values.
	Iterate func(trace.Iterate)
}
