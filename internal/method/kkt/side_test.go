package kkt

import (
	"testing"
)

func TestTheColumnSideNeedsSlacksOrALargeDelta(t *testing.T) {
	long := [][]int32{{0, 1, 2, 3}, {1, 2}}
	for _, c := range []struct {
		slacks       [][]int32
		keepsColumns bool
		want         int
	}{
		{[][]int32{{0}, {1}, {2}, {3}}, false, 2},
		{[][]int32{{0}, {1}, {2}, {2}}, false, 4},
		{[][]int32{{0}, {1}, {2}, {2}}, true, 2},
		{[][]int32{{0}, {1}}, true, 4},
	} {
		if got := countUnknowns(ofOnes(4, nil, append(c.slacks, long...)...).matrix, c.keepsColumns); got != c.want {
			t.Errorf("%+v: %d unknowns", c, got)
		}
	}
}
