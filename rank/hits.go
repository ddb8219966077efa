package rank

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// HITS returns Kleinberg's scores: a good hub links to good authorities, and a
// good authority has links from good hubs. Each vector has unit Euclidean
// length, or is all zeros if the graph has no links.
//
// Of the options, it uses Tolerance, Iterations and Progress.
func HITS(ctx context.Context, g *linkgraph.Graph, opts Options) (hubs, authorities Result, err error) {
	s, err := opts.settle()
	if err != nil {
		return hubs, authorities, err
	}
	if opts.Prune || len(opts.Teleport) > 0 {
		return hubs, authorities, errors.New("HITS has no teleport set and prunes no dead ends")
	}
	s.damping = 1
	hub := slices.Repeat([]float64{1 / math.Sqrt(float64(g.Nodes()))}, g.Nodes())
	authority, scratch := slices.Clone(hub), slices.Clone(hub)
	result, err := s.iterate(ctx, func() (float64, error) {
		change := update(authority, g.Reverse(), hub, scratch)
		return max(change, update(hub, g, authority, scratch)), nil
	})
	if err != nil {
		return hubs, authorities, err
	}
	hubs, authorities = result, result
	hubs.Scores, authorities.Scores = hub, authority
	return hubs, authorities, nil
}

// update sets each node's score to the sum of from over its links, scales the
// scores to unit length, and returns how far they moved.
func update(scores []float64, g *linkgraph.Graph, from, scratch []float64) (change float64) {
	squares := sumRanges(len(scores), func(start, end int) (squares float64) {
		for u := linkgraph.Node(start); int(u) < end; u++ {
			total, weights := 0.0, g.Weights(u)
			for i, v := range g.Out(u) {
				if weights == nil {
					total += from[v]
				} else {
					total += from[v] * float64(weights[i])
				}
			}
			scratch[u] = total
			squares += total * total
		}
		return squares
	})
	length := max(math.Sqrt(squares), math.SmallestNonzeroFloat64)
	return sumRanges(len(scores), func(start, end int) (change float64) {
		for u := start; u < end; u++ {
			score := scratch[u] / length
			change += math.Abs(score - scores[u])
			scores[u] = score
		}
		return change
	})
}
