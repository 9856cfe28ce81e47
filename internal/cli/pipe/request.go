package pipe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/plot"
	"github.com/lpabo/lpabo/presolve"
)

// request is what Python asks. Its methods keep the first fault, and return nothing after one.
type request struct {
	// Do names a job of [Server.answer], or else gets no reply: "stop" stops the job under way, and "lazy" has the rows
	// that answer its question, as one edit.
	Do string
	// Flags has the name and the text of each option. Guess and Start are the options that are vectors.
	Flags [][]string
	Guess []float64
	Start *api.Result
	// Log asks for the iteration log, Watch for each step of the progress, and Glance for some.
	Log, Watch, Glance bool
	// Lazy asks for a question about each point, and LazyAtFractions about fractional ones too.
	Lazy, LazyAtFractions bool
	Incumbents            bool // asks to be told of each

	// The model is given, or else read from a file.
	Model             *model
	File, DataSection string
	// Path is a file to write, or a solution file to verify.
	Path    string
	Result  *api.Result
	Reduced *model // of which that is the result
	History []byte
	Explain bool

	// Solver, unless it is 0, names a lasting solver. A model makes the solver anew, and edits change it.
	// Its options stay unless there are flags, even an empty list of them.
	Solver int
	Edits  []edit
	Close  []int // solvers that the caller has dropped

	err error
	// dropped counts the finite bounds and sides that are taken as infinite. lost is one that may not be meant so.
	dropped int
	lost    float64
}

// reply answers a request. An interim message has only one of the next fields, if any.
type reply struct {
	Interim   bool
	Log       string
	Progress  *api.Progress
	Incumbent *api.Point
	Question  []float64 // a point, whose lazy rows the solve waits for
	// Error refuses the request. If it is fatal, the process then ends.
	Error    string
	Fatal    bool
	Warnings []string

	Model                 *model
	Result                *api.Result
	ColumnNames, RowNames []string // of a model that was read for its result
	Verdict               *api.Verdict
	// Text is a sweep in JSON, or the fault that has stopped presolve.
	Text    string
	Counts  []presolve.Count
	Steps   []string
	History []byte
}

func (r *request) fail(format string, about string) { r.err = cmp.Or(r.err, fmt.Errorf(format, about)) }

// sized returns an array that has a given length.
func sized[T float64 | int32](r *request, array []T, count int) []T {
	if len(array) != count {
		r.fail("the request is malformed: an array has a wrong length, %s", fmt.Sprint(len(array)))
	}
	if r.err != nil {
		return nil
	}
	return array
}

// indices returns integers that are each below a limit.
func (r *request) indices(indices []int32, count, limit int) []int32 {
	for _, i := range indices {
		if uint(i) >= uint(limit) {
			r.fail("the index %s is out of range", fmt.Sprint(i))
			break
		}
	}
	return sized(r, indices, count)
}

// options has all that flags can set.
type options struct {
	api.Options
	reading api.ReadOptions
	writing api.WriteOptions
	moving  api.Parameter
	look    plot.Options
	flags   option.List // those of api.Options first
}

// options takes True and False for on and off.
func (r *request) options() (*options, error) {
	o := &options{Options: api.Options{Guess: r.Guess, Start: r.Start}}
	if o.reading.DataSection = r.DataSection; len(r.Flags) == 0 {
		return o, nil
	}
	o.flags = slices.Concat(
		option.Of(&o.Options), option.Of(&o.reading), option.Of(&o.writing), option.Of(&o.moving), option.Of(&o.look))
	for _, flag := range r.Flags {
		if len(flag) != 2 || o.flags.Named(flag[0]) == nil {
			return nil, fmt.Errorf("the request is malformed: %q is no option", flag)
		}
		for _, to := range o.flags {
			text := flag[1]
			if to.Name != flag[0] {
				continue
			} else if on, err := strconv.ParseBool(text); err == nil && slices.Contains(to.Choices(), "on") {
				text = map[bool]string{false: "off", true: "on"}[on]
			}
			if err := to.Set(text); err != nil {
				return nil, fmt.Errorf("--%s cannot be %q: %w", to.Name, flag[1], err)
			}
		}
	}
	return o, nil
}

// basisPath returns the file that is to get the last basis, if any.
func (o *options) basisPath() string {
	if !o.NeedsBasis {
		return ""
	}
	return o.flags.Named("basis").String()
}
