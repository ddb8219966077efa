package proximity

import (
	"cmp"
	"context"
	"fmt"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/internal/push"
)

// Options adjust [Walk]. The zero value works.
type Options struct {
	// Damping is the chance that the walker follows a link and does not
	// restart. It is at most 0.9999, and 0 means 0.85.
	Damping float64

	// Epsilon is the rank for each link that a node may leave unsettled.
	// A walk follows at most 1/(Epsilon·(1 - Damping)) links, however large
	// the graph. 0 means 1e-6.
	Epsilon float64
}

// A Result is an approximate personalized PageRank.
type Result struct {
	// Matches has the nodes with a score above 0, nearest first. The start is among them.
	Matches []Match

	// Residual is the L1 distance to the exact vector, and so the most by which
	// any score is too low. None is too high. It is under Epsilon times the
	// number of links and dead ends.
	Residual float64
}

// Walk scores nodes by the time that a random walker spends at them, who
// restarts from start now and then, and at every dead end. The walker follows
// links forwards and by weight; pass g.Undirected() to follow them both ways.
func Walk(ctx context.Context, g *linkgraph.Graph, start linkgraph.Node, opts Options) (Result, error) {
	damping, epsilon := cmp.Or(opts.Damping, 0.85), cmp.Or(opts.Epsilon, 1e-6)
	if err := push.Check(damping, epsilon); err != nil {
		return Result{}, err
	}
	if int(start) >= g.Nodes() {
		return Result{}, fmt.Errorf("the graph has no node %d", start)
	}
	walk := push.New(g, start, damping)
	if err := walk.Run(ctx, epsilon); err != nil {
		return Result{}, err
	}
	var matches []Match
	for u, score := range walk.Scores() {
		matches = append(matches, Match{u, score})
	}
	return Result{nearestFirst(matches), walk.Residual()}, nil
}
