package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// suggest returns the end of a message, which names the choices that are near a word.
func suggest(word, prefix string, choices []string) string {
	const mostEdits = 2 // as for two letters that are swapped
	// Cobra measures the distance to commands only.
	parent := &cobra.Command{SuggestionsMinimumDistance: min(mostEdits, len(word)/2)}
	for _, choice := range choices {
		parent.AddCommand(&cobra.Command{Use: choice, Run: func(*cobra.Command, []string) {}})
	}
	near := parent.SuggestionsFor(word)
	if len(near) == 0 || word == "" {
		return ""
	}
	return "; did you mean " + prefix + strings.Join(near, " or "+prefix) + "?"
}

// explainFlag adds to the error for an unknown flag, also one with a single dash.
func explainFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var flags []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { flags = append(flags, flag.Name) })
	word, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
	return fmt.Errorf("%w%s", err, suggest(word, "--", flags))
}
