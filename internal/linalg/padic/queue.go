package padic

// blockQueue is a binary heap with the least number first. Unlike container/heap, it boxes nothing.
type blockQueue []int32

func (q *blockQueue) push(n int32) {
	h := append(*q, n)
	for k := len(h) - 1; k > 0 && h[k] < h[(k-1)/2]; k = (k - 1) / 2 {
		h[k], h[(k-1)/2] = h[(k-1)/2], h[k]
	}
	*q = h
}

func (q *blockQueue) pop() int32 {
	h, least := *q, (*q)[0]
	h[0], h = h[len(h)-1], h[:len(h)-1]
	for k, child := 0, 1; child < len(h); k, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1] < h[child] {
			child++
		}
		if h[k] <= h[child] {
			break
		}
		h[k], h[child] = h[child], h[k]
	}
	*q = h
	return least
}
