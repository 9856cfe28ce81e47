//go:build (amd64 || arm64) && !purego

package dense

// Prefetch asks for numbers to be brought into the cache, and does not wait for them.
func Prefetch(data []float64) {
	if len(data) > 0 {
		prefetchLines(&data[0], Tiles(len(data)))
	}
}
