package community

import (
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// connectedPieces returns the components of an undirected graph, largest first.
func connectedPieces(g *linkgraph.Graph) [][]linkgraph.Node {
	pieceOf := slices.Repeat([]int{-1}, g.Nodes())
	count := 0
	for u := range pieceOf {
		if pieceOf[u] < 0 {
			flood(g, linkgraph.Node(u), pieceOf, count)
			count++
		}
	}
	pieces := members(pieceOf, count)
	slices.SortStableFunc(pieces, func(a, b []linkgraph.Node) int { return len(b) - len(a) })
	return pieces
}

// flood gives a label to start and to all the nodes without one that it reaches.
func flood(g *linkgraph.Graph, start linkgraph.Node, labels []int, label int) {
	labels[start] = label
	for queue := []linkgraph.Node{start}; len(queue) > 0; queue = queue[1:] {
		for _, v := range g.Out(queue[0]) {
			if labels[v] < 0 {
				labels[v] = label
				queue = append(queue, v)
			}
		}
	}
}

// withoutCrumbs drops the pieces that are too small to deserve one of k parts.
// Cutting them off costs nothing, so they would otherwise take every part but one.
func withoutCrumbs(pieces [][]linkgraph.Node, k int) [][]linkgraph.Node {
	linked := 0
	for _, piece := range pieces {
		if len(piece) > 1 {
			linked += len(piece)
		}
	}
	if len(pieces) == k && 100*k*len(pieces[k-1]) >= linked {
		return pieces
	}
	kept := 0
	for i, piece := range pieces {
		// Crumbs count where there is little else.
		if crumb := len(piece) == 1 || 10*k*len(piece) < linked; crumb && kept >= max(k, linked/2) {
			return pieces[:i]
		}
		kept += len(piece)
	}
	return pieces
}

// pack shares whole pieces among k parts, as evenly as it can.
func pack(pieces [][]linkgraph.Node, k int) [][]linkgraph.Node {
	parts := make([][]linkgraph.Node, k)
	for _, piece := range pieces {
		smallest := 0
		for p := range parts {
			if len(parts[p]) < len(parts[smallest]) {
				smallest = p
			}
		}
		parts[smallest] = append(parts[smallest], piece...)
	}
	return parts
}
