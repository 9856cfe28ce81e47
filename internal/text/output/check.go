package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lpabo/lpabo/internal/text/modelfile"
)

// ErrFlag is the refusal of a name that the user surely meant as the next flag.
var ErrFlag = errors.New("that is a flag, so the file's name is missing before it")

// Check refuses, before any work is done, paths that cannot be written, that are one of the
// inputs, that are given twice, or that hold a model. It skips "" and "-".
func Check(inputs []string, paths ...string) error { return CheckModel(inputs, "", paths...) }

// CheckModel is [Check] with one more path, which is to get a model and so may hold one.
func CheckModel(inputs []string, model string, others ...string) error {
	paths := append([]string{model}, others...)
	for k, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		err := cmp.Or(checkName(path), clash(path, inputs, "it is an input; choose another name"),
			clash(path, paths[:k], "it is named for two outputs"))
		if err == nil {
			err = probe(path, k == 0)
		}
		if err != nil {
			return failure(path, err)
		}
	}
	return nil
}

func checkName(path string) error {
	if name, _, _ := strings.Cut(path, "="); strings.HasPrefix(name, "-") && !strings.ContainsAny(name, `./\`) {
		return ErrFlag
	}
	return nil
}

func clash(path string, others []string, cause string) error {
	for _, other := range others {
		if sameFile(path, other) {
			return errors.New(cause)
		}
	}
	return nil
}

func sameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	if other == "-" {
		b, errB = os.Stdin.Stat()
	}
	if errA == nil && errB == nil {
		return a.Mode().IsRegular() && os.SameFile(a, b)
	}
	return other != "" && absolute(path) == absolute(other)
}

func absolute(path string) string {
	target, _ := follow(path)
	whole, _ := filepath.Abs(target) // without a working folder, nothing relative can be written
	return cmp.Or(whole, target)
}

func probe(path string, forModel bool) error {
	target, descriptor := follow(path)
	if descriptor != noDescriptor {
		file, err := inherited(descriptor)
		if err != nil {
			return err
		}
		return file.Close()
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		draft, err := newDraft(target)
		if err != nil {
			return err
		}
		return errors.Join(draft.Close(), os.Remove(draft.Name()))
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular() || standardStream(info) != nil:
		return nil // opening a pipe would block
	case !forModel && info.Size() > 0 && holdsModel(path):
		return errors.New("it holds a model; choose another name, or delete it first")
	}
	existing, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return existing.Close()
}

// holdsModel believes a model's extension, since a model with a slip in it is worth as much,
// unless the file is what an earlier run has put under that name.
func holdsModel(path string) bool {
	_, extension, _ := modelfile.Split(path)
	switch kind, _ := modelfile.Identify(path); kind { // what cannot be read is of no known kind
	case modelfile.Model:
		return true
	case modelfile.Answer:
		return false
	}
	return extension != ""
}

func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
