package proximity

import (
	"math"

	"github.com/surfer/surfer/linkgraph"
)

// CommonNeighbors scores each other node by the number of neighbours that it
// shares with u. Like [Jaccard] and [AdamicAdar], it takes links as undirected,
// leaves out the nodes that share none, and puts the nearest first.
func CommonNeighbors(g *linkgraph.Graph, u linkgraph.Node) []Match {
	return nearestFirst(shared(g.Undirected(), u, one))
}

// Jaccard scores each other node by the neighbours that it shares with u, as
// a fraction of the neighbours of either.
func Jaccard(g *linkgraph.Graph, u linkgraph.Node) []Match {
	g = g.Undirected()
	matches := shared(g, u, one)
	for i, m := range matches {
		matches[i].Score /= float64(len(g.Out(u))+len(g.Out(m.Node))) - m.Score
	}
	return nearestFirst(matches)
}

// AdamicAdar scores each other node by the neighbours that it shares with u,
// counting each as 1/ln(its degree), so that a hub counts for little.
func AdamicAdar(g *linkgraph.Graph, u linkgraph.Node) []Match {
	return nearestFirst(shared(g.Undirected(), u, func(degree int) float64 {
		return 1 / math.Log(float64(degree))
	}))
}

func one(int) float64 { return 1 }

// shared sums, for each node two steps from u, the worth of the nodes between them.
func shared(g *linkgraph.Graph, u linkgraph.Node, worth func(degree int) float64) []Match {
	sums := map[linkgraph.Node]float64{}
	for _, between := range g.Out(u) {
		w := worth(len(g.Out(between)))
		for _, v := range g.Out(between) {
			sums[v] += w
		}
	}
	delete(sums, u)
	matches := make([]Match, 0, len(sums))
	for v, sum := range sums {
		matches = append(matches, Match{v, sum})
	}
	return matches
}
