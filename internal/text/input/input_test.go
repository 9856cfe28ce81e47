package input

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
)

const clean = "NAME café\n x -1\n"

func readAll(r io.Reader) (string, error) {
	text, err := Open(r)
	if err != nil {
		return "", err
	}
	all, err := io.ReadAll(text)
	return string(all), err
}

func pack(t *testing.T, format, text string) string {
	t.Helper()
	var packed bytes.Buffer
	var w io.WriteCloser
	switch format {
	case "gzip":
		w = gzip.NewWriter(&packed)
	case "xz":
		w, _ = xz.NewWriter(&packed)
	default:
		w, _ = zstd.NewWriter(&packed)
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestEveryFormGivesTheCleanText(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		return text
	}
	bzip2, _ := base64.StdEncoding.DecodeString(
		"QlpoOTFBWSZTWbAQfdQAAAVdlAAQQAIgACIDKQAAQAAgCAAgADEAAApgGgYuQrOAGt7Ld4XckU4UJCwEH3UA")
	for name, file := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"CRLF":            "NAME café\r\n x -1\r\n",
		"bare CR":         "NAME café\r x -1\r",
		"Windows-1252":    "NAME\xa0caf\xe9\n x -1\n",
		"from a PDF":      "NAME\u00a0café\n\u202fx \u22121\n",
		"UTF-16LE":        utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":        utf16(unicode.BigEndian, unicode.UseBOM),
		"unmarked UTF-16": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"gzip":            pack(t, "gzip", clean),
		"padded gzip": pack(t, "gzip", clean[:5]) + "\x00\x00" + pack(t, "gzip", clean[5:]) +
			strings.Repeat("\x00", 9000),
		"pzstd":          "\x50\x2a\x4d\x18\x04\x00\x00\x00size" + pack(t, "zstd", clean),
		"bzip2":          string(bzip2),
		"xz":             pack(t, "xz", clean),
		"zstd of UTF-16": pack(t, "zstd", utf16(unicode.LittleEndian, unicode.UseBOM)),
	} {
		for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			if got, err := readAll(r); got != clean || err != nil {
				t.Errorf("%s: %q, %v", name, got, err)
			}
		}
	}
}

func TestCutArchiveIsAnError(t *testing.T) {
	for _, format := range []string{"gzip", "xz", "zstd"} {
		packed := pack(t, format, strings.Repeat(clean, 99))
		if _, err := readAll(strings.NewReader(packed[:len(packed)-3])); err == nil ||
			!strings.Contains(err.Error(), format+" data is damaged") {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func TestWhatAnArchiveNeedsIsNamed(t *testing.T) {
	// The first block's header of an xz file is 12 bytes, and ends with its checksum.
	xzWith := func(filters string) string {
		packed, header := pack(t, "xz", clean), []byte("\x02"+filters)
		return packed[:12] + string(binary.LittleEndian.AppendUint32(header, crc32.ChecksumIEEE(header))) + packed[24:]
	}
	for want, file := range map[string]string{
		"xz data uses a filter":   xzWith("\x01\x04\x00\x21\x01\x16\x00"),
		"zstd data uses a window": "\x28\xb5\x2f\xfd\x00\xa8\x09\x00\x00x",
		"gzip data is damaged":    pack(t, "gzip", clean) + "\x00 and more text",
	} {
		if _, err := readAll(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestFormatsAreToldApart(t *testing.T) {
	long := strings.Repeat(" + x", bufferSize)
	for want, files := range map[Format][]string{
		MPS:     {"$ a\n* b; c\nNAME x\n", "ROWS"},
		Packed:  {"\nNAME A\n 28 32 1 88 1 7 0 0\n"},
		LP:      {"max: x\nst\n x <= 1;", "# a\n/* b; */ MIN x", "TITLE a\nMAX", "min:" + long + "\nst x > 1", "\\ a"},
		LPSolve: {"max: 3x;", "// a < b\nmin: x /* <= */ + y;", "min:" + long + ";", "-x1 + x2;\nx1 >= 1;"},
		NL:      {"g3 1 1 0\n 2 1 1 0 0 # vars\n", "b3 1 1 0\n 2 1 1\n\x00\xff"},
		Unknown: {"g 1\nand so on\n", "Some prose is here; it says a = b."},
	} {
		for _, file := range files {
			if text, err := Open(strings.NewReader(file)); err != nil || text.Format != want {
				t.Errorf("%.40q is not format %d: %v", file, want, err)
			}
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessArchiveIsRefused(t *testing.T) {
	for _, format := range []string{"gzip", "zstd"} {
		text, err := Open(&endless{text: pack(t, format, strings.Repeat("\n", 8<<20))})
		if err == nil {
			err = text.Finish()
		}
		if err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func TestForeignFilesAreNamed(t *testing.T) {
	for want, file := range map[string]string{
		"tar":    strings.Repeat("\x00", 257) + "ustar",
		"7z":     "7z\xbc\xaf\x27\x1c",
		"HTML":   "\n<!DOCTYPE html>\n<title>404</title>",
		"zip":    "PK\x03\x04....",
		"binary": "\x7fELF\x02\x01\x01\x00",
		"colour": "\x1b[32mNAME",
		"empty":  " \n",
	} {
		if _, err := Open(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"1.5D1": 15, "-.5": -0.5, "+2.": 2, "1e-2": 0.01, "1d400": math.Inf(1),
		"-Infinity": math.Inf(-1), "INF": math.Inf(1),
		"0.1234567890123456789d+1": 1.234567890123456789,
	} {
		if got, ok := Number([]byte(text)); !ok || got != want {
			t.Errorf("%s gives %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{
		"", "-", ".", "nan", "0x10", "1.5x", "1,5", "1e", "1e+", "e5", "1.2.3", "1_000", "--1",
	} {
		if v, ok := Number([]byte(text)); ok {
			t.Errorf("%q gives %v", text, v)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		v := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		text := strconv.FormatFloat(v, "efg"[random.IntN(3)], random.IntN(18), 64)
		want, _ := strconv.ParseFloat(text, 64)
		got, _ := Number([]byte(text))
		if again, _ := Number(AppendNumber(nil, v)); got != want || again != v {
			t.Fatalf("%s gives %v, and %v reads back as %v", text, got, v, again)
		}
	}
}
