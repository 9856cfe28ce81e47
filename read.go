package lpabo

import (
	"context"

	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// ReadFile reads a model in any format that the command takes: MPS, Netlib's packed form,
// CPLEX LP, lp_solve's language, GNU MathProg or AMPL's .nl, compressed or not. The content tells which.
// A MathProg model needs its data in the file or in tables. It prints and writes nothing.
// A warning tells of something in the file that may not be what its author meant.
func ReadFile(path string) (model *lp.Model, warnings []string, err error) {
	if path == modelfile.Stdin { // which is the command's convention only
		path = "./" + path
	}
	file, err := modelfile.Load(context.Background(), path, modelfile.Options{AsWritten: true, Threads: 1})
	return file.Model, file.Warnings, err
}
