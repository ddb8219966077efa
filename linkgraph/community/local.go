package community

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/internal/push"
)

// LocalOptions adjust [Local]. The zero value works.
type LocalOptions struct {
	// Damping is the chance that the lazy walk goes on and does not restart.
	// 0 means 0.99, which lets it spread evenly through a community.
	Damping float64

	// Epsilon is the rank for each link that the walk may leave unsettled, so
	// it sees about 1/Epsilon links. With 0 it starts coarse and gets finer,
	// down to 1e-7, until it has seen well beyond a community.
	Epsilon float64
}

// A Neighborhood is what [Local] finds around a node.
type Neighborhood struct {
	// Communities has the best first, then the other local minima of the sweep
	// from small to large. Each lists the start first and then the nearest members.
	Communities []Community

	// Sweep has at i the conductance of the i+1 nodes nearest to the start.
	Sweep []float64
}

// Local finds the community around a node, by the method of Andersen, Chung and
// Lang: it orders the nodes nearby by personalized PageRank over degree, and
// looks for prefixes of that order which few links leave. The best is the first
// that stands out clearly, with single nodes at its edge then moved in or out.
//
// Once g.Undirected() has been made, the cost depends on the size of the
// community and not of the graph.
func Local(ctx context.Context, g *linkgraph.Graph, start linkgraph.Node, opts LocalOptions) (Neighborhood, error) {
	damping, epsilon := cmp.Or(opts.Damping, 0.99), cmp.Or(opts.Epsilon, 1e-3)
	if err := push.Check(damping, epsilon); err != nil {
		return Neighborhood{}, err
	}
	if int(start) >= g.Nodes() {
		return Neighborhood{}, fmt.Errorf("the graph has no node %d", start)
	}
	g = g.Undirected()
	// The order of a set's nodes settles when the walk can see this many times its links.
	const margin = 10
	finest := cmp.Or(opts.Epsilon, max(1e-7, 1/(margin*float64(g.Links()))))
	walk := push.NewLazy(g, start, damping)
	for ; ; epsilon = max(epsilon/3, finest) {
		if err := walk.Run(ctx, epsilon); err != nil {
			return Neighborhood{}, err
		}
		s := newSweep(g, start, walk.Scores())
		first, found := s.firstMinimum(clearly)
		if found && margin*float64(s.prefixes[first].volume)*epsilon <= 1 || epsilon <= finest {
			return s.neighborhood(), nil
		}
	}
}

func (s sweep) neighborhood() Neighborhood {
	best := s.best()
	n := Neighborhood{Communities: []Community{s.polish(best)}}
	for i := range s.minima(faintly) {
		if i != best && !sameSet(s.order[:i+1], n.Communities[0].Members) {
			n.Communities = append(n.Communities, Community{slices.Clone(s.order[:i+1]), s.prefixes[i].conductance(s.graph)})
		}
	}
	for _, prefix := range s.prefixes {
		n.Sweep = append(n.Sweep, prefix.conductance(s.graph))
	}
	return n
}

func sameSet(a, b []linkgraph.Node) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// polish moves single nodes into or out of a prefix for as long as that lowers
// its normalized cut. The walk favours all of the start's neighbours, so a
// prefix tends to have the strangers among them, and to lack its far members.
func (s sweep) polish(prefix int) Community {
	g, sum := s.graph, s.prefixes[prefix]
	member := map[linkgraph.Node]bool{}
	for _, u := range s.order[:prefix+1] {
		member[u] = true
	}
	// The prefix and its neighbours may move.
	movable := slices.Clone(s.order[:prefix+1])
	for _, u := range s.order[:prefix+1] {
		for _, v := range g.Out(u) {
			if _, listed := member[v]; !listed {
				member[v], movable = false, append(movable, v)
			}
		}
	}
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for _, u := range movable[1:] {
			inside := 0
			for _, v := range g.Out(u) {
				if member[v] {
					inside++
				}
			}
			next := sum.plus(len(g.Out(u)), inside)
			if member[u] {
				next = sum.minus(len(g.Out(u)), inside)
			}
			if next.volume < g.Links() && next.normalizedCut(g) < sum.normalizedCut(g) {
				sum, member[u], moved = next, !member[u], true
			}
		}
	}
	return Community{slices.DeleteFunc(movable, func(u linkgraph.Node) bool { return !member[u] }), sum.conductance(g)}
}
