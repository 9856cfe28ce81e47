package memory

import (
	"context"
	"fmt"
	"math"
)

// A limit travels in the context, like a deadline, to the code that is about to allocate.

type limitKey struct{}

// WithLimit returns a context that allows the given bytes to the work under it.
func WithLimit(ctx context.Context, bytes int64) context.Context {
	return context.WithValue(ctx, limitKey{}, float64(bytes))
}

// Limit returns the bytes that a context allows, which may be infinite.
func Limit(ctx context.Context) float64 {
	if bytes, ok := ctx.Value(limitKey{}).(float64); ok {
		return bytes
	}
	return math.Inf(1)
}

// Exceeded is the error of work that was refused before it passed the limit.
type Exceeded struct {
	What          string
	Needed, Limit float64
}

func (e *Exceeded) Error() string {
	const mebibyte = 1 << 20
	return fmt.Sprintf("%s needs at least %.4g MiB, and the memory limit leaves %.4g MiB for it",
		e.What, e.Needed/mebibyte, e.Limit/mebibyte)
}

// Require returns an [Exceeded] unless the context allows the given bytes.
func Require(ctx context.Context, what string, bytes float64) error {
	if limit := Limit(ctx); bytes > limit {
		return &Exceeded{what, bytes, limit}
	}
	return nil
}
