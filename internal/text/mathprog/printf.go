package mathprog

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"sync"
)

// conversion matches a conversion of C's printf, whose width and precision are too short to fill the memory.
var conversion = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^%[-+ #0]*\d{0,3}(\.\d{0,3})?[difFeEgGs]`)
})

// printf ends at a conversion for which no argument is left.
func (e *evaluator) printf(to io.Writer, items []*node) {
	var text strings.Builder
	format, args := e.text(e.scalar(items[0])), items[1:]
	for format != "" {
		length := 1
		switch {
		case strings.HasPrefix(format, "%%"):
			text.WriteByte('%')
			length = 2
		case format[0] == '%' && len(args) == 0:
			length = len(format)
		case format[0] == '%':
			specifier := conversion().FindString(format)
			if specifier == "" {
				e.fail(items[0],
					"a conversion ends in d, i, f, e, g or s, and %% is a percent sign; this format has "+format)
			}
			text.WriteString(e.convert(specifier, args[0]))
			args, length = args[1:], len(specifier)
		case format[0] == '\\' && len(format) > 1:
			text.WriteByte(escaped(format[1]))
			length = 2
		default:
			text.WriteByte(format[0])
		}
		format = format[length:]
	}
	e.write(to, text.String())
}

func escaped(c byte) byte {
	switch c {
	case 'n':
		return '\n'
	case 't':
		return '\t'
	}
	return c
}

// convert leaves the work to package fmt, which differs from C only in the default precision of %g.
func (e *evaluator) convert(specifier string, arg *node) string {
	flags, verb := specifier[:len(specifier)-1], specifier[len(specifier)-1:]
	var x float64
	switch {
	case arg.kind == logicalKind:
		letter := "F"
		if e.truth(arg) {
			x, letter = 1, "T"
		}
		if verb == "s" {
			return fmt.Sprintf(specifier, letter)
		}
	case verb == "s":
		return fmt.Sprintf(specifier, e.text(e.scalar(arg)))
	default:
		x = e.float(e.number(arg))
	}
	switch {
	case (verb == "d" || verb == "i") && math.Abs(x) < 1<<62:
		return fmt.Sprintf(flags+"d", int64(math.Floor(x+0.5)))
	case verb == "d" || verb == "i":
		e.fail(arg, e.symbol(number(x))+" is too large for %d; use %g")
	case !strings.Contains(flags, "."):
		flags += ".6"
	}
	return fmt.Sprintf(flags+verb, x)
}
