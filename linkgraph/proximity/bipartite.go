package proximity

import (
	"fmt"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// SameSide returns the matches that are on u's side of a bipartite graph, such
// as the conferences in a graph of authors and conferences. It reads all of
// u's connected piece, and fails if that is not bipartite.
func SameSide(g *linkgraph.Graph, u linkgraph.Node, matches []Match) ([]Match, error) {
	g = g.Undirected()
	side := make([]int8, g.Nodes()) // 1 or -1 once reached
	side[u] = 1
	for queue := []linkgraph.Node{u}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, to := range g.Out(from) {
			switch side[to] {
			case 0:
				side[to], queue = -side[from], append(queue, to)
			case side[from]:
				return nil, fmt.Errorf("the graph is not bipartite: the link between %q and %q closes a cycle of odd length", g.Name(from), g.Name(to))
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(matches), func(m Match) bool { return side[m.Node] != 1 }), nil
}
