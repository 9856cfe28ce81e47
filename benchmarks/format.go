package benchmarks

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/names"
)

func printTable(c *Config, rows []row) error {
	if c.Format == "json" {
		var err error
		for _, r := range rows {
			err = cmp.Or(err, writeLine(c.Table, r))
		}
		return err
	}
	table, lines := buildTable(c, rows, c.Format == "csv"), summary(c, rows)
	tables := []report.Table{table}
	if settingNames(rows) != nil {
		ranking, meaning := standings(c, rows)
		tables, lines = append(tables, ranking), slices.Insert(lines, 0, meaning)
	}
	escape := func(text func(string) string) {
		for _, table := range tables {
			for _, cells := range table {
				cells[0] = text(names.Printable(cells[0]))
			}
			for k := 1; k < len(table[0]); k++ { // which may have a setting's name
				table[0][k] = text(names.Printable(table[0][k]))
			}
		}
		for k, line := range lines {
			lines[k] = text(names.Printable(line))
		}
	}
	var text string
	each := func(write func(report.Table) string, between string) string {
		var texts []string
		for _, table := range tables {
			texts = append(texts, write(table))
		}
		return strings.Join(texts, between)
	}
	switch c.Format {
	case "csv": // only the table, so that it loads as one
		_, _ = io.WriteString(c.Log, lines[len(lines)-1]+"\n") // a courtesy
		escape(report.CSVText)
		return csv.NewWriter(c.Table).WriteAll(table)
	case "markdown":
		escape(escapeMarkdown)
		text = each(markdown, "\n") + "\n- " + strings.Join(lines, "\n- ") + "\n"
	case "latex":
		escape(escapeLaTeX)
		text = each(latex, "\n") + "% " + strings.Join(lines, "\n% ") + "\n"
	default:
		escape(names.Printable)
		text = each(report.Table.String, "\n") + "\n" + strings.Join(lines, "\n") + "\n"
	}
	_, err := io.WriteString(c.Table, text)
	return err
}

func escapeMarkdown(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>|~&$", r) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}

func markdown(table report.Table) string {
	var text strings.Builder
	for k, cells := range table {
		text.WriteString("| " + strings.Join(cells, " | ") + " |\n")
		if k == 0 {
			text.WriteString("|---" + strings.Repeat("|--:", len(cells)-1) + "|\n")
		}
	}
	return text.String()
}

func escapeLaTeX(text string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
		"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "*", "{*}", "--", "-{}-",
		"&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`).Replace(text)
}

func latex(table report.Table) string {
	text := `\begin{tabular}{l` + strings.Repeat("r", len(table[0])-1) + "}\n"
	for k, cells := range table {
		if k <= 1 || cells[0] == meanTitle && k == len(table)-1 {
			text += "\\hline\n"
		}
		rest := strings.Join(cells[1:], " & ")
		if k > 0 { // a status may have one
			rest = strings.ReplaceAll(rest, "_", `\_`)
		}
		text += cells[0] + " & " + rest + " \\\\\n"
	}
	return text + "\\hline\n\\end{tabular}\n"
}
