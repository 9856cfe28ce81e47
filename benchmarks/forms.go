package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/modelfile"
)

// forms is the files of one model that the solvers read.
type forms struct {
	plain   string
	folder  string // for the copies
	unusual bool   // it is more than a minimisation in MPS format that reads without a warning

	rewritten string // the portable form, or nothing if there can be none
	tried     bool
}

// unpackInto puts a plain copy in the place of the file, with the extension of its format.
func (f *forms) unpackInto(ctx context.Context, folder string) error {
	if f.folder = folder; isMathProg(f.plain) { // which needs the tables beside it
		f.unusual = true
		return nil
	}
	file, err := os.Open(f.plain)
	if err != nil {
		return err
	}
	defer file.Close()
	source, err := input.Unpack(watched{ctx, file})
	if err != nil {
		return err
	}
	name, format, _ := modelfile.Split(f.plain)
	plain, err := os.Create(filepath.Join(folder, name+cmp.Or(format, ".mps")))
	if err != nil {
		return err
	}
	defer plain.Close()
	_, err = io.Copy(plain, source)
	if err := cmp.Or(err, plain.Sync()); err != nil { // no write-back while the solvers run
		return err
	}
	f.plain = plain.Name()
	text, err := input.Open(io.NewSectionReader(plain, 0, 1<<62))
	f.unusual = err == nil && text.Format != input.MPS // an error is for lpabo to report
	return nil
}

// portable returns the model as "lpabo convert --portable" writes it. That is a process of its
// own, since on Linux the peak memory of this one counts toward that of each that it starts.
func (f *forms) portable(ctx context.Context, executable string, relax bool) string {
	if !f.tried {
		f.tried = true
		path := filepath.Join(f.folder, filepath.Base(f.plain)+".portable.mps")
		args := append([]string{"convert", "--portable"}, dataFlags(f.plain)...)
		if relax {
			args = append(args, "--relax")
		}
		if execute(ctx, 0, "", executable, append(args, "--", f.plain, path)...).err == nil {
			f.rewritten = path
		}
	}
	return f.rewritten
}

var errNotPermuted = errors.New("the model could not be written in another order")

// permuted returns the model in the order of a seed, in the place of the last such file.
func (f *forms) permuted(ctx context.Context, executable string, seed int) (string, error) {
	path := filepath.Join(f.folder, filepath.Base(f.plain)+".permuted.mps")
	args := append([]string{"convert", "--permute", strconv.Itoa(seed)}, dataFlags(f.plain)...)
	if execute(ctx, 0, "", executable, append(args, "--", f.plain, path)...).err != nil {
		return "", errNotPermuted
	}
	return path, nil
}

func formatOf(path string) input.Format {
	file, err := os.Open(path)
	if err != nil {
		return input.Unknown // an error is for lpabo to report
	}
	defer file.Close()
	if text, err := modelfile.Open(file, path); err == nil {
		return text.Format
	}
	return input.Unknown
}

func isMathProg(path string) bool {
	return formatOf(path) == input.MathProg
}

// dataFlags gives a MathProg model the data that lie beside it.
func dataFlags(path string) []string {
	if data := modelfile.DataBeside(path); data != "" && isMathProg(path) {
		return []string{"--data", data}
	}
	return nil
}
