package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/james-bowman/sparse"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/shuffle"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

func newConvert() *cobra.Command {
	var portable bool
	var seed natural
	in := &modelFlags{keepName: true}
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in MPS or LP format",
		Long: `Write the model in the format of OUT's extension: .mps or .lp, which .gz may follow.
An OUT of "-" prints the model as it was read, in LP format.`,
		Example: `  lpabo convert afiro.mps.gz afiro.lp
  lpabo convert production.lp production.mps
  lpabo convert homework.lp -`,
		Args: operands("a model file", "a file to write"),
		RunE: action(func(ctx context.Context, args []string) error {
			return convert(ctx, in, args, func(m *lp.Model) (*lp.Model, error) {
				if in.relax {
					m = discrete.Relaxed(m)
				} else if args[1] != "-" { // GLPK refuses a fraction as an integer's bound
					m = discrete.WithRoundedBounds(m)
				}
				if seed.given {
					m = shuffle.Model(m, uint64(seed.value))
				}
				if !portable {
					return m, nil
				}
				return m, cmp.Or(needOneObjective(args[0], m, "--portable"), makePortable(m))
			})
		}),
	}
	in.add(command)
	command.Flags().BoolVar(&portable, "portable", false,
		"write what all solvers read alike: a minimisation with plain names, and a column for the constant")
	command.Flags().Var(&seed, "permute", "put the rows and columns in the random order of this seed")
	return command
}

// convert writes what a function makes of a model.
func convert(ctx context.Context, in *modelFlags, args []string, remake func(*lp.Model) (*lp.Model, error)) error {
	name := args[1]
	if name == "-" {
		name = ".lp"
	}
	write, err := modelfile.WriterFor(name)
	if err != nil {
		return exit{exitUsage, err}
	}
	if err := output.CheckModel(append(in.data, args[0]), args[1]); err != nil {
		return err
	}
	file, err := in.load(ctx, args[0])
	if err != nil {
		return err
	}
	if file.Model, err = remake(file.Model); err != nil {
		return err
	}
	_, format, _ := modelfile.Split(name)
	warn(misreadings(file.Model, format))
	return writeModel(args[1], file.Model, write)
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
	if at, crossed := m.Crossed(); crossed {
		return fmt.Errorf("the limits of %s cross, which some solvers refuse to read", m.Describe(at))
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

func writeModel(path string, m *lp.Model, write modelfile.Writer) error {
	return output.Write(path, func(w io.Writer) error {
		warnings, err := write(w, m)
		warn(warnings)
		return err
	})
}
