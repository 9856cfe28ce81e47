package packed

import (
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/text/input"
)

// pack adds the checksums to some lines.
func pack(counts string, lines ...string) string {
	file := "From the archive:\nNAME          SMALL\n" + counts + "\n"
	for block := range slices.Chunk(lines, blockLines) {
		file += strings.Join(block, "\n") + "\n "
		for _, line := range block {
			file += string(checksum(line))
		}
		file += "\n"
	}
	return file
}

func digits(values ...int) (text string) {
	for _, v := range values {
		text += alphabet[v : v+1]
	}
	return text
}

// small has each kind of number, and two blocks.
var small = pack(" 3 2 3 4 1 1 1 1\n 1 3 1", slices.Concat(
	[]string{digits(46, 49, 15), "NCOST", "LMY ROW", "GB"}, slices.Repeat([]string{":extension"}, 80),
	[]string{
		"8X", digits(24, 24, 25, 64, 0, 46+3, 69+11+1, 46+4) + "8Y",
		digits(25), digits(46+7, 40, 17, 21, 41, 4, 18, 0, 1, 27),
		"8RHS", digits(25, 68), "8", digits(26, 87), "8BND", digits(24, 24, 24, 28, 25, 26), digits(25, 63),
	})...)

func expand(file string) (string, error) {
	text, err := input.Open(strings.NewReader(file))
	if err != nil {
		return "", err
	}
	var lines []string
	err = Read(text, func(_ int, _ bool, words ...string) error {
		lines = append(lines, strings.TrimSpace(strings.Join(words, "|")))
		return nil
	})
	return strings.Join(lines, "; "), err
}

func TestLinesAreExpanded(t *testing.T) {
	const want = "NAME|          SMALL; ROWS; N|COST; L|MY ROW; G|B; COLUMNS; X|COST|15e-1; X|MY ROW|1; X|B|-50; " +
		"Y|MY ROW|123456789019e-10; RHS; RHS|MY ROW|5; RANGES; B|-1; " +
		"BOUNDS; UP|BND|X|15e-1; MI|BND|Y; FX|BND|Y|0; ENDATA"
	if got, err := expand(small); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestDamageIsRefused(t *testing.T) {
	body := strings.Index(small, "NCOST")
	for at := body; at < len(small)-1; at++ {
		if _, err := expand(small[:at]); err == nil {
			t.Errorf("it reads when it is cut at byte %d", at)
		}
	}
	for _, change := range [][3]string{
		{"NCOST", "NCAST", "line 6: the line fails its checksum"},
		{"\nGB\n", "\n", "fails its checksum"},
		{" 3 2 3 4", " 3 2 3 3", "do not fit the counts"},
		{"\n 1 3 1", "\n 1 2 1", "do not fit the counts"},
		{" 3 2 3 4", " 999999999999 2 3 4", "ends before its last checksum"},
	} {
		if _, err := expand(strings.Replace(small, change[0], change[1], 1)); err == nil ||
			!strings.Contains(err.Error(), change[2]) {
			t.Errorf("%q: %v", change[1], err)
		}
	}
}

// FuzzRead makes the checksums fit, or hardly any input would get past them.
func FuzzRead(f *testing.F) {
	f.Add(" 2 1 2 2 1 1 0 0\n 1 1 1", "PS&\nNC\nLR\n8X\n99;c\n8B\n;z\n8B\n999")
	f.Fuzz(func(t *testing.T, counts, body string) {
		for _, file := range []string{pack(counts, strings.Split(body, "\n")...), pack(counts) + body} {
			if got, err := expand(file); err == nil && !strings.HasSuffix(got, "ENDATA") {
				t.Fatalf("it ends early: %s", got)
			}
		}
	})
}
