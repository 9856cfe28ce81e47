package modelfile

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
)

func save(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSplit(t *testing.T) {
	for path, want := range map[string][3]string{
		"sets/AFIRO.MPS.gz": {"AFIRO", ".mps", ".gz"},
		"pilot.ja":          {"pilot.ja", "", ""},
		"a.b.zst":           {"a.b", "", ".zst"},
	} {
		if name, format, compression := Split(path); [3]string{name, format, compression} != want {
			t.Errorf("%s gives %q, %q and %q", path, name, format, compression)
		}
	}
}

func TestContentDecidesTheFormat(t *testing.T) {
	m := lptest.Parse(t, "max| x + 2 y|st| x + y <= 4|end")
	for _, name := range []string{"a.lp", "a.mps", "a.lp.gz", "a.MPS.gz"} {
		write, err := WriterFor(name)
		if err != nil {
			t.Fatal(err)
		}
		var file bytes.Buffer
		if _, err := write(&file, m); err != nil {
			t.Fatal(err)
		}
		back, err := Load(t.Context(), save(t, "misnamed.lp", file.Bytes()), Options{})
		if err != nil || !lptest.Same(back.Model, m) {
			t.Errorf("%s does not read back: %v", name, err)
		}
	}
}

func TestUnwritableNamesAreRefused(t *testing.T) {
	for _, name := range []string{"a.txt", "a.gz", "a.mps.xz"} {
		if _, err := WriterFor(name); err == nil {
			t.Errorf("%s has a writer", name)
		}
	}
}

func TestMessagesNameTheFileOnce(t *testing.T) {
	for _, path := range []string{filepath.Join(t.TempDir(), "missing.lp"), save(t, "bad.lp", []byte("max\n x 2 y"))} {
		_, err := Load(t.Context(), path, Options{})
		if err == nil || !strings.HasPrefix(err.Error(), path+": ") || strings.Count(err.Error(), path) != 1 {
			t.Errorf("got %v", err)
		}
	}
	path := save(t, "plan.lp", []byte("max\n x\nst\n x <= 1\n"))
	m, err := Load(t.Context(), path, Options{})
	warnings := m.Warnings
	if err != nil || m.Name != "plan" || len(warnings) != 1 || !strings.HasPrefix(warnings[0], path+": ") {
		t.Errorf("got the warnings %q, and %v", warnings, err)
	}
}
