package memory

import "fmt"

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

// Require returns an [Exceeded] if the needed bytes are over the limit.
func Require(what string, needed, limit float64) error {
	if needed > limit {
		return &Exceeded{what, needed, limit}
	}
	return nil
}
