package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/text/output"
)

// bind gives a command a flag for each option.
func bind(command *cobra.Command, options option.List) {
	command.Flags().SortFlags = false
	for _, o := range options {
		flag := command.Flags().VarPF(o, o.Name, "", o.Help)
		if flag.Annotations = map[string][]string{groupKey: {o.Group}}; o.Argument == "" {
			flag.NoOptDefVal = "true"
		} else if choices := o.Choices(); choices != nil {
			flag.Usage += " (default " + choices[0] + ")"
			_ = command.RegisterFlagCompletionFunc(o.Name, // the flag exists
				cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}

// groupKey marks the annotation with a flag's heading in the help.
const groupKey = "group"

// groupFlags makes a command's help list its flags under their headings. A flag that has none is about the output.
func groupFlags(command *cobra.Command) {
	command.SetUsageFunc(func(command *cobra.Command) error {
		var headings []string
		lines := map[string]string{}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			heading := cmp.Or(strings.Join(flag.Annotations[groupKey], ""), "Output")
			if lines[heading] == "" {
				headings = append(headings, heading)
			}
			if flag.Name != "help" {
				lines[heading] += helpLine(flag)
			}
		})
		text := "Usage:\n  " + command.UseLine() + "\n\nExamples:\n" + command.Example + "\n"
		for _, heading := range headings {
			text += "\n" + heading + ":\n" + lines[heading]
		}
		_, err := fmt.Fprint(command.OutOrStderr(), text)
		return err
	})
}

// listParts answers --without help.
func listParts() error {
	t := report.Table{{"Part", "What it is"}}
	for _, p := range part.All {
		t = append(t, []string{p.Name, p.What})
	}
	return output.WriteText("-", t.String())
}

func helpLine(flag *pflag.Flag) string {
	argument, help := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + argument)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	return fmt.Sprintf("  %-27s %s\n", name, help)
}
