package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/text/output"
)

// merge joins result files.
func merge(ctx context.Context, c *Config) ([]row, error) {
	var all results
	for k, path := range c.Paths {
		part, err := readResults(ctx, path)
		switch {
		case err != nil:
			return nil, err
		case k > 0 && !part.Settings.agree(all.Settings):
			return nil, fmt.Errorf("%s and %s were run with different settings", c.Paths[0], path)
		case len(all.rows)+len(part.rows) > mostLines:
			return nil, fmt.Errorf("the files have more than the limit of %d rows", mostLines)
		}
		part.Models = max(part.Models, all.Models)
		all.header, all.rows = part.header, append(all.rows, part.rows...)
	}
	c.TimeLimit = time.Duration(all.Settings.TimeLimit * float64(time.Second))
	all.rows = distinct(all.rows, sameModel)
	if len(all.rows) > all.Models { // so some are one model, whatever their paths say
		all.rows = distinct(all.rows, func(a, b *row) bool { return a.Checksum == b.Checksum })
	}
	held := len(all.rows)
	if c.Table1 {
		all.rows = slices.DeleteFunc(all.rows, func(r row) bool { return placeInPaper(r.Name) < 0 })
	}
	slices.SortFunc(all.rows, func(a, b row) int {
		if c.Table1 {
			return cmp.Or(placeInPaper(a.Name)-placeInPaper(b.Name), cmp.Compare(a.File, b.File))
		}
		return cmp.Compare(a.File, b.File)
	})
	var err error
	if held < all.Models || len(all.rows) == 0 {
		err = fmt.Errorf("%w: the files hold %d of the batch's %d models, so a shard is missing or unfinished",
			ErrFailed, len(all.rows), all.Models)
	}
	if c.Results != "" {
		err = errors.Join(err, all.save(ctx, c.Results))
	}
	return all.rows, err
}

// distinct keeps the later of two rows of one name that are for the same model.
func distinct(rows []row, same func(a, b *row) bool) (kept []row) {
	byName := map[string][]int{}
	for _, r := range rows {
		namesakes := byName[r.Name]
		if at := slices.IndexFunc(namesakes, func(k int) bool { return same(&kept[k], &r) }); at >= 0 {
			kept[namesakes[at]] = r
		} else {
			byName[r.Name], kept = append(namesakes, len(kept)), append(kept, r)
		}
	}
	return kept
}

// sameModel tells two spellings of a path from two copies of a file. Where the files are
// not at hand, one spelling ends in the other.
func sameModel(a, b *row) bool {
	if a.File == b.File || a.Checksum != b.Checksum {
		return a.File == b.File
	}
	first, errA := os.Stat(filepath.FromSlash(a.File))
	second, errB := os.Stat(filepath.FromSlash(b.File))
	if errA == nil && errB == nil {
		return os.SameFile(first, second)
	}
	x, y := "/"+strings.TrimLeft(a.File, "./"), "/"+strings.TrimLeft(b.File, "./")
	return strings.HasSuffix(x, y) || strings.HasSuffix(y, x)
}

// save refuses a file whose content would be lost, as in "--merge --results part*.jsonl".
func (r results) save(ctx context.Context, path string) error {
	if fileExists(path) {
		old, err := readResults(ctx, path)
		if err != nil {
			return err
		}
		if len(distinct(slices.Concat(r.rows, old.rows), sameModel)) > len(r.rows) {
			return fmt.Errorf("cannot write %s: it has models that the merged files lack; choose another name", path)
		}
	}
	return output.Write(path, func(w io.Writer) error {
		err := writeLine(w, r.header)
		for _, next := range r.rows {
			err = cmp.Or(err, writeLine(w, next))
		}
		return err
	})
}
