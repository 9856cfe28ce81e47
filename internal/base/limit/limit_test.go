package limit

import (
	"context"
	"errors"
	"testing"
)

func TestEnded(t *testing.T) {
	for cause, want := range map[error]bool{Memory: true, context.DeadlineExceeded: true, context.Canceled: false} {
		ctx, cancel := context.WithCancelCause(t.Context())
		if Ended(ctx) {
			t.Error("it ended before its cause")
		}
		cancel(cause)
		if Ended(ctx) != want {
			t.Errorf("%v: got %v", cause, !want)
		}
	}
	ctx, cancel := context.WithTimeoutCause(t.Context(), 0, errors.New("the caller's own words"))
	defer cancel()
	if !Ended(ctx) {
		t.Error("a deadline with a cause of its own is no limit")
	}
}
