// Package modelfile reads a model in whichever format it is, and writes one in
// the format that a file name asks for.
package modelfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
	"github.com/lpabo/lpabo/mps"
)

// Stdin is the path that stands for standard input or output.
const Stdin = "-"

// Split returns the name of a model file without its folder and extensions, its
// format's extension (".mps", ".lp" or none), and its compression's.
func Split(path string) (name, format, compression string) {
	name = filepath.Base(path)
	cut := func(known ...string) string {
		extension := strings.ToLower(filepath.Ext(name))
		if !slices.Contains(known, extension) {
			return ""
		}
		name = name[:len(name)-len(extension)]
		return extension
	}
	compression = cut(".gz", ".bz2", ".xz", ".zst")
	format = cut(".mps", ".lp")
	return name, format, compression
}

// Load reads the model at a path. Its errors and warnings start with that path.
// A model without a name gets the file's. Without asWritten, it is of no use to an exact solve.
func Load(path string, asWritten bool) (*lp.Model, []string, error) {
	file, shown := os.Stdin, "standard input"
	if path != Stdin {
		var err error
		file, err = os.Open(path)
		if err != nil {
			return nil, nil, located(path, err)
		}
		defer file.Close()
		shown = path
	}
	name, format, _ := Split(path)
	m, warnings, err := read(file, format, asWritten)
	if err != nil {
		return nil, nil, located(shown, err)
	}
	for k := range warnings {
		warnings[k] = shown + ": " + warnings[k]
	}
	if path == Stdin {
		name = "stdin"
	}
	m.Name = cmp.Or(m.Name, name)
	return m, warnings, nil
}

func located(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// read goes by the content, and by the extension only to pick the reader whose
// error will help.
func read(r io.Reader, extension string, asWritten bool) (*lp.Model, []string, error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	if !asWritten {
		text.Notes = nil
	}
	if text.Format == input.LP || text.Format == input.Unknown && extension == ".lp" {
		return lpformat.Read(text)
	}
	return mps.Read(text)
}

// Writer writes a model, and returns warnings.
type Writer func(io.Writer, *lp.Model) ([]string, error)

// WriterFor returns the writer that a path's extensions ask for.
func WriterFor(path string) (Writer, error) {
	_, format, compression := Split(path)
	write := map[string]Writer{".mps": mps.Write, ".lp": lpformat.Write}[format]
	switch {
	case write == nil || compression != "" && compression != ".gz":
		return nil, fmt.Errorf("%s: the name must end in .mps or .lp, which .gz may follow", path)
	case compression == "":
		return write, nil
	}
	return func(w io.Writer, m *lp.Model) ([]string, error) {
		packed := gzip.NewWriter(w)
		warnings, err := write(packed, m)
		return warnings, cmp.Or(err, packed.Close())
	}, nil
}
