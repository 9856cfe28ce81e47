package mps

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// An ordered set is a list in the SOS section, or the columns between two markers.

// setType returns the type of "S1" or "S2", or 0.
func setType(word []byte) int {
	if len(word) == 2 && word[0]|0x20 == 's' && word[1]-'1' < 9 {
		return int(word[1] - '0')
	}
	return 0
}

func (p *parser) openSet(kind int, name []byte) error {
	if kind > 2 {
		return input.Unsupported("ordered sets of a type above 2")
	}
	p.model.Sets = append(p.model.Sets, lp.Set{Name: string(name), Type: kind})
	return p.text.Count(len(p.model.Sets), "sets")
}

func (p *parser) addMember(j int, weight float64) {
	s := &p.model.Sets[len(p.model.Sets)-1]
	s.Members = append(s.Members, lp.Var(j).Times(weight))
}

// readSetMarker takes the words before 'MARKER', which are a type and a name, or either.
func (p *parser) readSetMarker(words [][]byte, opens bool) error {
	if p.inSet = opens; !opens {
		return nil
	}
	return p.openSet(max(1, setType(words[0])), words[len(words)-1])
}

// readSet reads "S1 [SOS] [name] [priority]", or a member: "[set] column weight", "column:weight" or "column".
func (p *parser) readSet(words [][]byte) error {
	last := words[len(words)-1]
	weight, weighted := input.Number(last)
	weighted = weighted && len(words) > 1
	if weighted {
		words = words[:len(words)-1]
	} else if name, number, found := bytes.Cut(last, []byte(":")); found && p.colNames.Find(last) < 0 {
		weight, weighted = input.Number(number)
		words = [][]byte{name}
	}
	name := words[len(words)-1]
	j := p.colNames.Find(name)
	// A set may have the name of a type, and then opens its members' lines.
	ofThisSet := len(p.model.Sets) > 0 && string(words[0]) == p.model.Sets[len(p.model.Sets)-1].Name
	isMember := j >= 0 && weighted && (len(words) == 1 || len(words) == 2 && ofThisSet)
	if kind := setType(words[0]); kind > 0 && !isMember {
		if len(words) == 1 {
			name = nil
		}
		return p.openSet(kind, name)
	}
	switch {
	case len(p.model.Sets) == 0:
		return errors.New("a set opens with a line of its type, S1 or S2, and its name")
	case len(words) > 2 || !arith.Finite(weight):
		return errors.New("a member of a set needs a column and a finite weight")
	case j < 0:
		return fmt.Errorf("a set has the column %s, which is not in COLUMNS", input.Quote(name))
	case !weighted:
		weight = float64(len(p.model.Sets[len(p.model.Sets)-1].Members) + 1)
	}
	p.addMember(j, weight)
	p.members++
	return p.text.Count(p.members, "members of sets")
}

// sets writes the SOS section as Clp, CBC, SCIP and Gurobi read it.
func (w *writer) sets(emit func(record)) {
	m := w.model
	setNames, _ := names.Legal(len(m.Sets), func(k int) string { return discrete.SetName(m, k) }, w.repair)
	for k, s := range m.Sets {
		emit(record{"S" + strconv.Itoa(s.Type), "SOS", setNames[k], strconv.Itoa(k + 1)})
		for _, member := range s.Members {
			emit(record{first: w.colNames[member.Var], second: text(member.Coefficient)})
		}
	}
}
