package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "answer")
	write := func(text string, failure error) error {
		return Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, failure)
		})
	}
	if err := write("old", nil); err != nil {
		t.Fatal(err)
	}
	err := write("half of the new", io.ErrShortWrite)
	text, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(folder)
	if !errors.Is(err, io.ErrShortWrite) || string(text) != "old" || len(entries) != 1 {
		t.Errorf("%v left %q and %d files", err, text, len(entries))
	}
}

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("model", nil, 0o600); err != nil || os.Link("model", "alias") != nil {
		t.Fatal(err)
	}
	for _, paths := range [][]string{
		{"model"}, {"./alias"}, {"."}, {"missing/answer"}, {"model/answer"}, {"a", "./a"},
	} {
		if Check([]string{"model"}, paths...) == nil {
			t.Errorf("%q passed", paths)
		}
	}
	err := Check([]string{"model"}, "a", "b", "", "-", os.DevNull)
	if entries, _ := os.ReadDir("."); err != nil || len(entries) != 2 {
		t.Errorf("%v, and %d files", err, len(entries))
	}
}
