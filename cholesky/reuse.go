package cholesky

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// Reload takes the values of a matrix whose entries are in the same places, and in the same
// order, as those of the analysed one. That saves an analysis. [Factor.Factor] has to follow.
func (f *Factor) Reload(m Matrix) error {
	s, b, err := m.views()
	if err != nil {
		return err
	}
	errPattern := errors.New("cholesky: Reload needs the pattern of the analysed matrix")
	if f.thin == nil || m.N != len(f.order) || b.Cols() != f.outers {
		return errPattern
	}
	var space workspace.Space
	defer space.Close()
	lower := lowerTriangle(f.space, s, ordering.Invert(&space, f.order))
	outers, source := permuteOuters(&space, b, b.Transpose(&space), f.order, 0, 0)
	if !lower.HasPatternOf(f.lower) || !slices.Equal(source, f.source) ||
		!slices.Equal(outers.Start, f.thin.Start[:len(source)+1]) ||
		!slices.Equal(outers.Index, f.thin.Index[:len(outers.Index)]) {
		return errPattern
	}
	copy(f.thin.Value, outers.Value)
	f.lower, f.pivotShare, f.job.factored = lower, leastShare, false
	return nil
}

// Indefinite returns nil if each pivot of the last factorisation had the sign that was foretold, before
// any more regularisation mended it.
// Otherwise it returns the rows in the order of their pivots, up to the first that had not.
func (f *Factor) Indefinite() []int32 {
	if f.upToWrongPivot == 0 {
		return nil
	}
	return slices.Clone(f.order[:f.upToWrongPivot])
}
