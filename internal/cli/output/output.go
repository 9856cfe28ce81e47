// Package output writes files that appear whole or not at all.
package output

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Check refuses, before any work is done, paths that cannot be written, that
// are one of the inputs, or that are given twice. It skips "" and "-".
func Check(inputs []string, paths ...string) error {
	for k, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		for _, input := range inputs {
			if sameFile(path, input) {
				return fmt.Errorf("cannot write %s: it is an input; choose another name", path)
			}
		}
		for _, earlier := range paths[:k] {
			if sameFile(path, earlier) {
				return fmt.Errorf("cannot write %s: it is named for two outputs", path)
			}
		}
		if err := probe(path); err != nil {
			return failure(path, err)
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
	return filepath.Clean(path) == filepath.Clean(other)
}

func probe(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return errors.New("it is a folder")
	case err == nil && !info.Mode().IsRegular():
		return nil // opening a pipe would block
	case err == nil:
		existing, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = existing.Close() // nothing was written
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	draft, err := newDraft(resolve(path))
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// resolve follows a link, so that the link stays and its target is replaced.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func newDraft(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".lpabo-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Write writes a draft beside the path and renames it once it is complete. A
// device or a pipe is written directly, and "-" is standard output.
func Write(path string, content func(io.Writer) error) error {
	if err := write(path, content); err != nil {
		if path == "-" {
			path = "standard output"
		}
		return failure(path, err)
	}
	return nil
}

func write(path string, content func(io.Writer) error) error {
	fill := func(file *os.File) error {
		buffered := bufio.NewWriter(file)
		return cmp.Or(content(buffered), buffered.Flush())
	}
	info, statErr := os.Stat(path)
	if stdout, err := os.Stdout.Stat(); path == "-" || statErr == nil && err == nil && os.SameFile(info, stdout) {
		return fill(os.Stdout)
	}
	if statErr == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fill(device), device.Close())
	}
	path = resolve(path)
	draft, err := newDraft(path)
	if err != nil {
		return err
	}
	if statErr == nil {
		_ = draft.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	err = cmp.Or(fill(draft), draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error is the one to report
	}
	return err
}
