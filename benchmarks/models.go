package benchmarks

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/modelfile"
)

// findModels lists the models under the paths, in order and each once.
func findModels(paths []string) ([]string, error) {
	var files []string
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			files = append(files, filepath.Clean(root))
			continue
		}
		// The separator makes the walk follow a root that is a link.
		err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			hidden := err == nil && strings.HasPrefix(entry.Name(), ".") && filepath.Clean(path) != filepath.Clean(root)
			switch {
			case hidden && entry.IsDir():
				return filepath.SkipDir
			case err == nil && !hidden && !entry.IsDir() && isModel(path):
				files = append(files, filepath.Clean(path))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(files) == 0 {
		return nil, errors.New("no MPS or LP files were found in " + strings.Join(paths, ", "))
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}

// isModel goes by the extension, or by the content where a file has none that
// tells, as Netlib's files do.
func isModel(path string) bool {
	name, format, _ := modelfile.Split(path)
	if format != "" {
		return true
	}
	if slices.Contains([]string{".md", ".txt", ".tsv", ".csv", ".bas"}, strings.ToLower(filepath.Ext(name))) {
		return false
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	text, err := input.Open(file)
	return err == nil && text.Format == input.MPS
}

func nameOf(path string) string {
	name, _, _ := modelfile.Split(path)
	return name
}

// canonical returns a name as the tables of optima and of the paper have it:
// Netlib calls pilotja pilot.ja, and some copies are in upper case.
func canonical(name string) string { return strings.ToLower(strings.ReplaceAll(name, ".", "")) }

// checksum tells whether a file has changed since a result was recorded.
func checksum(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "" // the solve will say why
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	size, _ := io.Copy(sum, file)
	return fmt.Sprintf("%d-%08x", size, sum.Sum32())
}
