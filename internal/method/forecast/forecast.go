// Package forecast lets the iteration tell how long it expects to take, as soon as its
// factor has been analysed. The listener travels in the context, like a trace.
package forecast

import "context"

type key struct{}

// WithListener returns a context under which a forecast goes to listen.
func WithListener(ctx context.Context, listen func(nanoseconds float64)) context.Context {
	return context.WithValue(ctx, key{}, listen)
}

// Tell passes on the time of one iteration on one core, which is predicted from the
// model alone.
func Tell(ctx context.Context, nanoseconds float64) {
	if listen, ok := ctx.Value(key{}).(func(float64)); ok {
		listen(nanoseconds)
	}
}
