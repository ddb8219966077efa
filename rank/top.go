package rank

import (
	"cmp"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// Top returns the n nodes with the highest scores, or all if n is 0, the
// highest first. Nodes with equal scores are in their own order.
func Top(scores []float64, n int) []linkgraph.Node {
	type scored struct {
		score float64
		node  linkgraph.Node
	}
	if n <= 0 || n > len(scores) {
		n = len(scores)
	}
	best := make([]scored, 0, min(2*n, len(scores)))
	cut := func() {
		slices.SortFunc(best, func(a, b scored) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.node, b.node)) })
		best = best[:n]
	}
	// After a cut, only a score above that of the last one kept can get in.
	wasCut := false
	for u, score := range scores {
		if len(best) == 2*n {
			cut()
			wasCut = true
		}
		if !wasCut || score > best[n-1].score {
			best = append(best, scored{score, linkgraph.Node(u)})
		}
	}
	cut()
	nodes := make([]linkgraph.Node, n)
	for i := range nodes {
		nodes[i] = best[i].node
	}
	return nodes
}
