package pipe

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/lp"
)

// lazyLine passes Python's lazy rows to the solve that waits for them.
type lazyLine struct {
	answers chan *request
	// ctx is that of the job under way, since a lasting solver's options outlive the job that has set them.
	ctx context.Context
}

// deliver drops an answer for which nothing waits.
func (l *lazyLine) deliver(r *request) {
	select {
	case l.answers <- r:
	default:
	}
}

// askLazy is [api.Options.Lazy].
func (s *Server) askLazy(x []float64) ([]api.Row, error) {
	select {
	case <-s.lazy.answers: // to a question of a job that was stopped
	default:
	}
	if err := s.send(&reply{Interim: true, Question: x}); err != nil {
		return nil, err
	}
	select {
	case <-s.lazy.ctx.Done():
		return nil, context.Cause(s.lazy.ctx)
	case r := <-s.lazy.answers:
		return r.lazyRows(len(x))
	}
}

func (r *request) lazyRows(columns int) ([]api.Row, error) {
	if len(r.Edits) != 1 {
		return nil, errors.New("the request is malformed: lazy rows are one edit")
	}
	e := r.Edits[0]
	upper, matrix := sized(r, e.Upper, len(e.Lower)), r.matrix(e.Entries, len(e.Lower), columns)
	if r.err != nil {
		return nil, r.err
	}
	rows := make([]api.Row, len(e.Lower))
	for i := range rows {
		rows[i].Lower, rows[i].Upper = e.Lower[i], upper[i]
	}
	matrix.DoNonZero(func(i, j int, v float64) { rows[i].Terms = append(rows[i].Terms, lp.Var(j).Times(v)) })
	return rows, nil
}
