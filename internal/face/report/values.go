package report

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// values collects the values of some columns, by name.
type values struct {
	index map[string]int
	x     []float64
	count int
}

// ReadValues reads a value for some of a model's columns, and returns NaN for the others. It takes a solution
// file in JSON or CSV, an object of names and numbers, lines of a name and a number, or CBC's solution.
func ReadValues(r io.Reader, m *lp.Model) ([]float64, error) {
	plain, err := input.Unpack(r)
	if err != nil {
		return nil, err
	}
	const copies = 8 // as for a solution file
	limited := &io.LimitedReader{R: plain, N: memory.Total() / copies}
	text, err := io.ReadAll(limited)
	if err != nil {
		return nil, err
	} else if limited.N == 0 {
		return nil, limit.Memory
	}
	v := &values{index: make(map[string]int, len(m.Cost)), x: slices.Repeat([]float64{math.NaN()}, len(m.Cost))}
	for j := range m.Cost {
		v.index[m.ColName(j)] = j
	}
	switch text = bytes.TrimPrefix(text, []byte("\uFEFF")); {
	case bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")):
		err = v.readJSON(text)
	case bytes.HasPrefix(text, []byte("kind,name,value,")):
		err = v.readCSV(text)
	default:
		err = v.readLines(text, m)
	}
	if err == nil && v.count == 0 {
		err = errors.New("it gives no column a value")
	}
	if err != nil {
		return nil, err
	}
	return v.x, nil
}

func (v *values) set(name string, value float64) error {
	j, found := v.index[name]
	switch {
	case !found:
		return fmt.Errorf("the model has no column %s", input.Quote([]byte(name)))
	case math.IsNaN(value):
		return nil
	case !arith.Finite(value):
		return fmt.Errorf("column %q has an infinite value", name)
	case !math.IsNaN(v.x[j]) && v.x[j] != value:
		return fmt.Errorf("column %q has two values", name)
	}
	v.x[j], v.count = value, v.count+1
	return nil
}

func (v *values) setText(name, number string) error {
	value, ok := input.Number([]byte(number))
	if !ok {
		return input.NotANumber([]byte(number))
	}
	return v.set(name, value)
}

func (v *values) readJSON(text []byte) error {
	var file struct {
		Columns []struct {
			Name  string
			Value *float64
		}
	}
	if json.Unmarshal(text, &file) == nil && file.Columns != nil {
		for _, c := range file.Columns {
			if c.Value == nil {
				continue
			} else if err := v.set(c.Name, *c.Value); err != nil {
				return err
			}
		}
		return nil
	}
	var byName map[string]Number
	if err := json.Unmarshal(text, &byName); err != nil {
		return fmt.Errorf("this is neither a solution nor an object of names and numbers: %w", err)
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		if err := v.set(name, float64(byName[name])); err != nil {
			return err
		}
	}
	return nil
}

func (v *values) readCSV(text []byte) error {
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	for _, record := range records {
		if err == nil && record[0] == "column" && record[2] != "" {
			err = v.setText(strings.TrimPrefix(record[1], "'"), record[2])
		}
	}
	return err
}

// readLines skips comments, and a first line without a value, such as a heading or a status.
func (v *values) readLines(text []byte, m *lp.Model) error {
	lines := bufio.NewScanner(bytes.NewReader(text))
	for number, first := 1, true; lines.Scan(); number++ {
		line := strings.TrimSpace(lines.Text())
		if line == "" || line[0] == '#' {
			continue
		}
		name, value := splitValue(line)
		words := strings.Fields(line)
		_, known := v.index[name]
		var err error
		switch {
		case known:
			err = v.setText(name, value)
		case len(words) >= 3 && strings.Trim(words[0], "0123456789") == "": // CBC's, which may list the rows too
			if _, isColumn := v.index[words[1]]; isColumn || !slices.Contains(m.RowNames, words[1]) {
				err = v.setText(words[1], words[2])
			}
		case !first || len(words) <= 2 && strings.ContainsAny(value, "0123456789"):
			err = v.set(name, 0)
		}
		if first = false; err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	return lines.Err()
}

// splitValue cuts a line before its last word. Space, "=", ",", ";" or ":" may part the two.
func splitValue(line string) (name, value string) {
	parts := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("=,;:", r) }
	at := strings.LastIndexFunc(line, parts)
	return strings.TrimRightFunc(line[:max(0, at)], parts), strings.TrimLeftFunc(line[max(0, at):], parts)
}
