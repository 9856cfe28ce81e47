// Package option sets the fields of a struct of options from texts, for the command's flags and Python's keywords.
// These tags of a field declare its option:
//
//	flag:"NAME ARGUMENT"  the argument is absent for a switch, and may list the choices, as "on|off" does
//	help:"TEXT"
//	group:"HEADING"       of this option and the next ones, in the command's help
//	zero:"N"              the value that a given 0 stands for, where the field's own 0 means none; or "refused"
package option

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

// Option is one field. It is a pflag.Value.
type Option struct {
	Name, Argument, Help, Group string
	// Field is the name in Go, with its struct's, as in "Options.Gap".
	Field string
	// Texts has each text that was set.
	Texts []string

	value reflect.Value
	zero  string
}

// List has a struct's options in their order.
type List []*Option

// Of returns the options of a struct.
func Of[T any](options *T) (list List) {
	group, all := "", reflect.ValueOf(options).Elem()
	for k := range all.NumField() {
		field := all.Type().Field(k)
		name, argument, _ := strings.Cut(field.Tag.Get("flag"), " ")
		if group = cmp.Or(field.Tag.Get("group"), group); name != "" {
			list = append(list, &Option{
				Name: name, Argument: argument, Help: field.Tag.Get("help"), Group: group,
				Field: all.Type().Name() + "." + field.Name, value: all.Field(k), zero: field.Tag.Get("zero"),
			})
		}
	}
	return list
}

// Named returns an option, or nil.
func (l List) Named(name string) *Option {
	if k := slices.IndexFunc(l, func(o *Option) bool { return o.Name == name }); k >= 0 {
		return l[k]
	}
	return nil
}

// Keyword returns the option's name in Python.
func (o *Option) Keyword() string { return strings.ReplaceAll(o.Name, "-", "_") }

// Choices returns the words that the option takes, the default first, or nil if it takes other texts.
func (o *Option) Choices() []string {
	if !strings.Contains(o.Argument, "|") {
		return nil
	}
	return strings.Split(o.Argument, "|")
}

// String returns the last text that was set.
func (o *Option) String() string {
	if o.Texts == nil {
		return ""
	}
	return o.Texts[len(o.Texts)-1]
}

// Type returns the argument's name in a help.
func (o *Option) Type() string { return cmp.Or(o.Argument, "bool") }

// Set takes a text. An option that needs the model waits for [List.Finish].
func (o *Option) Set(text string) error {
	o.Texts = append(o.Texts, text)
	if err := o.parse(text); err != nil || o.zero == "" || !o.value.IsZero() {
		return err
	}
	standIn, err := strconv.ParseInt(o.zero, 10, 64)
	if err != nil {
		return errors.New("it must be above 0")
	}
	o.value.SetInt(standIn)
	return nil
}

// Opener has a file read.
type Opener func(path string, read func(io.Reader) error) error

// Finish sets the options that name a model's rows and columns or a file about it, and the one that asks for text.
func (l List) Finish(m *lp.Model, text io.Writer, open Opener) (err error) {
	for _, o := range l {
		if o.Texts == nil || err != nil {
			continue
		}
		switch to := o.value.Addr().Interface().(type) {
		case *io.Writer:
			if on, _ := strconv.ParseBool(o.String()); on { // Set has checked the text
				*to = text
			}
		case *[]lp.Place:
			if *to, err = findPlaces(m, o.Texts); err != nil {
				err = fmt.Errorf("--%s: %w", o.Name, err)
			}
		case *[]float64:
			err = open(o.String(), func(r io.Reader) (err error) { *to, err = report.ReadValues(r, m); return err })
		case **api.Result:
			err = open(o.String(), func(r io.Reader) error {
				basis, err := mps.ReadBasis(r, m)
				if err == nil {
					*to = &api.Result{Solution: *basis}
				}
				return err
			})
		}
	}
	return err
}

// respelt is an error in the words of another interface.
type respelt struct {
	error
	message string
}

func (r respelt) Error() string { return r.message }

func (r respelt) Unwrap() error { return r.error }

// Respell returns an error in which each flag, such as --relax, has the name that another interface gives it.
func Respell(err error, name func(*Option) string) error {
	if err == nil {
		return nil
	}
	all := slices.Concat(Of(&api.Options{}), Of(&api.ReadOptions{}), Of(&api.WriteOptions{}), Of(&api.Parameter{}))
	words := strings.Split(err.Error(), " ")
	for k, word := range words {
		flag, isFlag := strings.CutPrefix(strings.TrimRight(word, ",;:"), "--")
		if o := all.Named(flag); isFlag && o != nil {
			words[k] = name(o) + word[len("--"+flag):]
		}
	}
	return respelt{err, strings.Join(words, " ")}
}

// InGo is [Respell] for a Go program.
func InGo(err error) error { return Respell(err, func(o *Option) string { return o.Field }) }
