package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Cliques is the conflict graph (Atamtürk, Nemhauser and Savelsbergh). Its nodes are the literals of the
// binary columns, each named by its side, and it is stored as sets of which at most one can hold.
type Cliques struct {
	// Members lists the sides of each clique, and Of the cliques of each side.
	Members, Of *csc.Matrix
}

type weighted struct {
	side   Side
	weight float64
}

// NewCliques takes the largest clique of each side of a row, and the implications between binary columns.
func NewCliques(p *Problem, implications []Implication) *Cliques {
	members := csc.New(nil, 2*len(p.Cost), len(p.Rows), 0)
	var terms []weighted
	for i := range p.Rows {
		row := &p.Rows[i]
		for k, side := range [...]float64{row.Upper, -row.Lower} {
			if terms = p.exclusive(row, float64(1-2*k), side, terms[:0]); len(terms) > 1 {
				for _, t := range terms {
					members.Push(int32(t.side), 1)
				}
				members.EndColumn()
			}
		}
	}
	for _, m := range implications {
		if p.IsBinary(m.Then.Side.Column()) && m.Then == m.Then.Side.Raised() {
			members.Append([]int32{int32(m.If), int32(m.Then.Side.Opposite())}, []float64{1, 1})
		}
	}
	return &Cliques{members, members.Transpose(nil)}
}

// exclusive returns the heaviest binary terms of sign·row ≤ side, of which no two fit together.
func (p *Problem) exclusive(row *Row, sign, side float64, terms []weighted) []weighted {
	if math.IsInf(side, 1) {
		return terms
	}
	var least arith.Sum
	heaviest := 0.0
	for k, j := range row.Index {
		a := sign * row.Value[k]
		least.Add(min(a*p.Lower[j], a*p.Upper[j]))
		if p.IsBinary(j) {
			terms, heaviest = append(terms, weighted{SideOf(j, a), math.Abs(a)}), max(heaviest, math.Abs(a))
		}
	}
	if !(2*heaviest > side-least.Value) {
		return terms[:0]
	}
	leeway := p.LeewayOf(row)
	room := side - least.Value + leeway.At(least.Size+math.Abs(side)+2*heaviest)
	if !(2*heaviest > room) {
		return terms[:0]
	}
	slices.SortStableFunc(terms, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	count := 1
	for count < len(terms) && terms[count-1].weight+terms[count].weight > room {
		count++
	}
	return terms[:min(count, len(terms))]
}

// Neighbours finds which literals exclude a given one.
type Neighbours struct {
	*Cliques
	// Work is in the simplex method's units.
	Work   int64
	stamps []int32 // of each clique
	stamp  int32
}

// Neighbours returns the space for one goroutine's queries.
func (c *Cliques) Neighbours() *Neighbours {
	return &Neighbours{Cliques: c, stamps: make([]int32, c.Members.Cols())}
}

// Keep filters a list, in place, to the literals that exclude a given one.
func (n *Neighbours) Keep(candidates []Side, of Side) []Side {
	n.stamp++
	own, _ := n.Of.Column(int(of))
	for _, c := range own {
		n.stamps[c] = n.stamp
	}
	n.Work += int64(len(own))
	return slices.DeleteFunc(candidates, func(s Side) bool {
		cliques, _ := n.Of.Column(int(s))
		n.Work += int64(4 + len(cliques))
		return s.Column() == of.Column() ||
			!slices.ContainsFunc(cliques, func(c int32) bool { return n.stamps[c] == n.stamp })
	})
}

// Around appends the literals that exclude a given one and are wanted, each once.
func (n *Neighbours) Around(list []Side, of Side, wanted func(Side) bool) []Side {
	own, _ := n.Of.Column(int(of))
	for _, c := range own {
		members, _ := n.Members.Column(int(c))
		for _, s := range members {
			if Side(s).Column() != of.Column() && wanted(Side(s)) {
				list = append(list, Side(s))
			}
		}
		n.Work += int64(2 * len(members))
	}
	n.Work += int64(20 * len(list))
	slices.Sort(list)
	return slices.Compact(list)
}

// CliqueRow returns the row that allows at most one of some literals.
func CliqueRow(literals []Side) Row {
	row := Row{Lower: math.Inf(-1), Upper: 1}
	for _, s := range literals {
		row.Index, row.Value = append(row.Index, s.Column()), append(row.Value, s.Sign())
		row.Upper -= float64(s & 1)
	}
	return row
}
