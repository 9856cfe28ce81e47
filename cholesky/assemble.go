package cholesky

import (
	"math"

	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// A panel stores its columns of M times its sign, so that its pivots are positive.

func (f *Factor) storage(p *panel) []float64 {
	if p.thin {
		return f.thin.Value[p.data : p.data+int(p.height)]
	}
	return f.data[p.data:p.end()]
}

// assemble sets the columns [first, last) of p to those of M, less the
// contributions of thin columns outside the top.
func (f *Factor) assemble(p *panel, w *scratch, first, last int32) {
	data, sign := f.storage(p), float64(p.sign)
	if last-first == p.width {
		clear(data)
	} else {
		for tile := 0; tile < len(data); tile += int(p.width) * dense.Tile {
			clear(data[tile+int(first)*dense.Tile : tile+int(last)*dense.Tile])
		}
	}
	for j := p.first + first; j < p.first+last; j++ {
		column := data[(j-p.first)*dense.Tile:]
		rows, values := f.lower.Column(int(j))
		for k, i := range rows {
			column[w.offsets[i]] += sign * values[k]
		}
		d := f.job.diagonal[f.order[j]]
		sum, magnitude := f.addTerms(column, w.offsets, f.termsOf(j), sign)
		column[w.offsets[j]] += sign*d + sum
		f.pivots[j].Regularisation = f.pivotShare * (magnitude + math.Abs(d))
	}
}

// factorAlone assembles and factors a thin column that gets no update from a panel. A very sparse
// factor has little else.
func (f *Factor) factorAlone(p *panel, offsets []int32) {
	j, sign := p.first, float64(p.sign)
	column := f.thin.Value[p.data:][:p.height]
	for k, i := range f.thin.Index[p.data:][:len(column)] {
		offsets[i], column[k] = int32(k), 0
	}
	rows, values := f.lower.Column(int(j))
	for k, i := range rows {
		column[offsets[i]] += sign * values[k]
	}
	d, pivot := f.job.diagonal[f.order[j]], &f.pivots[j]
	sum, magnitude := f.addTerms(column, offsets, f.termsOf(j), sign)
	pivot.Regularisation = f.pivotShare * (magnitude + math.Abs(d))
	inverse := pivot.Invert(column[0] + (sign*d + sum))
	column[0] = inverse
	for k := 1; k < len(column); k++ {
		column[k] *= inverse
	}
}

// addTerms adds terms to a column below its diagonal. It returns their sum on
// the diagonal, and the sum of their magnitudes there.
func (f *Factor) addTerms(column []float64, offsets []int32, terms []term, sign float64) (sum, magnitude float64) {
	index, weight := f.thin.Index, f.weight
	value := f.thin.Value[:len(index)]
	for _, t := range terms {
		scale := sign * weight[t.column] * value[t.at]
		sum += scale * value[t.at]
		magnitude += math.Abs(scale * value[t.at])
		for k := int(t.at) + 1; k < int(t.end); k++ {
			column[offsets[index[k]]] += scale * value[k]
		}
	}
	return sum, magnitude
}
