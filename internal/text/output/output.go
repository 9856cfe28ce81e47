// Package output writes files that appear whole or not at all, and never over a model.
package output

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write writes a draft beside the path and renames it once it is complete. A device, a pipe
// or an open descriptor is written directly, and "-" is standard output. A file that cannot be
// replaced is overwritten, once all of its content is at hand.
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
	if path == "-" {
		return fill(os.Stdout, content)
	}
	target, descriptor := follow(path)
	var direct *os.File
	switch info, err := os.Stat(path); {
	case descriptor != noDescriptor:
		direct, err = inherited(descriptor)
		if err != nil {
			return err
		}
	case err != nil:
		return replace(target, nil, content)
	case standardStream(info) != nil:
		return fill(standardStream(info), content)
	case info.Mode().IsRegular():
		return replace(target, info, content)
	default:
		direct, err = os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
	}
	return cmp.Or(fill(direct, content), direct.Close())
}

func fill(file *os.File, content func(io.Writer) error) error {
	buffered := bufio.NewWriter(file)
	return cmp.Or(content(buffered), buffered.Flush())
}

// standardStream returns the one that is redirected to a file, or nil. Replacing that file
// would lose what the stream has written, and will write.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

func newDraft(path string) (*os.File, error) {
	folder, _ := filepath.Split(path)
	name := fmt.Sprintf("%s.lpabo-%016x.tmp", folder, rand.Uint64())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// replace puts a file in the place of the old one, which may be nil.
func replace(path string, old fs.FileInfo, content func(io.Writer) error) error {
	draft, err := newDraft(path)
	switch {
	case err != nil && old == nil:
		return err
	case err != nil: // the folder is read-only
		var whole bytes.Buffer
		if err := content(&whole); err != nil {
			return err
		}
		return overwrite(path, &whole)
	case old != nil:
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := cmp.Or(fill(draft, content), draft.Sync(), draft.Close()); err != nil {
		_ = os.Remove(draft.Name()) // the first error is the one to report
		return err
	}
	if os.Rename(draft.Name(), path) == nil {
		return nil
	}
	// A mount point cannot be replaced, nor can another user's file in a shared folder.
	whole, err := os.Open(draft.Name())
	if err == nil {
		err = cmp.Or(overwrite(path, whole), whole.Close())
	}
	if err != nil {
		return fmt.Errorf("%s; the content is in %s", err.Error(), draft.Name())
	}
	return os.Remove(draft.Name())
}

func overwrite(path string, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return cmp.Or(err, file.Sync(), file.Close())
}

// WriteText is [Write] for a text that is complete.
func WriteText(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
