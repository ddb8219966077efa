package community

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A Cut is a measure of a partition, to be made small.
type Cut int

const (
	// Normalized sums, over the parts, the links that leave over the part's degrees.
	Normalized Cut = iota
	// Ratio sums, over the parts, the links that leave over the part's nodes.
	Ratio
)

// A Method is a way to reach more than two parts.
type Method int

const (
	// Auto tries both methods where that is quick, and is otherwise Recursive.
	Auto Method = iota
	// Recursive splits in two, again and again, the part that is cheapest to split.
	Recursive
	// KWay clusters the nodes by their entries in several eigenvectors at once.
	KWay
)

// PartitionOptions adjust [Partition]. The zero value works.
type PartitionOptions struct {
	Cut    Cut
	Method Method

	// The smallest normalized cut of a real graph often lops off a few dangling
	// nodes. So Partition also cuts the graph with faint links added between all
	// pairs of nodes, and keeps the result with fewer tiny parts, or else with
	// the higher modularity. Plain turns that off.
	Plain bool
}

// Limits on a partition, beyond which it would take hours or gigabytes.
const (
	maxParts     = 1000
	maxKWayParts = 100
	maxKWayCells = 20_000_000 // nodes × parts
)

// Partition divides the nodes into k communities by eigenvectors of the
// graph's Laplacian. The largest comes first, and in each the members with the
// most links inside it. There can be 1,000 parts; with [KWay] 100, and 20
// million nodes times parts.
//
// A connected piece of the graph is either kept whole or divided into parts of
// its own. Crumbs get no part: each node without links, and each piece under a
// tenth of the average part's size, joins the node numbered before it. But a
// graph in exactly k pieces, none under a hundredth of that size, is divided
// into them.
func Partition(ctx context.Context, g *linkgraph.Graph, k int, opts PartitionOptions) ([]Community, error) {
	switch n := g.Nodes(); {
	case k < 1 || k > maxParts:
		return nil, fmt.Errorf("cannot make %d parts: ask for 1 to %d", k, maxParts)
	case k > n:
		return nil, fmt.Errorf("cannot make %d parts: ask for at most %d, the number of nodes", k, n)
	case opts.Method == KWay && (k > maxKWayParts || n*k > maxKWayCells):
		return nil, fmt.Errorf("the k-way method makes at most %d parts of this graph: use the recursive one", min(maxKWayParts, maxKWayCells/n))
	}
	g = g.Undirected()
	pieces := withoutCrumbs(connectedPieces(g), k)
	parts := pack(pieces, k)
	if len(pieces) < k {
		var err error
		if parts, err = divide(ctx, g, pieces, k, opts); err != nil {
			return nil, err
		}
	}
	return describe(g, assign(g, parts), k), nil
}

// assign returns each node's part. A node that is in none joins the one before it.
func assign(g *linkgraph.Graph, parts [][]linkgraph.Node) []int {
	partOf := labels(g, parts, -1)
	previous := partOf[slices.IndexFunc(partOf, func(p int) bool { return p >= 0 })]
	for u := range partOf {
		if partOf[u] < 0 {
			flood(g, linkgraph.Node(u), partOf, previous)
		}
		previous = partOf[u]
	}
	return partOf
}

// labels returns each node's part, or none.
func labels(g *linkgraph.Graph, parts [][]linkgraph.Node, none int) []int {
	partOf := slices.Repeat([]int{none}, g.Nodes())
	for p, nodes := range parts {
		for _, u := range nodes {
			partOf[u] = p
		}
	}
	return partOf
}

// members is the inverse of labels, for k parts.
func members(partOf []int, k int) [][]linkgraph.Node {
	parts := make([][]linkgraph.Node, k)
	for u, p := range partOf {
		parts[p] = append(parts[p], linkgraph.Node(u))
	}
	return parts
}

func describe(g *linkgraph.Graph, partOf []int, k int) []Community {
	inside := make([]int, g.Nodes())
	for u, p := range partOf {
		for _, v := range g.Out(linkgraph.Node(u)) {
			if partOf[v] == p {
				inside[u]++
			}
		}
	}
	sums := tallies(g, partOf, k)
	communities := make([]Community, k)
	for p, nodes := range members(partOf, k) {
		slices.SortFunc(nodes, func(u, v linkgraph.Node) int { return cmp.Or(inside[v]-inside[u], cmp.Compare(u, v)) })
		communities[p] = Community{nodes, sums[p].conductance(g)}
	}
	slices.SortFunc(communities, func(a, b Community) int {
		return cmp.Or(len(b.Members)-len(a.Members), cmp.Compare(a.Members[0], b.Members[0]))
	})
	return communities
}
