// Package files reads and writes models as the options of the command, Go and Python ask.
package files

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// Read reads a model, and makes the changes that are asked for. With an error, there may still be warnings.
func Read(ctx context.Context, path string, asked api.ReadOptions, how modelfile.Options) (modelfile.File, error) {
	if err := CheckOptions(asked); err != nil {
		return modelfile.File{}, err
	}
	how.Data, how.DataSection, how.Changes = asked.Data, asked.DataSection, asked.Set
	how.Maximizing, how.AllObjectives = asked.Maximize, len(asked.Objectives) > 0
	file, err := modelfile.Load(ctx, path, how)
	if err != nil {
		return file, err
	}
	if asked.Maximize {
		setSense(file.Model, lp.Maximize)
	} else if asked.Minimize {
		setSense(file.Model, lp.Minimize)
	}
	if how.AllObjectives {
		if file.Model, err = chooseObjectives(file.Model, asked.Objectives); err != nil {
			return file, err
		}
	}
	if file.Program != nil {
		asked.Set = file.Program.OtherChanges
	}
	for _, text := range asked.Set {
		if err := change(file, text); err != nil {
			return file, fmt.Errorf("--set %s: %w", text, err)
		}
	}
	return file, nil
}

// CheckOptions refuses the options that suit no file.
func CheckOptions(asked api.ReadOptions) error {
	if k := slices.IndexFunc(asked.Set, func(text string) bool { return !strings.Contains(text, "=") }); k >= 0 {
		return fmt.Errorf("--set %s lacks a value; write WHAT=VALUE", asked.Set[k])
	} else if asked.Maximize && asked.Minimize {
		return errors.New("--maximize cannot go with --minimize")
	}
	return nil
}

// Literal returns a path that a library's caller means as a file, though the command takes "-" for a stream.
func Literal(path string) string {
	if path == modelfile.Stdin {
		return "./" + path
	}
	return path
}

// Open has a file read, or standard input. An error names the path.
func Open(path string, read func(io.Reader) error) (err error) {
	file := os.Stdin
	if path != modelfile.Stdin {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
	}
	if err := read(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
