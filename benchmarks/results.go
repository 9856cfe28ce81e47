package benchmarks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
)

// A result file is a header and then a row for each model, each a line of JSON.
const (
	resultsKind   = "lpabo bench"
	resultsFormat = 1
)

type header struct {
	Kind     string   `json:"kind"`
	Format   int      `json:"format"`
	Settings settings `json:"settings"`
	// Models is the number in the whole batch, in all of its shards.
	Models int `json:"models"`
}

// settings are what rows must share to stand in one table.
type settings struct {
	Crossover   string  `json:"crossover"`
	Presolve    bool    `json:"presolve"`
	TimeLimit   float64 `json:"time_limit"`
	MemoryLimit int64   `json:"memory_limit"`
	Repeats     int     `json:"repeats"`
	Peers       string  `json:"peers"`
	Method      string  `json:"method,omitempty"` // empty for the usual one
}

// row is the result for one model: lpabo's report, and what the batch adds.
type row struct {
	report.Report
	Name     string `json:"name"`
	File     string `json:"file"`
	Checksum string `json:"checksum"`
	Threads  int    `json:"threads"`
	usage
	// Solved and Error are judged anew each time that the row is shown.
	Solved bool          `json:"solved"`
	Error  report.Number `json:"objective_error"`
	Peers  []peerResult  `json:"peers,omitempty"`
}

// usage is what a whole process took.
type usage struct {
	Wall    float64       `json:"wall_seconds"`
	PeakMiB report.Number `json:"peak_mib"`
}

type peerResult struct {
	Method    string        `json:"method"`
	Status    lp.Status     `json:"status"`
	Objective report.Number `json:"objective"`
	usage
	Solved bool `json:"solved"`
}

func writeLine[T header | row](w io.Writer, value T) error {
	text, err := json.Marshal(value)
	if err == nil {
		_, err = w.Write(append(report.Terminal(text), '\n'))
	}
	return err
}

// results is the content of a result file.
type results struct {
	header
	rows   []row
	length int64 // of its complete lines
}

// readResults ignores a last line that a kill cut short.
func readResults(path string) (results, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return results{}, err
	}
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	first, rest, _ := bytes.Cut(text, []byte("\n"))
	r := results{length: int64(len(text))}
	switch err := json.Unmarshal(first, &r.header); {
	case r.Kind == resultsKind && r.Format != resultsFormat:
		return r, fmt.Errorf("%s has format %d, and this release reads format %d; use a newer lpabo",
			path, r.Format, resultsFormat)
	case err != nil || r.Kind != resultsKind:
		return r, fmt.Errorf("%s is not a result file of lpabo bench", path)
	}
	for line := range bytes.Lines(rest) {
		var next row
		if err := json.Unmarshal(line, &next); err != nil || next.File == "" {
			return r, fmt.Errorf("%s: line %d is damaged; delete it to have that model run again", path, len(r.rows)+2)
		}
		r.rows = append(r.rows, next)
	}
	return r, nil
}

// openResults opens a result file for appending, and returns the rows in it.
func openResults(path string, h header) (*os.File, []row, error) {
	var old results
	var err error
	if !fileExists(path) {
		err = output.Write(path, func(w io.Writer) error { return writeLine(w, h) })
	} else {
		old, err = readResults(path)
		if err != nil {
			return nil, nil, err
		}
		if old.Settings != h.Settings {
			return nil, nil, fmt.Errorf("%s was run with other settings (%+v); repeat those, or choose another file",
				path, old.Settings)
		}
		err = os.Truncate(path, old.length)
	}
	if err != nil {
		return nil, nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return file, old.rows, err
}

// merge joins result files. Of two rows for one model, the later one counts.
func merge(_ context.Context, c *Config) ([]row, error) {
	var all results
	byFile := map[string]row{}
	for k, path := range c.Paths {
		part, err := readResults(path)
		if err != nil {
			return nil, err
		}
		if k > 0 && part.Settings != all.Settings {
			return nil, fmt.Errorf("%s and %s were run with different settings", c.Paths[0], path)
		}
		part.Models = max(part.Models, all.Models)
		all.header = part.header
		for _, r := range part.rows {
			byFile[r.File] = r
		}
	}
	for _, r := range byFile {
		if !c.Table1 || placeInPaper(r.Name) >= 0 {
			all.rows = append(all.rows, r)
		}
	}
	slices.SortFunc(all.rows, func(a, b row) int {
		if c.Table1 {
			return cmp.Or(placeInPaper(a.Name)-placeInPaper(b.Name), cmp.Compare(a.File, b.File))
		}
		return cmp.Compare(a.File, b.File)
	})
	var err error
	if len(byFile) < all.Models || len(all.rows) == 0 {
		err = fmt.Errorf("%w: the files hold %d of the batch's %d models, so a shard is missing or unfinished",
			ErrFailed, len(all.rows), all.Models)
	}
	if c.Results != "" {
		err = errors.Join(err, all.save(c.Results))
	}
	return all.rows, err
}

func (r results) save(path string) error {
	return output.Write(path, func(w io.Writer) error {
		err := writeLine(w, r.header)
		for _, next := range r.rows {
			err = cmp.Or(err, writeLine(w, next))
		}
		return err
	})
}
