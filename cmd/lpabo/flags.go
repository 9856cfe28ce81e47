package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value string
	words []string
}

// addChoice adds such a flag. The first word is the default.
func addChoice(command *cobra.Command, name, help string, words ...string) *choice {
	c := &choice{words[0], words}
	command.Flags().Var(c, name, help)
	_ = command.RegisterFlagCompletionFunc(name,
		cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return c
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.words, "|") }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.words, text) {
		return errors.New("it must be one of " + strings.Join(c.words, ", "))
	}
	c.value = text
	return nil
}

// byteSize is a flag such as 512M or 2GiB. Its units are powers of 1024.
type byteSize int64

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }
func (b *byteSize) Type() string   { return "SIZE" }

func (b *byteSize) Set(text string) error {
	const largest = 1 << 62
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	exponent := 0
	if unit := strings.LastIndexAny(digits, "KMGT"); unit >= 0 && unit == len(digits)-1 {
		digits, exponent = digits[:unit], 10*(1+strings.IndexByte("KMGT", digits[unit]))
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	v = math.Ldexp(v, exponent)
	if err != nil || !(v >= 1) {
		return errors.New("it must be a positive size, such as 500M or 2G")
	}
	*b = byteSize(min(v, largest))
	return nil
}

// seconds is a time limit. Its zero value is none, so a given 0 becomes the
// shortest limit there is.
type seconds time.Duration

func (s *seconds) String() string {
	return strconv.FormatFloat(time.Duration(*s).Seconds(), 'g', -1, 64)
}
func (s *seconds) Type() string { return "SECONDS" }

func (s *seconds) Set(text string) error {
	const longest = 1e9 // thirty years, and within a Duration
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= 0) {
		return errors.New("it must be a number of seconds, 0 or more")
	}
	*s = max(1, seconds(min(v, longest)*float64(time.Second)))
	return nil
}

// natural is a flag for a count that is at least some number.
type natural struct {
	value, least int
	given        bool
}

func (n *natural) String() string { return strconv.Itoa(n.value) }
func (n *natural) Type() string   { return "N" }

func (n *natural) Set(text string) (err error) {
	n.value, err = strconv.Atoi(text)
	if err != nil || n.value < n.least {
		return errors.New("it must be a whole number, " + strconv.Itoa(n.least) + " or more")
	}
	n.given = true
	return nil
}

// tolerance is a flag for a relative error.
type tolerance float64

func addTolerance(command *cobra.Command, t *tolerance, help string) {
	*t = accuracy.Default
	command.Flags().Var(t, "tolerance", help)
}

func (t *tolerance) String() string { return strconv.FormatFloat(float64(*t), 'g', -1, 64) }
func (t *tolerance) Type() string   { return "X" }

func (t *tolerance) Set(text string) error {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0 && v < 1) {
		return errors.New("it must be a number between 0 and 1")
	}
	*t = tolerance(v)
	return nil
}

// share is a flag for a relative gap.
type share float64

func (s *share) String() string { return strconv.FormatFloat(float64(*s), 'g', -1, 64) }
func (s *share) Type() string   { return "X" }

func (s *share) Set(text string) error {
	digits, percent := strings.CutSuffix(text, "%")
	v, err := strconv.ParseFloat(digits, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 0) {
		return errors.New("it must be a number, 0 or more, such as 0.01 or 1%")
	}
	if *s = share(v); percent {
		*s /= 100
	}
	return nil
}
