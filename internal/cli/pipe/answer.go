package pipe

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/face/files"
	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/plot"
	"github.com/lpabo/lpabo/postsolve"
)

// answer does a request's job. Each case only translates, to the function that the command and Go call too.
func (s *Server) answer(ctx context.Context, r *request, a *reply) error {
	for _, id := range r.Close {
		delete(s.solvers, id)
	}
	o, err := r.options()
	if err != nil {
		return err
	}
	if s.lazy.ctx = ctx; r.Lazy {
		o.Lazy, o.LazyAtFractions = s.askLazy, r.LazyAtFractions
	}
	if r.Incumbents {
		o.Incumbent = func(p api.Point) { _ = s.send(&reply{Interim: true, Incumbent: &p}) } // the reply will fail too
	}
	if o.Progress = s.watcher(r); r.Solver != 0 {
		return s.solveAgain(ctx, r, o, a)
	}
	file, err := r.file(ctx, o)
	m := file.Model
	if a.Warnings = file.Warnings; err != nil {
		return err
	} else if err := o.flags.Finish(m, s, files.Open); err != nil {
		return err
	}
	switch r.Do {
	case "solve":
		err = r.solve(ctx, pipeline.Request{Model: m, Options: o.Options}, file, o.basisPath(), a)
	case "read":
		a.Model = describe(m)
	case "write":
		var warnings []string
		warnings, err = files.Write(r.Path, m, o.writing)
		a.Warnings = append(a.Warnings, warnings...)
	case "dual":
		if m, err = pipeline.Dual(m, o.Options); err == nil {
			a.Model = describe(m)
		}
	case "sweep":
		err = r.sweep(ctx, file, o, a)
	case "plot":
		dormant.WakePlots()
		err = plot.Model(ctx, r.Path, m, o.look)
	case "presolve":
		err = r.presolve(ctx, m, o, a)
	case "write solution", "verify", "postsolve":
		err = r.useSolution(ctx, m, o, a)
	default:
		err = fmt.Errorf("the request is malformed: %q is not known", r.Do)
	}
	return err
}

// file returns the request's model.
func (r *request) file(ctx context.Context, o *options) (modelfile.File, error) {
	if r.Model != nil {
		m := r.model(r.Model)
		return modelfile.File{Model: m}, r.err
	} else if r.File == "" || r.File == modelfile.Stdin || slices.Contains(o.reading.Data, modelfile.Stdin) {
		return modelfile.File{}, errors.New("the request is malformed: it needs a model, and not the pipe itself")
	}
	how := modelfile.Options{AsWritten: true}
	if r.Do == "solve" {
		how = files.ForSolve(o.Options)
	}
	return files.Read(ctx, r.File, o.reading, how)
}

func (r *request) solve(ctx context.Context, q pipeline.Request, file modelfile.File, basis string, a *reply) error {
	result, err := pipeline.Run(ctx, q)
	if err != nil {
		return err
	} else if a.Result = result; r.File != "" {
		a.ColumnNames, a.RowNames = allNames(file.Model)
	}
	ofFile, err := files.Annotate(ctx, file, result, q.Options.Exact)
	ofBasis, unwritten := report.SaveBasis(basis, file.Model, result)
	a.Warnings = slices.Concat(a.Warnings, ofFile, r.warnings(file.Model, result), ofBasis)
	return cmp.Or(err, unwritten)
}

func (r *request) sweep(ctx context.Context, file modelfile.File, o *options, a *reply) error {
	curve, err := pipeline.Sweep(ctx, file, o.moving, o.Options)
	if err != nil {
		return err
	}
	var text strings.Builder
	shown := report.NewSweep(file.Model, curve, 0)
	err = shown.WriteJSON(&text)
	if a.Text = text.String(); err != nil || r.Path == "" {
		return err
	} else if picture.Check(r.Path) != nil {
		return shown.Save(r.Path, filepath.Ext(r.Path))
	}
	dormant.WakePlots()
	return plot.Curve(r.Path, file.Model, curve)
}

func (r *request) presolve(ctx context.Context, m *lp.Model, o *options, a *reply) error {
	reduced, err := pipeline.Presolve(ctx, m, o.Options)
	if err == nil && r.Explain {
		a.Steps, err = reduced.History.Explain(m)
	}
	if err != nil {
		return err
	}
	var history bytes.Buffer
	err = reduced.History.Write(&history, m)
	a.Model, a.Text, a.Counts, a.History = describe(reduced.Model), reduced.Fault, reduced.Counts, history.Bytes()
	return err
}

// useSolution does the jobs that take a result, or else a solution file.
func (r *request) useSolution(ctx context.Context, m *lp.Model, o *options, a *reply) (err error) {
	var solution *report.Solution
	if of := m; r.Result == nil && r.Do == "verify" && r.Path != modelfile.Stdin {
		err = files.Open(r.Path, func(in io.Reader) (err error) { solution, err = report.ReadSolution(in); return err })
	} else {
		if r.Reduced != nil {
			of = r.model(r.Reduced)
		}
		solution, err = report.Of(of, r.Result)
	}
	switch err = cmp.Or(r.err, err); {
	case err != nil:
	case r.Do == "write solution":
		err = solution.Save(r.Path)
	case r.Do == "verify":
		a.Verdict = new(api.Verdict)
		*a.Verdict, err = verify.Solution(ctx, m, solution, o.Options)
	default:
		var history *postsolve.History
		if history, err = postsolve.Read(bytes.NewReader(r.History), m); err == nil {
			a.Result, err = verify.Restored(ctx, m, history, solution, o.Options)
			a.ColumnNames, a.RowNames = allNames(m)
		}
	}
	return err
}
