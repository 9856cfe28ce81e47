package fold

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/lp"
)

// Singling out a column splits the classes round it, which gives a finer folding. A chain of
// those leads from the coarsest one toward the model itself, and an optimum of each is one of the
// next. Orbital crossover (Deakins, Knueven and Ostrowski) goes to a vertex of each in turn. One
// push there stands for a push of each member of a class, and costs less than any of those.

const (
	// The next folding in the chain is at least leastGrowth times as large, and has at most
	// mostShare of the whole model's rows and columns. So all together cost less than that does.
	leastGrowth, mostShare = 2, 0.6
	// localGrowth is the most that a local symmetry gives, such as that of parallel columns. Its pushes are cheap.
	localGrowth = 1.05
)

// Finer returns the next folding in the chain, or nil. It singles out members of one kind for as long as
// that helps: columns of the class with the most entries, then rows, and then columns, of the largest class.
func (f *Folding) Finer(workers *team.Team) *Folding {
	rows, cols, start := f.rows, f.cols, f.whole.A.RawMatrix().Indptr
	size := func() float64 { return float64(len(rows.first) + len(cols.first)) }
	most, wanted := mostShare*float64(len(rows.classOf)+len(cols.classOf)), leastGrowth*size()
	if wanted >= most || leastGrowth*len(rows.first) > len(rows.classOf) {
		return nil
	}
	one := func(int32) int { return 1 }
	for _, kind := range [...]struct {
		row    bool
		weight func(member int32) int
	}{{false, func(j int32) int { return start[j+1] - start[j] }}, {true, one}, {false, one}} {
		for before := 0.0; size() >= localGrowth*before; {
			before = size()
			rowColour, colColour := rows.colours(), cols.colours()
			if kind.row {
				rows.singleOut(rowColour, kind.weight)
			} else {
				cols.singleOut(colColour, kind.weight)
			}
			if finerRows, finerCols, ok := refine(f.whole, rowColour, colColour, most, workers); ok {
				rows, cols = finerRows, finerCols
			}
			if size() >= wanted {
				return newFolding(f.whole, rows, cols)
			}
		}
	}
	return nil
}

func (p *partition) colours() []uint64 {
	colours := make([]uint64, len(p.classOf))
	for k, class := range p.classOf {
		colours[k] = mix(uint64(class), 0)
	}
	return colours
}

// singleOut gives one member a colour of its own. It is from the class whose other members weigh most.
func (p *partition) singleOut(colours []uint64, weight func(member int32) int) {
	chosen, heaviest := int32(-1), 0.0
	for class, size := range p.sizes() {
		if w := (size - 1) * float64(weight(p.first[class])); w > heaviest {
			chosen, heaviest = p.first[class], w
		}
	}
	if chosen >= 0 {
		colours[chosen] = mix(0, 1)
	}
}

// Fold is the inverse of [Folding.Restore], for a point that is the same throughout each class.
func (f *Folding) Fold(p lp.Point) lp.Point {
	return lp.Point{
		Value: arith.Pick(p.Value, f.cols.first), Dual: f.rows.total(p.Dual), ReducedCost: f.cols.total(p.ReducedCost),
	}
}

// total adds up the multipliers of each class.
func (p *partition) total(multipliers []float64) []float64 {
	totals := make([]float64, len(p.first))
	for k, class := range p.classOf {
		totals[class] += multipliers[k]
	}
	return totals
}
