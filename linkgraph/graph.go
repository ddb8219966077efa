// Package linkgraph holds a directed graph compactly, and reads and writes
// the files that graphs come in.
//
// Nodes are numbered from 0 and each has a name. A link costs 4 bytes, or 8
// with a weight. A [Graph] never changes once made, and is safe for concurrent use.
package linkgraph

import (
	"errors"
	"fmt"
	"sync"
)

// A Node is a node's number, from 0 to [Graph.Nodes] - 1.
type Node = uint32

// A Graph is a set of named nodes and the links between them.
type Graph struct {
	names *names

	// The links of node u are targets[offsets[u]:offsets[u+1]].
	offsets []int
	targets []Node
	weights []float32 // beside targets, or nil

	reverseOnce, undirectedOnce sync.Once
	reverse, undirected         *Graph
}

// FromRows returns the graph in which node u links to
// targets[offsets[u]:offsets[u+1]], in ascending order without repeats.
// The graph keeps the slices, which must not change afterwards.
func FromRows(nodeNames []string, offsets []int, targets []Node) (*Graph, error) {
	n := len(nodeNames)
	if n == 0 && len(offsets) == 0 {
		offsets = []int{0}
	}
	if len(offsets) != n+1 || offsets[0] != 0 || offsets[n] != len(targets) {
		return nil, errors.New("the offsets do not fit the nodes and links")
	}
	for u := range n {
		if offsets[u] > offsets[u+1] || offsets[u+1] > len(targets) {
			return nil, fmt.Errorf("the offset of node %d is out of order", u+1)
		}
		row := targets[offsets[u]:offsets[u+1]]
		for i, v := range row {
			if int(v) >= n || i > 0 && row[i-1] >= v {
				return nil, fmt.Errorf("the links of node %d are out of order or range", u)
			}
		}
	}
	return &Graph{names: &names{text: nodeNames}, offsets: offsets, targets: targets}, nil
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.offsets) - 1 }

// Links returns the number of distinct links.
func (g *Graph) Links() int { return len(g.targets) }

// Name returns the name of a node.
func (g *Graph) Name(u Node) string { return g.names.name(u) }

// Lookup returns the node with exactly this name.
func (g *Graph) Lookup(name string) (Node, bool) { return g.names.lookup(name) }

// Out returns the nodes that u links to, in ascending order without repeats.
// The caller must not change them.
func (g *Graph) Out(u Node) []Node { return g.targets[g.offsets[u]:g.offsets[u+1]] }

// Weighted reports whether links have weights.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Weights returns the positive weights of the links in [Graph.Out], or nil if
// the graph is not weighted. The caller must not change them.
func (g *Graph) Weights(u Node) []float32 {
	if g.weights == nil {
		return nil
	}
	return g.weights[g.offsets[u]:g.offsets[u+1]]
}
