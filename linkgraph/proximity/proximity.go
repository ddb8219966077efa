// Package proximity finds the nodes of a graph that are nearest to one node:
// by a random walk with restarts, or by the neighbours that they share.
//
// The cost of a query depends on the part of the graph that it touches, once
// [linkgraph.Graph.Undirected] has been made for those that ignore direction.
package proximity

import (
	"cmp"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A Match is a node and how near it is: the higher the score, the nearer.
type Match struct {
	Node  linkgraph.Node
	Score float64
}

// nearestFirst sorts matches, and breaks ties by node number.
func nearestFirst(matches []Match) []Match {
	slices.SortFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(a.Node, b.Node))
	})
	return matches
}
