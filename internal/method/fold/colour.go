package fold

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/lp"
)

// Colour refinement starts with a colour for each distinct pair of sides, and for each
// cost with its bounds. Then it gives each column a new colour for its old one and the
// colours and values of its entries, does the same for the rows, and repeats that until
// no class splits. A colour is a 64-bit hash. Two that collided would give a model whose
// solution fails the check on the original, so they could cost time, but no wrong answer.

// mostRounds ends the refinement of a long chain whose links are all alike. That splits
// off one link in each round, and has nothing to fold in the end.
const mostRounds = 48

// partition numbers the classes of the rows or of the columns, by first appearance.
type partition struct {
	classOf []int32
	first   []int32 // member of each class
	table   []int32 // of the colours, while they are being numbered
}

func mix(a, b uint64) uint64 {
	const offset, factor = 0x243f6a8885a308d3, 0x9e3779b97f4a7c15 // the digits of π and of the golden ratio
	high, low := bits.Mul64(a^offset, factor)
	high, low = bits.Mul64(high^low^b, factor)
	return high ^ low
}

func bitsOf(v float64) uint64 { return math.Float64bits(v + 0) } // −0 is 0

// firstColours returns the colours that the sides, the costs and the bounds give.
func firstColours(space *workspace.Space, m *lp.Model) (rowColour, colColour []uint64) {
	rowColour, colColour = workspace.Unset[uint64](space, len(m.RowLower)), workspace.Unset[uint64](space, len(m.Cost))
	for i, lower := range m.RowLower {
		rowColour[i] = mix(bitsOf(lower), bitsOf(m.RowUpper[i]))
	}
	for j, cost := range m.Cost {
		colColour[j] = mix(mix(bitsOf(m.ColLower[j]), bitsOf(m.ColUpper[j])), bitsOf(cost))
	}
	return rowColour, colColour
}

// refine returns the coarsest partitions in which the members of a class cannot be told apart. It
// writes over the colours. It gives up, with false, as soon as they have most classes together.
func refine(
	m *lp.Model, rowColour, colColour []uint64, most float64, workers *team.Team,
) (rows, cols partition, ok bool) {
	var space workspace.Space
	defer space.Close()
	rows, cols = newPartition(&space, len(rowColour)), newPartition(&space, len(colColour))
	seen := make([][]uint64, workers.Size())
	for range mostRounds {
		recolour(&space, m, rowColour, colColour, seen, workers)
		before := len(rows.first)
		team.Each(workers, len(rowColour)+len(colColour),
			func() { cols.number(colColour) }, func() { rows.number(rowColour) })
		if float64(len(rows.first)+len(cols.first)) >= most {
			break
		}
		if len(rows.first) == before { // so the columns have seen the final rows
			return rows.kept(), cols.kept(), true
		}
	}
	return partition{}, partition{}, false
}

// recolour is one round. The entries' hashes are added up, so their order does not count, nor
// which worker has seen them.
func recolour(
	space *workspace.Space, m *lp.Model, rowColour, colColour []uint64, seenBy [][]uint64, workers team.Runner,
) {
	a := m.A.RawMatrix()
	team.Spans(workers, len(colColour), len(a.Ind), func(from, to, worker int) {
		if seenBy[worker] == nil {
			seenBy[worker] = workspace.Make[uint64](space, len(rowColour))
		}
		seen := seenBy[worker]
		for j := from; j < to; j++ {
			index := a.Ind[a.Indptr[j]:a.Indptr[j+1]]
			value := a.Data[a.Indptr[j]:][:len(index)]
			var sum uint64
			for p, i := range index {
				sum += stir(rowColour[i], value[p])
			}
			colour := mix(colColour[j], sum)
			colColour[j] = colour
			for p, i := range index {
				seen[i] += stir(colour, value[p])
			}
		}
	})
	team.Spans(workers, len(rowColour), len(rowColour), func(from, to, _ int) {
		for i := from; i < to; i++ {
			var sum uint64
			for _, seen := range seenBy {
				if seen != nil {
					sum, seen[i] = sum+seen[i], 0
				}
			}
			rowColour[i] = mix(rowColour[i], sum)
		}
	})
}

// stir is a quicker mix, for a colour, whose bits are random already.
func stir(colour uint64, value float64) uint64 {
	high, low := bits.Mul64(colour^math.Float64bits(value), bits.RotateLeft64(colour, 32))
	return high ^ low
}

func newPartition(space *workspace.Space, members int) partition {
	return partition{
		classOf: workspace.Unset[int32](space, members), first: workspace.Room[int32](space, members),
		table: workspace.Unset[int32](space, 1<<bits.Len(uint(3*members/2))),
	}
}

// kept returns a copy of the classes that outlives the workspace.
func (p *partition) kept() partition {
	return partition{classOf: slices.Clone(p.classOf), first: slices.Clone(p.first)}
}

// number finds the classes of equal colour.
func (p *partition) number(colours []uint64) {
	table := p.table
	clear(table)
	p.first = p.first[:0]
	for k, colour := range colours {
		at := int(colour>>32) & (len(table) - 1)
		for table[at] != 0 && colours[table[at]-1] != colour {
			at = (at + 1) & (len(table) - 1)
		}
		if member := table[at] - 1; member >= 0 {
			p.classOf[k] = p.classOf[member]
			continue
		}
		table[at], p.classOf[k] = int32(k+1), int32(len(p.first))
		p.first = append(p.first, int32(k))
	}
}

// sizes returns the number of members of each class.
func (p *partition) sizes() []float64 {
	sizes := make([]float64, len(p.first))
	for _, class := range p.classOf {
		sizes[class]++
	}
	return sizes
}
