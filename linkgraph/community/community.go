// Package community finds groups of nodes that belong together: the community
// around one node ([Local]), a division of the whole graph ([Partition]), and
// complete bipartite subgraphs ([Cores]).
//
// Local and Partition take links as undirected, without weights or self-links.
// Every result is the same on each run.
package community

import "github.com/surfer/surfer/linkgraph"

// A Community is a set of nodes.
type Community struct {
	Members []linkgraph.Node

	// Conductance is the number of links that leave the set, over the sum of
	// the degrees in it or outside it, whichever is less. Lower is better.
	// It is 0 if no link leaves.
	Conductance float64
}

// A tally sums up a set of nodes in an undirected graph.
type tally struct {
	size   int
	volume int // the sum of the degrees
	cut    int // the links that leave the set
}

// plus returns the tally with one more node, which has inside links to the set.
func (t tally) plus(degree, inside int) tally {
	return tally{t.size + 1, t.volume + degree, t.cut + degree - 2*inside}
}

// minus is the inverse of plus.
func (t tally) minus(degree, inside int) tally {
	return tally{t.size - 1, t.volume - degree, t.cut - degree + 2*inside}
}

func (t tally) conductance(g *linkgraph.Graph) float64 {
	if t.cut == 0 {
		return 0
	}
	return float64(t.cut) / float64(min(t.volume, g.Links()-t.volume))
}

// normalizedCut is the cut over the volume on each side, summed. For a small
// set it is close to the conductance, but it does not fall merely because a set
// grows towards half the graph: by chance alone it is 1 at every size.
func (t tally) normalizedCut(g *linkgraph.Graph) float64 {
	if t.cut == 0 {
		return 0
	}
	return float64(t.cut)/float64(t.volume) + float64(t.cut)/float64(g.Links()-t.volume)
}

// tallies sums up each of k parts, given every node's part.
func tallies(g *linkgraph.Graph, partOf []int, k int) []tally {
	parts := make([]tally, k)
	for u, p := range partOf {
		links := g.Out(linkgraph.Node(u))
		parts[p].size++
		parts[p].volume += len(links)
		for _, v := range links {
			if partOf[v] != p {
				parts[p].cut++
			}
		}
	}
	return parts
}

// induced returns the subgraph on nodes, which are in ascending order and are
// numbered from 0 in it.
func induced(g *linkgraph.Graph, nodes []linkgraph.Node) *linkgraph.Graph {
	if len(nodes) == g.Nodes() {
		return g
	}
	number := make([]linkgraph.Node, g.Nodes()) // from 1; 0 is outside
	volume := 0
	for i, u := range nodes {
		number[u] = linkgraph.Node(i + 1)
		volume += len(g.Out(u))
	}
	offsets, targets := make([]int, 1, len(nodes)+1), make([]linkgraph.Node, 0, volume)
	for _, u := range nodes {
		for _, v := range g.Out(u) {
			if number[v] != 0 {
				targets = append(targets, number[v]-1)
			}
		}
		offsets = append(offsets, len(targets))
	}
	sub, err := linkgraph.FromRows(make([]string, len(nodes)), offsets, targets)
	if err != nil {
		panic(err) // renumbering kept the rows in order
	}
	return sub
}
