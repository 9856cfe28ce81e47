package memory

import (
	"errors"
	"testing"
)

func TestRequire(t *testing.T) {
	if err := Require("just enough", 1<<20, 1<<20); err != nil {
		t.Error(err)
	}
	const want = "the factor needs at least 3 MiB, and the memory limit leaves 1 MiB for it"
	if refusal, ok := errors.AsType[*Exceeded](Require("the factor", 3<<20, 1<<20)); !ok || refusal.Error() != want {
		t.Errorf("got %v", refusal)
	}
}
