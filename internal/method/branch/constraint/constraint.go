// Package constraint has the conditions on a solution that are neither rows nor integrality. [Formulate] writes
// them as rows and binary columns where it can, and as indicators where it cannot.
package constraint

import "github.com/lpabo/lpabo/internal/method/branch/plugin"

// Constraints returns one worker's constraints.
func (f *Formulation) Constraints() (all []plugin.Constraint) {
	if f.Indicators != nil {
		all = append(all, indicators{})
	}
	if f.Lazy != nil {
		all = append(all, &lazyRows{Lazy: f.Lazy})
	}
	return all
}

// HasAllRows reports whether the problem has all that a solution must satisfy. Otherwise no point may be dropped
// for another that only seems as good.
func (f *Formulation) HasAllRows() bool { return f.Lazy == nil && f.Hessian == nil }
