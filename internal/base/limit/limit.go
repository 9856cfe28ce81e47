// Package limit names the limits that can end a solve.
package limit

import (
	"context"
	"errors"
	"time"
)

// Reached is the error of a limit, and the cause of a context that one has ended.
type Reached string

// The limits.
const (
	Time       Reached = "the time limit was reached"
	Memory     Reached = "the memory limit was reached"
	Iterations Reached = "the iteration limit was reached"
	Nodes      Reached = "the node limit was reached"
)

func (r Reached) Error() string { return string(r) }

// Is makes a limit count as a deadline, which is how callers know one.
func (Reached) Is(target error) bool { return target == context.DeadlineExceeded }

// Within returns a context that the time limit ends. A limit in which nothing can be done has
// ended it already: a small solve could finish before a timer fires, above all on Windows,
// whose timers move once in a millisecond or more.
func Within(ctx context.Context, allowed time.Duration) (context.Context, context.CancelFunc) {
	const tooShort = time.Microsecond // the smallest model takes a hundred times as long
	if allowed <= tooShort {
		allowed = 0
	}
	return context.WithTimeoutCause(ctx, allowed, Time)
}

// Ended reports whether a limit or a deadline has ended a context, and not an interruption.
func Ended(ctx context.Context) bool {
	return errors.Is(context.Cause(ctx), context.DeadlineExceeded) || errors.Is(ctx.Err(), context.DeadlineExceeded)
}

// Await runs work that cannot be stopped, such as a read that blocks, and gives up on it when
// the context ends. The work may then still be running, so its results must not be touched.
func Await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case err := <-done:
		return err
	}
}
