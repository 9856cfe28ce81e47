package cholesky

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/dense"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// Workers runs a loop in parallel. Run calls body once for each task in
// [0, tasks) and returns when all are done. It must start the tasks in order,
// since one may wait for an earlier one, and give each running task its own
// worker number below Size.
type Workers interface {
	Size() int
	Run(tasks int, body func(task, worker int))
}

// Factor is an analysed matrix and, after [Factor.Factor], its factor. It is
// not safe for concurrent use.
type Factor struct {
	stats   Stats
	workers Workers
	space   *workspace.Space
	order   []int32 // the row of M at each position; all else is by position

	panels []panel
	rows   []int32   // of the wide panels
	data   []float64 // of the wide panels
	size   int       // of data, once it is allocated

	// thin holds B's columns and then L's thin ones. To a later column they are
	// alike: a weight times the outer product of a short sparse vector.
	thin   *csc.Matrix
	weight []float64
	outers int         // the number of B's columns
	source []int32     // which column of B each of the first in thin is
	lower  *csc.Matrix // S, in the lower triangle

	// What reaches each column from thin, and each panel from other panels.
	terms       []term
	termStart   []int32
	updates     []update
	updateStart []int32

	plan           factorPlan
	sweep          solvePlan
	pivotShare     float64 // see regularise.go
	upToWrongPivot int     // the pivots up to the first of the wrong sign, or 0
	pivots         []dense.Pivot
	progress       []atomic.Int32 // for each panel of the top: its tasks that are done
	scratch        []scratch      // for each worker
	job            job
}

// Stats is the predicted size of a factorisation.
type Stats struct {
	Nonzeros float64 // in L
	Flops    float64 // of one factorisation, forming M included
	Bytes    float64 // that the first call of Factor allocates
	// FactorTime and SolveTime are rough nanoseconds on one core. They depend on
	// the matrix alone, and serve to compare.
	FactorTime, SolveTime float64
}

// Stats returns the predicted size.
func (f *Factor) Stats() Stats { return f.stats }

// Draft is a matrix with a quick ordering: enough to compare it with other ways
// of posing a problem, before the chosen one is analysed in full.
//
// Draft, [Options], [Workers] and the times in [Stats] are exported for the interior-point
// method. They will stay, but other programs need only [Analyze], with nil for the workers.
type Draft struct {
	workers            Workers
	space, factorSpace *workspace.Space
	memory             float64 // the limit in bytes, which may be infinite
	s, b               *csc.Matrix
	byRow              *csc.Matrix // of b
	negative           []bool
	graph              *ordering.Graph
	order              *ordering.Elimination
}

// Options are the choices of an analysis. The zero value is the default.
type Options struct {
	// MemoryLimit, if positive, bounds the bytes of the ordering and of the factor.
	MemoryLimit int64
	// Once tells that the matrix is factored only once, which repays only the cheapest ordering.
	Once bool
	// The draft's arrays are in DraftSpace, and the factor's in FactorSpace. Each may be nil.
	DraftSpace, FactorSpace *workspace.Space
	// ByRow, if not nil, is the transpose of B, which then is not made again.
	ByRow *csc.Matrix
}

