package benchmarks

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/output"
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

	Flags        string `json:"flags,omitempty"`
	Compare      string `json:"compare,omitempty"`
	Permutations int    `json:"permutations,omitempty"`
}

// agree lets two batches differ in what each row tells for itself: whether it is relaxed, and so which of a peer's
// methods suit it.
func (s settings) agree(other settings) bool {
	for _, own := range [...]*settings{&s, &other} {
		own.Flags = strings.Join(strings.Fields(strings.ReplaceAll(own.Flags, "--relax=true", "")), " ")
	}
	ofOneKind := func(all, some string) bool {
		wanted := strings.Split(some, ",")
		return slices.Equal(wanted, slices.DeleteFunc(strings.Split(all, ","), func(method string) bool {
			return some != "" && !slices.Contains(wanted, method) &&
				(methodNamed(method).integer || methodNamed(wanted[0]).integer)
		}))
	}
	if ofOneKind(s.Peers, other.Peers) || ofOneKind(other.Peers, s.Peers) {
		s.Peers = other.Peers
	}
	return s == other
}

// row is the result for one model: lpabo's report, and what the batch adds.
type row struct {
	report.Report
	Name     string `json:"name"`
	File     string `json:"file"`
	Checksum string `json:"checksum"`
	Threads  int    `json:"threads"`
	// Machine and Version are in each row, since shards and resumed batches may differ in them.
	Machine machine `json:"machine,omitzero"`
	Version string  `json:"version,omitempty"`
	usage
	// Solved and Error are judged anew each time that the row is shown.
	Solved bool          `json:"solved"`
	Error  report.Number `json:"objective_error"`
	Peers  []peerResult  `json:"peers,omitempty"`
	terms
	// Trials has a trial for each setting, if the batch compares settings or orders.
	Trials []trial `json:"settings,omitempty"`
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
	Solved  bool   `json:"solved"`
	Version string `json:"version,omitempty"`
	// Portable tells that the peer read a rewritten model, and not the file itself.
	Portable bool `json:"portable,omitempty"`
}

// The statuses that only peers have.
const (
	noOptimum     lp.Status = "infeasible_or_unbounded"
	notComparable lp.Status = "not_comparable" // the model could not be put in a form that it reads
)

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

var errNoResults = errors.New("this is not a result file of lpabo bench")

// readResults ignores a last line that a kill cut short.
func readResults(ctx context.Context, path string) (results, error) {
	var r results
	err := readLines(ctx, path, resultBytes, func(line []byte, number int) error {
		if !bytes.HasSuffix(line, []byte("\n")) {
			return nil
		}
		r.length += int64(len(line))
		if number == 1 {
			return r.readHeader(line)
		}
		var next row
		if err := json.Unmarshal(line, &next); err != nil || next.File == "" {
			return fmt.Errorf("line %d is damaged; delete it to have that model run again", number)
		}
		demand(&next.Report, r.Settings.Crossover == "on")
		r.rows = append(r.rows, next)
		return nil
	})
	if err != nil {
		return results{}, err
	} else if r.length == 0 {
		return r, fmt.Errorf("%s: %w", path, errNoResults)
	}
	return r, nil
}

func (h *header) readHeader(line []byte) error {
	switch err := json.Unmarshal(line, h); {
	case h.Kind == resultsKind && h.Format != resultsFormat:
		return fmt.Errorf("it has format %d, and this release reads format %d; use a newer lpabo",
			h.Format, resultsFormat)
	case err != nil || h.Kind != resultsKind:
		return errNoResults
	}
	return nil
}

// openResults opens a result file for appending, and returns the rows in it.
func openResults(ctx context.Context, path string, h header) (*os.File, []row, error) {
	var old results
	var err error
	if !fileExists(path) {
		err = output.Write(path, func(w io.Writer) error { return writeLine(w, h) })
	} else {
		old, err = readResults(ctx, path)
		if err != nil {
			return nil, nil, err
		}
		if !old.Settings.agree(h.Settings) {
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
