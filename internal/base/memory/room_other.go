//go:build !linux

package memory

import "math"

func addressRoom() float64 { return math.Inf(1) }
