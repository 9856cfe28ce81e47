package mps

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// readIndicator reads "IF row column value".
func (p *parser) readIndicator(words [][]byte) error {
	const wanted = 4
	if len(words) != wanted || !is(words[0], "IF") {
		return errors.New("a line of INDICATORS has the word IF, a row, a binary column, and 0 or 1")
	}
	id, j := p.rowNames.Find(words[1]), p.colNames.Find(words[2])
	switch value, isNumber := input.Number(words[3]); {
	case id < 0 || p.rows[id].index < 0:
		return fmt.Errorf("an indicator has the row %s, which is no constraint in ROWS", input.Quote(words[1]))
	case j < 0:
		return fmt.Errorf("an indicator has the column %s, which is not in COLUMNS", input.Quote(words[2]))
	case !isNumber || value != 0 && value != 1:
		return fmt.Errorf("an indicator has the value %s; write 0 or 1", input.Quote(words[3]))
	case p.rows[id].hasIndicator:
		return fmt.Errorf("row %s has a second indicator; keep one", input.Quote(words[1]))
	default:
		p.rows[id].hasIndicator = true
		p.model.Indicators = append(p.model.Indicators,
			lp.Indicator{Constraint: lp.Constraint(p.rows[id].index), Var: lp.Var(j), Value: int(value)})
		return nil
	}
}

func (w *writer) indicators(emit func(record)) {
	for _, s := range w.model.Indicators {
		emit(record{"IF", w.rowNames[s.Constraint], w.colNames[s.Var], strconv.Itoa(s.Value)})
	}
}
