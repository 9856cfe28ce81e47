package limit

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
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

// The clock of a synctest bubble stands still while code runs, as a coarse one does.
func TestWithinNeedsNoTickForALimitOfNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := Within(t.Context(), time.Nanosecond)
		defer cancel()
		if !errors.Is(context.Cause(ctx), Time) {
			t.Errorf("got %v", context.Cause(ctx))
		}
	})
}

func TestWithinEndsOnTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		ctx, cancel := Within(t.Context(), time.Millisecond)
		defer cancel()
		<-ctx.Done()
		if passed := time.Since(began); passed != time.Millisecond || !errors.Is(context.Cause(ctx), Time) {
			t.Errorf("got %v after %v", context.Cause(ctx), passed)
		}
	})
}
