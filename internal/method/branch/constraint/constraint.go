// Package constraint has the conditions on a solution that are neither rows nor integrality. [Formulate] writes
// them as rows and binary columns where it can, and as indicators where it cannot.
package constraint

import "github.com/lpabo/lpabo/internal/method/branch/plugin"

// Constraints returns those that the search enforces by itself.
func Constraints() []plugin.Constraint {
	return []plugin.Constraint{
		indicators{},
	}
}
