// Package vector holds the passes over vectors that an interior-point iteration
// makes, in AVX2, in NEON and in Go.
//
// In their arguments p and d are the primal and the dual members of the
// complementary pairs, and dp and dd their changes. All slices of one call have
// the same length. The kernel takes whole vectors, and its Go twin the rest.
package vector

//go:generate go -C ../../../_asm run ./vector -out ../internal/linalg/vector/kernels_amd64.s -stubs ../internal/linalg/vector/kernels_amd64.go -pkg vector
//go:generate go -C ../../../_asm run ./neon ../internal/linalg/vector

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/isa"
)

const lanes = 4

// head returns how many of n elements the assembly takes.
func head(n int) int {
	if isa.Active == isa.Go {
		return 0
	}
	return n &^ (lanes - 1)
}

// Invert computes 1/p, 1/d and d/p.
func Invert(pInverse, dInverse, ratio, p, d []float64) {
	n := head(len(p))
	if n > 0 {
		invertSIMD(n, &pInverse[0], &dInverse[0], &ratio[0], &p[0], &d[0], 1)
	}
	for k := n; k < len(p); k++ {
		pInverse[k], dInverse[k] = 1/p[k], 1/d[k]
		ratio[k] = d[k] * pInverse[k]
	}
}

// Correct sets h = (target − dp dd)/p − d.
func Correct(h, dp, dd, pInverse, d []float64, target float64) {
	n := head(len(h))
	if n > 0 {
		correctSIMD(n, &h[0], &dp[0], &dd[0], &pInverse[0], &d[0], target)
	}
	for k := n; k < len(h); k++ {
		h[k] = (target-dp[k]*dd[k])*pInverse[k] - d[k]
	}
}

// Centre sets h = dd + (d dp + t)/p. t moves each product, as it would be after
// steps of the lengths primal and dual, into [low, high], but down by at most high.
func Centre(h, p, dp, d, dd, pInverse []float64, primal, dual, low, high float64) {
	n := head(len(h))
	if n > 0 {
		centreSIMD(n, &h[0], &p[0], &dp[0], &d[0], &dd[0], &pInverse[0], primal, dual, low, high)
	}
	for k := n; k < len(h); k++ {
		product := (p[k] + primal*dp[k]) * (d[k] + dual*dd[k])
		t := max(min(max(product, low), high)-product, -high)
		h[k] = dd[k] + (d[k]*dp[k]+t)*pInverse[k]
	}
}

// Recover turns h, which is in dd, into dd = h − (d/p) dp. It returns the largest
// shares of p and of d that dp and dd take away.
func Recover(dd, ratio, dp, pInverse, dInverse []float64) (primal, dual float64) {
	n := head(len(dd))
	if n > 0 {
		primal, dual = recoverSIMD(n, &dd[0], &ratio[0], &dp[0], &pInverse[0], &dInverse[0])
	}
	for k := n; k < len(dd); k++ {
		dd[k] -= ratio[k] * dp[k]
		primal, dual = lesser(primal, dp[k]*pInverse[k]), lesser(dual, dd[k]*dInverse[k])
	}
	return math.Abs(primal), math.Abs(dual)
}

// lesser is min without its care for NaN and −0, which is slow.
func lesser(least, v float64) float64 {
	if v < least {
		return v
	}
	return least
}

// Products returns the sum of the products after steps of the given lengths.
func Products(p, dp, d, dd []float64, primal, dual float64) (sum float64) {
	n := head(len(p))
	if n > 0 {
		sum = productsSIMD(n, &p[0], &dp[0], &d[0], &dd[0], primal, dual)
	}
	for k := n; k < len(p); k++ {
		sum += (p[k] + primal*dp[k]) * (d[k] + dual*dd[k])
	}
	return sum
}

// Spacing is the distance between the mixtures that [Shares] tries.
const Spacing = 0.25

// Shares returns the largest share of a variable that is taken away by each of
// the changes a quarter, a half and three quarters of the way between two.
func Shares(from, to, inverse []float64) [3]float64 {
	var first, second, third float64
	n := head(len(from))
	if n > 0 {
		first, second, third = sharesSIMD(n, &from[0], &to[0], &inverse[0], Spacing)
	}
	for k := n; k < len(from); k++ {
		share := from[k] * inverse[k]
		step := (to[k]*inverse[k] - share) * Spacing
		first, second, third = lesser(first, share+step), lesser(second, share+2*step), lesser(third, share+3*step)
	}
	return [3]float64{math.Abs(first), math.Abs(second), math.Abs(third)}
}

// Multiply sets out = a b.
func Multiply(out, a, b []float64) {
	n := head(len(out))
	if n > 0 {
		multiplySIMD(n, &out[0], &a[0], &b[0])
	}
	for k := n; k < len(out); k++ {
		out[k] = a[k] * b[k]
	}
}

// MulSub sets v = v factor − term.
func MulSub(v, factor, term []float64) {
	n := head(len(v))
	if n > 0 {
		mulSubSIMD(n, &v[0], &factor[0], &term[0])
	}
	for k := n; k < len(v); k++ {
		v[k] = v[k]*factor[k] - term[k]
	}
}

// Mix sets v = own v + share other.
func Mix(v, other []float64, own, share float64) {
	n := head(len(v))
	if n > 0 {
		mixSIMD(n, &v[0], &other[0], own, share)
	}
	for k := n; k < len(v); k++ {
		v[k] = own*v[k] + share*other[k]
	}
}

// Largest returns the largest magnitude in v, or NaN if it holds one.
func Largest(v []float64) float64 {
	var a, b, c, d uint64 // magnitudes order as their bits do, with NaN on top
	for ; len(v) >= 4; v = v[4:] {
		a, b = max(a, math.Float64bits(v[0])<<1), max(b, math.Float64bits(v[1])<<1)
		c, d = max(c, math.Float64bits(v[2])<<1), max(d, math.Float64bits(v[3])<<1)
	}
	for _, x := range v {
		a = max(a, math.Float64bits(x)<<1)
	}
	return math.Float64frombits(max(a, b, c, d) >> 1)
}
