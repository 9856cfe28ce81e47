package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/names"
)

// search is the models that some paths hold.
type search struct {
	files   []string
	seen    map[string]bool     // by the name, and the path without links
	skipped map[string][]string // by the reason
}

// findModels lists the models under the paths, in order and each once.
func findModels(ctx context.Context, paths []string, warn func(string)) ([]string, error) {
	s := search{seen: map[string]bool{}, skipped: map[string][]string{}}
	for _, root := range paths {
		switch info, err := os.Stat(root); {
		case err != nil:
			return nil, err
		case info.Mode().IsRegular() && strings.EqualFold(filepath.Ext(root), ".test"):
			if err := readLines(ctx, root, optimaBytes, s.lister(filepath.Dir(root))); err != nil {
				return nil, err
			}
		case info.Mode().IsRegular():
			s.add(filepath.Clean(root))
		case !info.IsDir():
			return nil, fmt.Errorf("%s is %w, and a batch reads each model more than once; save it to a file",
				root, modelfile.ErrIrregular)
		default:
			if err := s.walk(ctx, root); err != nil {
				return nil, err
			}
		}
	}
	s.tellOfSkipped(warn)
	if len(s.files) == 0 {
		return nil, errors.New("no model files were found in " + strings.Join(paths, ", "))
	}
	slices.Sort(s.files)
	return s.files, nil
}

// lister takes the lines of MIPLIB's .test files, each a model's path. That starts at the list's folder or the one
// above, as in MIPLIB's own scripts, or at the working folder. The model may also lie beside the list.
func (s *search) lister(folder string) func([]byte, int) error {
	return func(line []byte, number int) error {
		path := strings.Trim(string(line), "\ufeff \t\r\n")
		if path == "" || strings.HasPrefix(path, "#") {
			return nil
		}
		places := []string{
			filepath.Join(folder, path), filepath.Join(folder, "..", path), filepath.Clean(path),
			filepath.Join(folder, filepath.Base(path)),
		}
		k := slices.IndexFunc(places, func(place string) bool {
			info, err := os.Stat(place)
			return err == nil && info.Mode().IsRegular()
		})
		if k < 0 {
			return fmt.Errorf("line %d: there is no file %s", number, input.Quote([]byte(path)))
		}
		s.add(places[k])
		return nil
	}
}

func (s *search) walk(ctx context.Context, root string) error {
	// The separator makes the walk follow a root that is a link.
	return filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		path = filepath.Clean(path)
		switch {
		case err != nil || ctx.Err() != nil:
			return cmp.Or(err, context.Cause(ctx))
		case strings.HasPrefix(entry.Name(), ".") && path != filepath.Clean(root):
			s.skip(path, "hidden")
			if entry.IsDir() {
				return filepath.SkipDir
			}
		case entry.IsDir():
		default:
			if reason := whyNoModel(path); reason != "" {
				s.skip(path, reason)
			} else {
				s.add(path)
			}
		}
		return nil
	})
}

func (s *search) skip(path, reason string) { s.skipped[reason] = append(s.skipped[reason], path) }

func (s *search) add(path string) {
	whole, _ := filepath.Abs(path) // a file that cannot be found will say so in its row
	target, _ := filepath.EvalSymlinks(whole)
	if key := filepath.Base(path) + "/" + cmp.Or(target, path); s.seen[key] {
		s.skip(path, "in the batch already")
	} else {
		s.seen[key], s.files = true, append(s.files, path)
	}
}

func (s *search) tellOfSkipped(warn func(string)) {
	const named = 3
	for _, reason := range slices.Sorted(maps.Keys(s.skipped)) {
		paths, noun := s.skipped[reason], "files"
		list := strings.Join(paths[:min(len(paths), named)], ", ")
		if len(paths) > named {
			list += ", ..."
		} else if len(paths) == 1 {
			noun = "file"
		}
		warn(names.Printable(fmt.Sprintf("skipped %d %s (%s): %s", len(paths), noun, list, reason)))
	}
}

// whyNoModel goes by the extension, or by the content where a file has none that tells, as
// Netlib's files do. It is empty for a model.
func whyNoModel(path string) string {
	name, format, _ := modelfile.Split(path)
	switch info, err := os.Stat(path); {
	case err == nil && info.IsDir():
		return "a link to a folder is followed only if it is named"
	case err == nil && !info.Mode().IsRegular():
		return modelfile.ErrIrregular.Error()
	case format != "":
		return ""
	case slices.Contains([]string{".md", ".txt", ".tsv", ".csv", ".bas", ".test", ".solu"},
		strings.ToLower(filepath.Ext(name))):
		return "not a model, by the extension"
	}
	switch kind, err := modelfile.Identify(path); {
	case err != nil:
		return err.Error()
	case strings.EqualFold(filepath.Ext(name), ".dat") && isMathProg(path):
		return "the data of a MathProg model"
	case kind != modelfile.Model:
		return "not a model, by the content"
	}
	return ""
}

func nameOf(path string) string {
	name, _, _ := modelfile.Split(path)
	return name
}

// canonical returns a name as tables of optima have it: Netlib calls pilotja pilot.ja, and
// some copies are in upper case, or have an extension that tells no format.
func canonical(name string) string {
	name = strings.ToLower(name)
	for _, extension := range []string{".txt", ".sif", ".emps", ".mps"} {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.ReplaceAll(name, ".", "")
}

// bare is looser, for the classic sets, whose names it keeps apart: CUTEst has PILOT-JA.SIF.
func bare(name string) string { return strings.NewReplacer("-", "", "_", "").Replace(canonical(name)) }

// checksum tells whether a file has changed since a result was recorded.
func checksum(ctx context.Context, path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "" // the solve will say why
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	size, _ := io.Copy(sum, watched{ctx, file})
	return fmt.Sprintf("%d-%08x", size, sum.Sum32())
}
