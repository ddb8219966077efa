package rank

import (
	"context"
	"math"

	"github.com/surfer/surfer/linkgraph"
)

// power is PageRank as it is defined, with nothing tuned. It verifies the other solvers.
func power(ctx context.Context, g *linkgraph.Graph, t teleport, s settings) (Result, error) {
	n := g.Nodes()
	scores, next := make([]float64, n), make([]float64, n)
	for u := range scores {
		// Starting from t leaves exactly 0 to the nodes that it cannot reach.
		if scores[u] = t.at(u); s.iterations > 0 {
			scores[u] = 1 / float64(n)
		}
	}
	result, err := s.iterate(ctx, func() (change float64, _ error) {
		clear(next)
		for u := range linkgraph.Node(n) {
			spread(g, u, s.damping*scores[u]/outWeight(g, u), next)
		}
		jumping := max(1-sum(next), 0)
		for u := range next {
			next[u] += jumping * t.at(u)
			change += math.Abs(next[u] - scores[u])
		}
		scores, next = next, scores
		return change, nil
	})
	if err == nil {
		result.Scores = scores
	}
	return result, err
}
