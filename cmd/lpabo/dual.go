package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/model/dual"
	"github.com/lpabo/lpabo/lp"
)

func newDual() *cobra.Command {
	in := &modelFlags{}
	command := &cobra.Command{
		Use:   "dual IN OUT",
		Short: "Write the dual of a linear program",
		Long: `Write the dual in the format of OUT's extension, or print it for an OUT of "-". Its optimum
equals the model's. The column y_ROW is the shadow price of ROW, and each column of the
model becomes a row of the same name.`,
		Example: `  lpabo dual production.lp -
  lpabo dual afiro.mps.gz dual.lp`,
		Args: operands("a model file", `a file to write, or "-"`),
		RunE: action(func(ctx context.Context, args []string) error {
			return convert(ctx, in, args, func(m *lp.Model) (*lp.Model, error) {
				if err := in.needPlainLP(args[0], m, "the dual"); err != nil {
					return nil, err
				}
				return dual.Of(m)
			})
		}),
	}
	in.add(command)
	return command
}
