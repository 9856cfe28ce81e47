package mps

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/text/input"
)

// The sections of Q in xᵀQx / 2 differ in whether they list an entry's mirror image. The writers
// of QSECTION disagree on that, so its entries have to tell.
const oneTriangle, bothTriangles = "QUADOBJ", "QMATRIX"

// product is an entry of Q, by its place in the lower triangle.
type product struct {
	row, column int32
	mirrored    bool // the file has it in the other triangle
	line        int
	value       float64
}

// openQuadratic takes the row that a header may name.
func (p *parser) openQuadratic(keyword string, row []byte) error {
	switch id := p.rowNames.Find(row); {
	case len(row) > 0 && id >= 0 && id != p.objective:
		return input.Unsupported(input.QuadraticRows + " (" + keyword + " " + string(row) + ")")
	case len(row) > 0 && id < 0 && keyword != oneTriangle && keyword != bothTriangles:
		return fmt.Errorf("%s names the row %s, which is not in ROWS", keyword, input.Quote(row))
	case p.quadratic != "":
		return fmt.Errorf("%s follows %s; give the objective's quadratic terms in one section", keyword, p.quadratic)
	}
	p.section, p.quadratic = quadraticSection, keyword
	return nil
}

// readTrailing skips what follows ENDATA, unless that is Q. The rows of another model end the search.
func (p *parser) readTrailing(line []byte) error {
	switch h := findHeader(p.fields.text[0]); {
	case h == nil || line[0] <= ' ' || !p.isHeader():
	case h.section == quadraticSection:
		return p.readHeader(line)
	case h.section == rowsSection:
		p.section = endSection
	}
	return nil
}

// readProducts reads "column column value [column value]".
func (p *parser) readProducts(words [][]byte) error {
	if len(words) != 3 && len(words) != 5 {
		return errors.New("a quadratic term needs two columns and a number")
	}
	products := p.products
	for k := 1; k < len(words); k += 2 {
		i, j := p.colNames.Find(words[k]), p.colNames.Find(words[0])
		value, ok := input.Number(words[k+1])
		switch {
		case i < 0 || j < 0:
			missing := words[k]
			if j < 0 {
				missing = words[0]
			}
			return fmt.Errorf("a quadratic term has the column %s, which is not in COLUMNS", input.Quote(missing))
		case !ok:
			return input.NotANumber(words[k+1])
		case !arith.Finite(value):
			return errors.New("a quadratic term must be finite")
		}
		products = append(products, product{int32(max(i, j)), int32(min(i, j)), i < j, p.line, value})
	}
	p.products = products
	return p.text.Count(len(products), "quadratic terms")
}

func (a product) compare(b product) int {
	return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.row, b.row))
}

func (p *parser) finishQuadratic() (*sparse.CSC, error) {
	all, whole := p.products, p.quadratic == bothTriangles
	slices.SortFunc(all, func(a, b product) int { return cmp.Or(a.compare(b), a.line-b.line) })
	for k := 1; k < len(all); k++ {
		if all[k].compare(all[k-1]) != 0 {
			continue
		}
		if all[k].mirrored == all[k-1].mirrored || k > 1 && all[k].compare(all[k-2]) == 0 {
			return nil, p.faultAt(all[k], "is given twice; add the two up")
		} else if p.quadratic == oneTriangle {
			return nil, p.faultAt(all[k], "is given in both orders, but QUADOBJ takes one triangle; "+
				"for the whole matrix, write QMATRIX")
		}
		whole = true
	}
	var entries csc.Triplets
	entries.Reserve(2 * len(all))
	for k := 0; k < len(all); k++ {
		e := all[k]
		if e.row == e.column {
			entries.Add(int(e.row), int(e.row), e.value)
			continue
		}
		mirror := 0.0
		if k+1 < len(all) && all[k+1].compare(e) == 0 {
			k, mirror = k+1, all[k+1].value
		}
		if whole && mirror != e.value {
			p.warnings.Add(e.line, "this entry of Q differs from its mirror image, so both are taken as their mean; "+
				"for a section with only one triangle, write QUADOBJ", nil)
			e.value = e.value/2 + mirror/2
		}
		entries.AddProduct(int(e.row), int(e.column), e.value)
	}
	return entries.Square(len(p.columns)), nil
}

func (p *parser) faultAt(e product, fault string) error {
	return &input.Error{Line: e.line, Cause: fmt.Sprintf("the quadratic term of %s and %s %s",
		input.Quote(p.colNames.Name(int(e.column))), input.Quote(p.colNames.Name(int(e.row))), fault)}
}

// products writes the lower triangle.
func (w *writer) products(emit func(record)) {
	if w.model.Q == nil {
		return
	}
	w.model.Q.DoNonZero(func(i, j int, v float64) {
		if i >= j && v != 0 {
			emit(record{"", w.colNames[j], w.colNames[i], text(v)})
		}
	})
}
