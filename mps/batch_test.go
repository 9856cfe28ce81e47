package mps_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

func readWithThreads(r io.Reader, threads int) (*lp.Model, []string, error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	text.Threads = threads
	return mps.Read(text)
}

var lineNumber = regexp.MustCompile(`(?m)^line \d+`)

// sameInBatches reads a text again after so many comments that it goes through in batches.
// Nothing but the numbers of the lines may change.
func sameInBatches(tb testing.TB, text string) {
	tb.Helper()
	const comments = 2000
	outcome := func(padding int) (*lp.Model, string) {
		m, said, err := readWithThreads(strings.NewReader(strings.Repeat("*\n", padding)+text), 2)
		if err != nil {
			said = []string{err.Error()}
		}
		return m, lineNumber.ReplaceAllStringFunc(strings.Join(said, "\n"), func(line string) string {
			number, _ := strconv.Atoi(line[len("line "):]) // the pattern has only digits there
			return fmt.Sprint("line ", number-padding)
		})
	}
	const fewComments = 2 // so that both texts open alike
	want, wantSaid := outcome(fewComments)
	if got, said := outcome(comments); said != wantSaid || !reflect.DeepEqual(got, want) {
		tb.Errorf("%.80q: in batches it says %q in place of %q, or the model differs", text, said, wantSaid)
	}
}

func longFile(tb testing.TB) (*lp.Model, []byte) {
	tb.Helper()
	m := lptest.Chain(30_000)
	var file bytes.Buffer
	if _, err := mps.Write(&file, m); err != nil {
		tb.Fatal(err)
	}
	return m, file.Bytes()
}

func TestManyBatchesGiveOneModel(t *testing.T) {
	want, file := longFile(t)
	for threads := range 3 {
		m, _, err := readWithThreads(iotest.HalfReader(bytes.NewReader(bytes.TrimSpace(file))), threads)
		if err != nil || !lptest.Same(m, want) {
			t.Errorf("%d threads: %v, or the model differs", threads, err)
		}
	}
}

func TestFaultsInLateBatches(t *testing.T) {
	_, file := longFile(t)
	before, after, _ := strings.Cut(string(file), "\nRHS")
	line, broken := strings.Count(before, "\n")+2, errors.New("the disk has failed")
	tooLong := fmt.Sprintf("line %d: the line is", line)
	for _, c := range []struct {
		rest io.Reader
		want string
	}{
		{strings.NewReader("\n x nowhere 1\nRHS" + after), fmt.Sprintf(`line %d: row "nowhere"`, line)},
		{strings.NewReader("\n" + strings.Repeat(" ", 70_000) + "\nRHS" + after), tooLong},
		{strings.NewReader("\n" + strings.Repeat(" ", 1<<20) + "\nRHS" + after), tooLong},
		{strings.NewReader("\nRH"), fmt.Sprintf("line %d: the file ends without ENDATA", line)},
		{iotest.ErrReader(broken), broken.Error()},
		{io.MultiReader(strings.NewReader("\nRHS"+after), iotest.ErrReader(broken)), broken.Error()},
	} {
		_, _, err := readWithThreads(io.MultiReader(strings.NewReader(before), c.rest), 2)
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestWordsMayCrossAnyPlaceOfALongLine(t *testing.T) {
	for gap := 1; gap < 140; gap++ {
		m, _, err := read("ROWS| N c| L r|COLUMNS|" + strings.Repeat(" ", gap) + "column c 1.25 r 2|RHS| b r 4|ENDATA")
		if err != nil || m.ColNames[0] != "column" || m.Cost[0] != 1.25 || m.A.At(0, 0) != 2 {
			t.Fatalf("after %d spaces: %+v, %v", gap, m, err)
		}
	}
}

// The names are in no series and too many for the cache, and the runs cross the blocks of entries.
func TestManyColumnsOfWhichSomeResume(t *testing.T) {
	const columns, resumedEvery = 20_000, 3001
	var text strings.Builder
	text.WriteString("ROWS\n N cost\n L a\n L b\nCOLUMNS\n")
	for j := range columns {
		fmt.Fprintf(&text, " x%dy a %d\n", j, j+1)
		if j%resumedEvery == resumedEvery-1 {
			fmt.Fprintf(&text, " x%dy b -1\n", j/2)
		}
	}
	m, _, err := readWithThreads(strings.NewReader(text.String()+"ENDATA\n"), 2)
	if err != nil || m.Size().Nonzeros != columns+columns/resumedEvery {
		t.Fatal(err)
	}
	for j := range columns {
		if m.A.At(0, j) != float64(j+1) || j%resumedEvery == resumedEvery-1 && m.A.At(1, j/2) != -1 {
			t.Fatalf("column %d or %d is wrong", j, j/2)
		}
	}
}
