package dense

// forwardTile solves with the first cols columns of a diagonal tile, and updates the
// other entries of x. It is written out so that all eight stay in registers.
func forwardTile(x *[Tile]float64, l *[Tile * Tile]float64, cols int) {
	x0, x1, x2, x3, x4, x5, x6, x7 := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
	x0 *= l[0]
	x1, x2, x3, x4 = x1-l[1]*x0, x2-l[2]*x0, x3-l[3]*x0, x4-l[4]*x0
	x5, x6, x7 = x5-l[5]*x0, x6-l[6]*x0, x7-l[7]*x0
	if cols > 1 {
		x1 *= l[9]
		x2, x3, x4, x5 = x2-l[10]*x1, x3-l[11]*x1, x4-l[12]*x1, x5-l[13]*x1
		x6, x7 = x6-l[14]*x1, x7-l[15]*x1
	}
	if cols > 2 {
		x2 *= l[18]
		x3, x4, x5, x6 = x3-l[19]*x2, x4-l[20]*x2, x5-l[21]*x2, x6-l[22]*x2
		x7 -= l[23] * x2
	}
	if cols > 3 {
		x3 *= l[27]
		x4, x5, x6, x7 = x4-l[28]*x3, x5-l[29]*x3, x6-l[30]*x3, x7-l[31]*x3
	}
	if cols > 4 {
		x4 *= l[36]
		x5, x6, x7 = x5-l[37]*x4, x6-l[38]*x4, x7-l[39]*x4
	}
	if cols > 5 {
		x5 *= l[45]
		x6, x7 = x6-l[46]*x5, x7-l[47]*x5
	}
	if cols > 6 {
		x6 *= l[54]
		x7 -= l[55] * x6
	}
	if cols > 7 {
		x7 *= l[63]
	}
	x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] = x0, x1, x2, x3, x4, x5, x6, x7
}

// backwardTile is the same for the transpose, and takes sums off first. The entry that
// was solved last comes last in each line, so the others need not wait for it.
func backwardTile(x, sums *[Tile]float64, l *[Tile * Tile]float64, cols int) {
	x1, x2, x3, x4, x5, x6, x7 := x[1], x[2], x[3], x[4], x[5], x[6], x[7]
	if cols > 7 {
		x7 = (x7 - sums[7]) * l[63]
	}
	if cols > 6 {
		x6 = (x6 - sums[6] - l[55]*x7) * l[54]
	}
	if cols > 5 {
		x5 = (x5 - sums[5] - l[47]*x7 - l[46]*x6) * l[45]
	}
	if cols > 4 {
		x4 = (x4 - sums[4] - l[39]*x7 - l[38]*x6 - l[37]*x5) * l[36]
	}
	if cols > 3 {
		x3 = (x3 - sums[3] - l[31]*x7 - l[30]*x6 - l[29]*x5 - l[28]*x4) * l[27]
	}
	if cols > 2 {
		x2 = (x2 - sums[2] - l[23]*x7 - l[22]*x6 - l[21]*x5 - l[20]*x4 - l[19]*x3) * l[18]
	}
	if cols > 1 {
		x1 = (x1 - sums[1] - l[15]*x7 - l[14]*x6 - l[13]*x5 - l[12]*x4 - l[11]*x3 - l[10]*x2) * l[9]
	}
	x[0] = (x[0] - sums[0] - l[7]*x7 - l[6]*x6 - l[5]*x5 - l[4]*x4 - l[3]*x3 - l[2]*x2 - l[1]*x1) * l[0]
	x[1], x[2], x[3], x[4], x[5], x[6], x[7] = x1, x2, x3, x4, x5, x6, x7
}
