package pipe

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/lpabo/lpabo"
)

// request is a header with its arrays. Its methods keep the first fault, and return nothing after one.
type request struct {
	Arrays []array
	// Do is "read" or "solve".
	Do string

	Path string
	Data []string // of a MathProg model

	// Solver, unless it is 0, names a lasting solver. A model makes that anew, and edits change it.
	Solver  int
	Model   *model
	Edits   []edit
	Options options
	Close   []int // solvers that the caller has dropped

	err error
	// dropped counts the finite bounds and sides that are taken as infinite. lost is one that may not be meant so.
	dropped int
	lost    float64
}

// ref is the place of an array in its request, counted from 1, or 0 for none.
type ref int

// anyCount is a length that need not be checked.
const anyCount = -1

func (r *request) fail(format string, about string) { r.err = cmp.Or(r.err, fmt.Errorf(format, about)) }

func (r *request) array(k ref, kind string, count int) array {
	if k < 1 || int(k) > len(r.Arrays) || r.Arrays[k-1].Kind != kind ||
		count != anyCount && r.Arrays[k-1].Count != int64(count) {
		r.fail("the request is malformed: an array of the kind %s is missing, or has a wrong length", kind)
	}
	if r.err != nil {
		return array{}
	}
	return r.Arrays[k-1]
}

func (r *request) floats(k ref, count int) []float64 { return r.array(k, floatKind, count).floats }

func (r *request) ints(k ref, count int) []int32 { return r.array(k, intKind, count).ints }

// indices returns integers that are each below a limit.
func (r *request) indices(k ref, count, limit int) []int32 {
	indices := r.ints(k, count)
	for _, i := range indices {
		if uint(i) >= uint(limit) {
			r.fail("the index %s is out of range", fmt.Sprint(i))
			return nil
		}
	}
	return indices
}

// texts returns strings that each end in a zero byte. Without an array, there are none.
func (r *request) texts(k ref) []string {
	if k == 0 {
		return nil
	}
	texts := strings.Split(string(r.array(k, byteKind, anyCount).bytes), "\x00")
	return texts[:len(texts)-1]
}

// options are the library's, as far as JSON can carry them.
type options struct {
	Basis                                       bool // asks for the text of a basis file
	Method, Crossover                           string
	Relax, NoPresolve, Ranging, IIS, Exact, Log bool
	Gap, Tolerance, Seconds                     float64
	Threads, IterationLimit, NodeLimit          int
	MemoryLimit                                 int64
	Guess                                       ref
}

func (r *request) options() lpabo.Options {
	const mostSeconds = 1e9 // which a duration can hold
	from := &r.Options
	o := lpabo.Options{
		Relax: from.Relax, NoPresolve: from.NoPresolve, Ranging: from.Ranging, IIS: from.IIS,
		Exact: from.Exact, Gap: from.Gap, Tolerance: from.Tolerance, Threads: from.Threads,
		IterationLimit: from.IterationLimit, NodeLimit: from.NodeLimit, MemoryLimit: from.MemoryLimit,
		TimeLimit: time.Duration(math.Ceil(min(from.Seconds, mostSeconds) * float64(time.Second))),
		Method:    map[string]lpabo.Method{"ipm": lpabo.MethodIPM, "simplex": lpabo.MethodSimplex}[from.Method],
		Crossover: map[string]lpabo.Crossover{"on": lpabo.CrossoverOn, "off": lpabo.CrossoverOff}[from.Crossover],
	}
	if from.Guess != 0 {
		o.Guess = r.floats(from.Guess, anyCount)
	}
	return o
}
