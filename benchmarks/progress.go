package benchmarks

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/lpabo/lpabo/internal/text/names"
)

// progress is a bar on a terminal, and a line for each model elsewhere. The
// libraries for this link net/http, which would slow the start of every solve.
type progress struct {
	log         io.Writer
	terminal    bool
	done, total int
}

const (
	barWidth  = 30
	lineWidth = 72
)

func newProgress(log io.Writer, total, done int) *progress {
	file, ok := log.(*os.File)
	p := &progress{log: log, terminal: ok && term.IsTerminal(int(file.Fd())), done: done, total: total}
	if done > 0 {
		p.write(fmt.Sprintf("Resuming: %d of %d models are done\n", done, total))
	}
	p.draw("")
	return p
}

func (p *progress) write(text string) {
	_, _ = io.WriteString(p.log, text) // a failure to show progress is no reason to stop
}

func (p *progress) draw(name string) {
	if p.terminal && p.total > 0 {
		bar := strings.Repeat("#", barWidth*p.done/p.total)
		p.write(fmt.Sprintf("\r[%-*s] %d/%d %-20.20s", barWidth, bar, p.done, p.total, name))
	}
}

func (p *progress) add(r row) {
	p.done++
	p.draw(names.Printable(r.Name))
	if !p.terminal {
		p.write(fmt.Sprintf("[%d/%d] %s: %s, %.3f s\n", p.done, p.total, names.Printable(r.Name), r.Status, r.Wall))
	}
}

func (p *progress) finish() {
	if p.terminal {
		p.write("\r" + strings.Repeat(" ", lineWidth) + "\r")
	}
}
