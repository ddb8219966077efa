// Package rank scores the nodes of a link graph.
package rank

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/surfer/surfer/linkgraph"
)

// NoDamping stands for a damping of 0 in [Options], where 0 means the default.
const NoDamping = -1

// Options tune a ranking. The zero value gives the usual PageRank.
type Options struct {
	// Damping is the chance of following a link, up to 1. The default is 0.85.
	Damping float64
	// Tolerance bounds the L1 distance to the exact scores. The default is 1e-6.
	Tolerance float64
	// Teleport weighs the nodes that the surfer jumps to. If empty, all weigh the same.
	Teleport map[linkgraph.Node]float64
}

// A Result is a finished ranking.
type Result struct {
	Scores     []float64 // by node
	Iterations int
	Error      float64
}

// PageRank returns the share of time that a random surfer spends on each node.
func PageRank(ctx context.Context, g *linkgraph.Graph, opts Options) (Result, error) {
	n, damping := g.Nodes(), max(0, cmp.Or(opts.Damping, 0.85))
	t, total := make([]float64, n), 0.0
	for u := range t {
		if t[u] = 1; len(opts.Teleport) > 0 {
			t[u] = opts.Teleport[linkgraph.Node(u)]
		}
		total += t[u]
	}
	r, next := make([]float64, n), make([]float64, n)
	for step := 1; step < 10000 && ctx.Err() == nil; step++ {
		clear(next)
		followed, change := 0.0, 0.0
		for u := range linkgraph.Node(n) {
			for _, v := range g.Out(u) {
				next[v] += damping * r[u] / float64(len(g.Out(u)))
			}
		}
		for _, x := range next {
			followed += x
		}
		for u := range next {
			next[u] += (1 - followed) * t[u] / total
			change += math.Abs(next[u] - r[u])
		}
		if r, next = next, r; change <= cmp.Or(opts.Tolerance, 1e-6)*(1-damping) {
			return Result{r, step, change / (1 - damping)}, nil
		}
	}
	return Result{}, cmp.Or(ctx.Err(), errors.New("no convergence"))
}
