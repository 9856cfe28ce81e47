package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// Format is a language of model files.
type Format int

// The formats. Unknown is text that opens like neither.
const (
	Unknown Format = iota
	MPS
	LP
)

// sniff tells the format from the opening of the text, without consuming it.
// It returns an error for what it knows to be neither MPS nor LP.
func sniff(text *bufio.Reader) (Format, error) {
	head, err := text.Peek(bufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return Unknown, err
	}
	if cause := foreign(head); cause != "" {
		return Unknown, &Error{Cause: cause}
	}
	format := Unknown
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		switch {
		case len(line) == 0:
		case line[0] == '*':
			format = MPS
		case line[0] == '\\':
			format = LP
		default:
			return formatOf(line), nil
		}
	}
	return format, nil
}

func formatOf(line []byte) Format {
	word := strings.ToLower(string(bytes.Fields(line)[0]))
	switch {
	case slices.Contains([]string{"name", "rows", "objsense", "objsence", "objname"}, word):
		return MPS
	case strings.HasPrefix(word, "min"), strings.HasPrefix(word, "max"):
		return LP
	}
	return Unknown
}

// foreign names the kind of file that head opens, if it is one that gets
// mistaken for a model.
func foreign(head []byte) string {
	const opening = 2048 // enough for any header
	text := strings.ToLower(string(bytes.TrimSpace(head[:min(len(head), opening)])))
	switch {
	case len(head) < bufferSize && len(bytes.TrimSpace(head)) == 0:
		return "the file is empty"
	case strings.HasPrefix(text, "pk\x03\x04"):
		return "this is a zip archive; extract the model from it"
	case strings.ContainsRune(text, 0):
		return "this is binary data, not an MPS or LP model"
	case strings.HasPrefix(text, "\x1b["):
		return "the file has a terminal's colour codes; save the model as plain text"
	case strings.HasPrefix(text, "<") && (strings.Contains(text, "html") || strings.Contains(text, "<?xml")):
		return "this is an HTML or XML page, not a model; the download probably failed, so fetch the raw file"
	case isPacked(text):
		return "this is Netlib's packed format; expand it to MPS with Netlib's emps program"
	case isLPSolve(text):
		return "this is lp_solve's LP language, not CPLEX LP; convert it with: lp_solve -parse FILE -wfmps OUT.mps"
	}
	return ""
}

// isPacked knows Netlib's format by the line of counts that follows NAME.
func isPacked(text string) bool {
	const counts = 8
	_, rest, found := strings.Cut("\n"+text, "\nname")
	lines := strings.SplitN(rest, "\n", 3)
	return found && len(lines) > 1 && len(strings.Fields(lines[1])) == counts &&
		strings.Trim(lines[1], " 0123456789") == ""
}

// isLPSolve knows lp_solve's language by its comments, or by "max: ...;".
func isLPSolve(text string) bool {
	if strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "//") {
		return true
	}
	word, rest, _ := strings.Cut(text, ":")
	return strings.Contains(rest, ";") &&
		slices.Contains([]string{"max", "min", "maximize", "minimize", "maximise", "minimise"}, strings.TrimSpace(word))
}
