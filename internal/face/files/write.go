package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/internal/model/shuffle"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
)

// Write writes a model in the format of a path's extension, or prints it in LP format for the path "-".
func Write(path string, m *lp.Model, asked api.WriteOptions) (warnings []string, err error) {
	name := path
	if path == modelfile.Stdin {
		name = ".lp"
	}
	write, err := modelfile.WriterFor(name)
	if err = cmp.Or(err, m.Validate()); err != nil {
		return nil, err
	}
	if asked.Relax {
		m, warnings = discrete.Relaxed(m), discrete.Dropped(m)
	} else if path != modelfile.Stdin { // GLPK refuses a fraction as an integer's bound
		m = discrete.WithRoundedBounds(m)
	}
	if asked.Permute != nil {
		m = shuffle.Model(m, uint64(*asked.Permute))
	}
	if asked.Portable {
		m = live.Copy(m)
		if err := makePortable(m); err != nil {
			return nil, err
		}
	}
	_, format, _ := modelfile.Split(name)
	var ofFormat []string
	err = output.Write(path, func(w io.Writer) (err error) { ofFormat, err = write(w, m); return err })
	return slices.Concat(warnings, misreadings(m, format), ofFormat), err
}

// misreadings tells what other solvers would take differently in a format.
func misreadings(m *lp.Model, format string) (warnings []string) {
	if format == ".mps" && m.Sense == lp.Maximize {
		warnings = append(warnings,
			"Clp ignores the OBJSENSE of a maximisation in MPS format, and GLPK refuses it; give them an .lp file")
	}
	if format == ".mps" && m.Offset != 0 {
		warnings = append(warnings,
			"GLPK and lp_solve take the objective's constant with the other sign; --portable writes it as a column")
	}
	if format != ".lp" {
		return warnings
	}
	startsLikeANumber := func(name string) bool {
		start := strings.ToLower(name[:min(len(name), len("inf"))])
		return start == "inf" || start == "nan"
	}
	all := slices.Concat(m.ColNames, m.RowNames)
	if at := slices.IndexFunc(all, startsLikeANumber); at >= 0 {
		warnings = append(warnings,
			fmt.Sprintf("HiGHS takes the start of a name such as %q for a number in LP format; "+
				"give it an .mps file", all[at]))
	}
	return warnings
}

// makePortable takes from a model all that solvers read in different ways. A maximum is negated.
func makePortable(m *lp.Model) error {
	if len(m.Then) > 0 {
		return errors.New("the model has several objectives, and --portable is for one; choose it with --objective")
	} else if at, crossed := m.Crossed(); crossed {
		return fmt.Errorf("the limits of %s cross, which some solvers refuse to read", m.Describe(at))
	}
	if len(m.Indicators) > 0 {
		return errors.New("the model has indicators, which Clp, GLPK and HiGHS do not read, so it cannot be --portable")
	}
	a := m.A.RawMatrix()
	isFree := func(i int) bool { return math.IsInf(m.RowLower[i], 0) && math.IsInf(m.RowUpper[i], 0) }
	for p, i := range a.Ind { // an infinite side would be written as 1e30, which GLPK takes at its word
		if isFree(i) {
			a.Data[p] = 0
		}
	}
	for i := range m.RowLower {
		if isFree(i) {
			m.RowLower[i] = 0
		}
	}
	m.Name, m.ObjectiveName, m.RowNames, m.ColNames, m.Written = "PORTABLE", "", nil, nil, nil
	for k := range m.Sets {
		m.Sets[k].Name = ""
	}
	if m.Offset != 0 {
		m.A = sparse.NewCSC(len(m.RowLower), len(m.Cost)+1, append(a.Indptr, len(a.Ind)), a.Ind, a.Data)
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, m.Offset), append(m.ColLower, 1), append(m.ColUpper, 1)
		m.Offset = 0
		m.Q = csc.Resized(m.Q, len(m.Cost))
		m.Integer, m.Threshold = arith.Padded(m.Integer, len(m.Cost)), arith.Padded(m.Threshold, len(m.Cost))
	}
	if m.Sense == lp.Maximize {
		m.Sense = lp.Minimize
		floats.Scale(-1, m.Cost)
		if m.Q != nil {
			floats.Scale(-1, m.Q.RawMatrix().Data)
		}
	}
	return nil
}
