package report

import (
	"strings"
	"unicode/utf8"
)

// Table is lines of cells, of which the first is the heading.
type Table [][]string

// Widths returns the width of each column.
func (t Table) Widths() []int {
	widths := make([]int, len(t[0]))
	for _, line := range t {
		for k, cell := range line {
			widths[k] = max(widths[k], utf8.RuneCountInString(cell))
		}
	}
	return widths
}

// WithoutEmptyColumns drops the columns that have only a heading.
func (t Table) WithoutEmptyColumns() Table {
	kept := make(Table, len(t))
	for k := range t[0] {
		used := k == 0
		for _, line := range t[1:] {
			used = used || line[k] != ""
		}
		for n, line := range t {
			if used {
				kept[n] = append(kept[n], line[k])
			}
		}
	}
	return kept
}

// String lines the table up, with its first column to the left and the others to the right.
func (t Table) String() string {
	var text strings.Builder
	widths := t.Widths()
	for _, cells := range t {
		line := ""
		for k, cell := range cells {
			padding := strings.Repeat(" ", widths[k]-utf8.RuneCountInString(cell))
			if k == 0 {
				line = cell + padding
			} else {
				line += "  " + padding + cell
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