// NewDraft orders a matrix quickly. workers may be nil, for one thread. The draft
// refers to the matrix, which must not change until it has been analysed.
func (o Options) NewDraft(ctx context.Context, m Matrix, workers Workers) (*Draft, error) {
	if ctx == nil {
		return nil, errors.New("cholesky: the context is nil")
	}
	if workers == nil {
		workers = team.New(1)
	}
	d := &Draft{
		workers: workers, space: o.DraftSpace, factorSpace: o.FactorSpace, negative: m.Negative, memory: math.Inf(1),
	}
	if o.MemoryLimit > 0 {
		d.memory = float64(o.MemoryLimit)
	}
	var err error
	d.s, d.b, err = m.views()
	if err != nil {
		return nil, err
	}
	if d.byRow = o.ByRow; d.byRow == nil {
		d.byRow = d.b.Transpose(d.space)
	}
	d.graph, err = d.pattern(ctx)
	if err != nil {
		return nil, err
	}
	if o.Once {
		d.order, err = ordering.Greedy(ctx, d.graph)
	} else {
		d.order, err = ordering.Quick(ctx, d.graph, workers)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Time predicts the nanoseconds of a factorisation with a few solves, roughly.
func (d *Draft) Time() float64 {
	if d.order == nil {
		return 0
	}
	total := denseFlop * d.order.Cost()
	for j := range d.b.Cols() {
		length := float64(d.b.Len(j))
		total += length * (thinColumn + thinProduct*length/2)
	}
	return total + sweeps*thinColumn*float64(d.graph.Len())
}

// Analyze orders a matrix and lays out its factor, without allocating that.
// workers may be nil, for one thread.
func Analyze(ctx context.Context, m Matrix, workers Workers) (*Factor, error) {
	d, err := Options{}.NewDraft(ctx, m, workers)
	if err != nil {
		return nil, err
	}
	return d.Analyze(ctx)
}

// Analyze improves the ordering, as far as some twenty factorisations repay
// that, and lays out the factor.
func (d *Draft) Analyze(ctx context.Context) (*Factor, error) {
	if ctx == nil || d.order == nil {
		return nil, errors.New("cholesky: Analyze needs a context, and a draft from NewDraft")
	}
	e, err := d.improve(ctx)
	if err != nil {
		return nil, err
	}
	return d.layOut(e)
}

// LayOut is [Draft.Analyze] with the draft's ordering as it is.
func (d *Draft) LayOut() (*Factor, error) {
	if d.order == nil {
		return nil, errors.New("cholesky: LayOut needs a draft from NewDraft")
	}
	return d.layOut(d.order)
}

func (d *Draft) layOut(e *ordering.Elimination) (_ *Factor, err error) {
	var space workspace.Space
	defer space.Close()
	f := &Factor{workers: d.workers, space: d.factorSpace, pivotShare: leastShare, outers: d.b.Cols()}
	var nodes []supernode
	nodes, f.order = findSupernodes(&space, e, d.negative)
	if err := memory.Require("the factor", factorBytes(nodes), d.memory); err != nil {
		return nil, err
	}
	position := ordering.Invert(&space, f.order)
	thinColumns, thinEntries, _ := countPanels(nodes)
	team.Each(f.workers, len(d.graph.Adj)+len(d.b.Index),
		func() { err = f.findRows(&space, nodes, d.graph, position) },
		func() { f.thin, f.source = permuteOuters(f.space, d.b, d.byRow, f.order, thinColumns, thinEntries) },
		func() { f.lower = lowerTriangle(f.space, d.s, position) })
	if err != nil {
		return nil, err
	}
	f.layOut(nodes, d.negative)
	f.schedule(&space)

	f.stats.Nonzeros, f.stats.Flops, f.stats.Bytes = e.Nonzeros, e.Flops, numberBytes*float64(f.size)
	for j := range d.b.Cols() {
		f.stats.Flops += float64(d.b.Len(j)) * float64(d.b.Len(j))
	}
	return f, nil
}

// improve returns the best ordering that there is memory to find, and to use.
func (d *Draft) improve(ctx context.Context) (*ordering.Elimination, error) {
	// Dissection rarely saves more than this share of a greedy ordering's nonzeros.
	const mostSaved = 0.75
	if err := memory.Require("the factor", (1-mostSaved)*numberBytes*d.order.Nonzeros, d.memory); err != nil {
		return nil, err
	}
	if orderingBytes(d.graph.Len(), len(d.graph.Adj), dissectionEdgeBytes) > d.memory {
		return d.order, context.Cause(ctx)
	}
	return ordering.Improve(ctx, d.graph, d.order, d.workers)
}

// lowerTriangle returns S by position, with each entry below the diagonal.
func lowerTriangle(space *workspace.Space, s *csc.Matrix, position []int32) *csc.Matrix {
	n := len(position)
	start := workspace.Make[int32](space, n+2)
	each := func(visit func(i, j int32, v float64)) {
		for j := range s.Cols() {
			rows, values := s.Column(j)
			for p, i := range rows {
				visit(max(position[i], position[j]), min(position[i], position[j]), values[p])
			}
		}
	}
	each(func(_, j int32, _ float64) { start[j+2]++ })
	for j := range n {
		start[j+2] += start[j+1]
	}
	lower := &csc.Matrix{
		Rows: n, Start: start[:n+1],
		Index: workspace.Unset[int32](space, len(s.Index)), Value: workspace.Unset[float64](space, len(s.Index)),
	}
	each(func(i, j int32, v float64) {
		lower.Index[start[j+1]], lower.Value[start[j+1]] = i, v
		start[j+1]++
	})
	return lower
}
