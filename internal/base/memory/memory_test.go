package memory

import (
	"errors"
	"testing"
)

func TestRequire(t *testing.T) {
	if err := Require(t.Context(), "all", 1e30); err != nil {
		t.Errorf("without a limit: %v", err)
	}
	ctx := WithLimit(t.Context(), 1<<20)
	if err := Require(ctx, "just enough", 1<<20); err != nil {
		t.Error(err)
	}
	const want = "the factor needs at least 3 MiB, and the memory limit leaves 1 MiB for it"
	if refusal, ok := errors.AsType[*Exceeded](Require(ctx, "the factor", 3<<20)); !ok || refusal.Error() != want {
		t.Errorf("got %v", refusal)
	}
}
