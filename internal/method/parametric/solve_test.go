package parametric_test

import (
	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/method/parametric"
)

func init() { parametric.Solve = lpabo.Solve }
