package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroup is a heading of the help, with the names of its flags, parted by spaces.
type flagGroup struct{ heading, flags string }

// groupFlags makes a command's help list its flags under headings. Those of no group come last.
func groupFlags(command *cobra.Command, groups ...flagGroup) {
	command.SetUsageFunc(func(command *cobra.Command) error {
		text := "Usage:\n  " + command.UseLine() + "\n\nExamples:\n" + command.Example + "\n"
		listed := map[string]bool{"help": true}
		add := func(heading string, flags []*pflag.Flag) {
			if flags != nil {
				text += "\n" + heading + ":\n"
			}
			for _, flag := range flags {
				text, listed[flag.Name] = text+helpLine(flag), true
			}
		}
		for _, group := range groups {
			var flags []*pflag.Flag
			for name := range strings.FieldsSeq(group.flags) {
				flags = append(flags, command.Flags().Lookup(name))
			}
			add(group.heading, flags)
		}
		var rest []*pflag.Flag
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !listed[flag.Name] && !flag.Hidden {
				rest = append(rest, flag)
			}
		})
		add("Other flags", rest)
		_, err := fmt.Fprint(command.OutOrStderr(), text)
		return err
	})
}

func helpLine(flag *pflag.Flag) string {
	argument, help := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + argument)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	return fmt.Sprintf("  %-27s %s\n", name, help)
}
