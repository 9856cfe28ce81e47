package cholesky

// The analysis refuses a matrix before it allocates more than its limit allows.
// These are the bytes that it predicts.
const (
	// For each node and each edge of the graph: the graph as it grows, the quotient
	// graphs of two greedy orderings, and the graph of a rival draft.
	quickNodeBytes, quickEdgeBytes = 250, 28
	// The same with two dissections, each with its coarser graphs and its parts.
	dissectionEdgeBytes = 100

	indexBytes, numberBytes = 4, 8
	// An entry of a thin column has an index, a number and a term.
	thinEntryBytes = indexBytes + numberBytes + 3*indexBytes
)

func orderingBytes(nodes, edges int, edgeBytes float64) float64 {
	return quickNodeBytes*float64(nodes) + edgeBytes*float64(edges)
}

// factorBytes predicts the storage of the supernodes, with their patterns and links.
func factorBytes(nodes []supernode) (bytes float64) {
	for _, s := range nodes {
		width, below := float64(s.width), float64(s.below)
		bytes += indexBytes * (width + below)
		if s.thin() {
			bytes += thinEntryBytes * width * (below + (width+1)/2)
		} else { // each panel stores the whole of its diagonal block
			bytes += numberBytes * width * (below + (width+min(width, maxWidth))/2)
		}
	}
	return bytes
}
