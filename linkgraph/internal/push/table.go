package push

import (
	"iter"

	"github.com/surfer/surfer/linkgraph"
)

// A cell is the state of a node that the walk has touched.
type cell struct {
	residual, score float64
	node            linkgraph.Node
	cost            uint32 // of a push: the node's links, at least 1; 0 in a free cell
}

// A table holds the touched nodes' cells. It is a hash table with linear
// probing until that would outgrow the graph, and from then on a plain array
// with a cell for every node.
type table struct {
	graph *linkgraph.Graph
	cells []cell
	used  int
	dense bool
}

func newTable(g *linkgraph.Graph) table {
	t := table{graph: g}
	t.resize(256)
	return t
}

// at returns the cell of u, which is valid until the next call.
func (t *table) at(u linkgraph.Node) *cell {
	c := t.find(u)
	if c.cost != 0 {
		return c
	}
	if t.used++; !t.dense && 2*t.used > len(t.cells) {
		t.resize(4 * len(t.cells))
		c = t.find(u)
	}
	c.node, c.cost = u, uint32(max(1, len(t.graph.Out(u))))
	return c
}

// find returns the cell of u, or the free cell where it belongs.
func (t *table) find(u linkgraph.Node) *cell {
	if t.dense {
		return &t.cells[u]
	}
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which scatters runs of numbers
	for i := uint64(u) * golden >> 32; ; i++ {
		if c := &t.cells[i&uint64(len(t.cells)-1)]; c.cost == 0 || c.node == u {
			return c
		}
	}
}

func (t *table) resize(size int) {
	old := t.cells
	t.dense = size >= t.graph.Nodes()
	t.cells = make([]cell, min(size, t.graph.Nodes()))
	for _, c := range old {
		if c.cost != 0 {
			*t.find(c.node) = c
		}
	}
}

func (t *table) all() iter.Seq[*cell] {
	return func(yield func(*cell) bool) {
		for i := range t.cells {
			if c := &t.cells[i]; c.cost != 0 && !yield(c) {
				return
			}
		}
	}
}
