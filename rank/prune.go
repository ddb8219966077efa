package rank

import (
	"context"
	"errors"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// ErrAllPruned reports that pruning dead ends left no node to rank, or none to teleport to.
var ErrAllPruned = errors.New("pruning dead ends leaves nothing to rank")

// pruneAndPropagate ranks the nodes from which a cycle can be reached, and
// then gives each of the others what its in-links and the teleport bring it.
func pruneAndPropagate(ctx context.Context, g *linkgraph.Graph, t teleport, s settings) (Result, error) {
	pruned := deadEnds(g)
	core, kept := without(g, pruned)
	coreTeleport := teleport{chances: make([]float64, len(kept))}
	for i, u := range kept {
		coreTeleport.chances[i] = t.at(int(u))
	}
	share := sum(coreTeleport.chances)
	if share == 0 {
		return Result{}, ErrAllPruned
	}
	divide(coreTeleport.chances, share)

	// An error in the core reaches each level of pruned nodes, damped once
	// more, and scaling the sum to 1 may double it.
	growth := 2 * min(1/(1-s.damping), float64(1+len(pruned)))
	s.tolerance = max(s.tolerance/growth, min(s.tolerance, 1e-14))
	result, err := solve(ctx, core, coreTeleport, s)
	if err != nil {
		return Result{}, err
	}

	scores := make([]float64, g.Nodes())
	for i, u := range kept {
		spread(g, u, s.damping*result.Scores[i]/outWeight(g, u), scores)
	}
	for i, u := range kept {
		scores[u] = result.Scores[i]
	}
	for _, u := range slices.Backward(pruned) {
		scores[u] += (1 - s.damping) * t.at(int(u)) / share
		spread(g, u, s.damping*scores[u]/outWeight(g, u), scores)
	}
	divide(scores, sum(scores))
	return Result{scores, result.Iterations, min(growth*result.Error, 2)}, nil
}

// deadEnds returns the nodes that pruning removes, each after all that it links to.
func deadEnds(g *linkgraph.Graph) (pruned []linkgraph.Node) {
	left := make([]uint32, g.Nodes())
	for u := range linkgraph.Node(g.Nodes()) {
		if left[u] = uint32(len(g.Out(u))); left[u] == 0 {
			pruned = append(pruned, u)
		}
	}
	for i := 0; i < len(pruned); i++ {
		for _, u := range g.Reverse().Out(pruned[i]) {
			if left[u]--; left[u] == 0 {
				pruned = append(pruned, u)
			}
		}
	}
	return pruned
}

// without returns the graph that is left, and the node of g that each of its nodes was.
func without(g *linkgraph.Graph, pruned []linkgraph.Node) (core *linkgraph.Graph, kept []linkgraph.Node) {
	gone := make([]bool, g.Nodes())
	for _, u := range pruned {
		gone[u] = true
	}
	for u := range linkgraph.Node(g.Nodes()) {
		if !gone[u] {
			kept = append(kept, u)
		}
	}
	return g.Subgraph(func(u linkgraph.Node) bool { return !gone[u] }), kept
}
