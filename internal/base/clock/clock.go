// Package clock times phases that last microseconds. On Windows, package time's clock moves
// only once in a millisecond or more.
package clock

import "time"

// Instant is a reading of a monotonic clock.
type Instant time.Duration

// Sub returns the time from an earlier instant to i.
func (i Instant) Sub(earlier Instant) time.Duration { return time.Duration(i - earlier) }

// Since returns the time that has passed.
func Since(i Instant) time.Duration { return Now().Sub(i) }
