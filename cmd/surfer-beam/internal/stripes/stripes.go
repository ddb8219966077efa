// Package stripes stores a graph in blocks, and moves values along its links.
//
// A block's stripe holds the links from its nodes, in one cell for each block
// that they lead to. A cell is ordered by target, so a step adds up what goes
// to one target before anything is sent: however many links lead to a node, it
// gets at most one number from each block. The receiver has stored which of its
// nodes each number is for, so neither names nor links are sent again.
package stripes

import (
	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
)

// Counters of the job that builds a graph.
const (
	Nodes = "nodes"
	Links = "links"
)

// Names holds the nodes of a block, sorted. A node's number is its place here.
const Names = blocks.File[[]string]("names")

const (
	stripeFile = blocks.File[stripe]("stripe")
	portsFile  = blocks.File[ports]("ports")
)

// Files returns the files that a built graph consists of.
func Files() []string { return []string{string(Names), string(stripeFile), string(portsFile)} }

// A stripe is made before its block's nodes are all known, so it has its own
// numbers for them: the sources, in order of name.
type stripe struct {
	Degrees blocks.Uint32s // by source
	Cells   []cell         // by the block of the target
}

type cell struct {
	Counts  blocks.Uint32s // of links to each target, in order of its name
	Sources blocks.Uint32s // of those links
}

// ports connect the nodes of a block to the stripes.
type ports struct {
	Nodes int
	Out   blocks.Uint32s   // the node that each source of its own stripe is
	In    []blocks.Uint32s // for each block, the node that each target of its cell is
}

// A Graph is one block's part of the graph.
type Graph struct {
	stripe
	ports
}

// Load returns a block's part of the graph.
func Load(b *blocks.Block) (g Graph, err error) {
	if g.stripe, err = stripeFile.Load(b); err == nil {
		g.ports, err = portsFile.Load(b)
	}
	return g, err
}

// Spread divides a fraction of each node's score evenly among its links. It
// returns the sums for the targets in each block, and the total of them all.
func (g Graph) Spread(scores []int64, fraction float64) (sums [][]int64, total int64) {
	shares := make([]int64, len(g.Degrees))
	for source, degree := range g.Degrees {
		if degree > 0 {
			shares[source] = int64(fraction * float64(scores[g.Out[source]]) / float64(degree))
			total += shares[source] * int64(degree)
		}
	}
	sums = make([][]int64, len(g.Cells))
	for to, c := range g.Cells {
		sums[to] = c.add(shares)
	}
	return sums, total
}

func (c cell) add(shares []int64) []int64 {
	sums, sources := make([]int64, len(c.Counts)), c.Sources
	for target, n := range c.Counts {
		var sum int64
		for _, source := range sources[:n] {
			sum += shares[source]
		}
		sums[target], sources = sum, sources[n:]
	}
	return sums
}

// Collect adds to scores the sums that [Graph.Spread] made for this block in another.
func (g Graph) Collect(scores []int64, from int, sums []int64) {
	for target, node := range g.In[from] {
		scores[node] += sums[target]
	}
}
