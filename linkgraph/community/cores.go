package community

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A Core is a complete bipartite subgraph: every hub links to every authority.
// Both lists are in ascending order.
type Core struct {
	Hubs, Authorities []linkgraph.Node
}

// CoreOptions say which cores [Cores] looks for. The zero value works.
type CoreOptions struct {
	Hubs, Authorities int // the fewest that a core may have; 0 means 3

	// Max bounds the search, for a clique of n nodes alone has 2ⁿ - 2 cores.
	// It stops at Max cores, or after 20,000 steps for each of them or 2 billion,
	// whichever is more. A step looks at about one link. 0 means 100,000.
	Max int
}

// The bounds of a search.
const (
	defaultMaxCores = 100_000
	stepsPerCore    = 20_000
)

// Cores trawls a directed graph for the cores to which no node can be added,
// and returns them with the most links first, except that variations on a
// larger core come after all others. Self-links are left out, so no node is on
// both sides of a core.
//
// If the search stops at its bound, complete is false. The cores are then
// still maximal, and come from all over the graph, not from one corner.
func Cores(ctx context.Context, g *linkgraph.Graph, opts CoreOptions) (cores []Core, complete bool, err error) {
	if opts.Hubs < 0 || opts.Authorities < 0 || opts.Max < 0 {
		return nil, false, errors.New("the numbers of hubs, authorities and cores cannot be negative")
	}
	opts = CoreOptions{cmp.Or(opts.Hubs, 3), cmp.Or(opts.Authorities, 3), cmp.Or(opts.Max, defaultMaxCores)}
	t := newTrawler(g, opts)
	if complete, err = t.run(ctx); err != nil {
		return nil, false, err
	}
	slices.SortFunc(t.cores, func(a, b Core) int {
		if more := len(b.Hubs)*len(b.Authorities) - len(a.Hubs)*len(a.Authorities); more != 0 {
			return more
		}
		return slices.Compare(a.Authorities, b.Authorities)
	})
	return variationsLast(t.cores, g.Nodes()), complete, nil
}

// variationsLast moves back each core with most of its hubs and most of its
// authorities in cores before it, since a large core has hundreds of them.
func variationsLast(cores []Core, nodes int) []Core {
	seenHubs, seenAuthorities := make([]bool, nodes), make([]bool, nodes)
	var distinct, variations []Core
	for _, c := range cores {
		if mostly(c.Hubs, seenHubs) && mostly(c.Authorities, seenAuthorities) {
			variations = append(variations, c)
			continue
		}
		distinct = append(distinct, c)
		for _, u := range c.Hubs {
			seenHubs[u] = true
		}
		for _, u := range c.Authorities {
			seenAuthorities[u] = true
		}
	}
	return append(distinct, variations...)
}

func mostly(nodes []linkgraph.Node, marked []bool) bool {
	count := 0
	for _, u := range nodes {
		if marked[u] {
			count++
		}
	}
	return 2*count > len(nodes)
}

// prune returns the links that each node keeps, out and in, once those are
// gone that the degrees rule out: a hub needs enough authorities, and an
// authority enough hubs. A node with 0 cannot take that role.
func prune(g *linkgraph.Graph, opts CoreOptions) (out, in []int) {
	type role struct {
		graph  *linkgraph.Graph
		least  int
		degree []int
		doomed []linkgraph.Node
	}
	hub, authority := &role{graph: g, least: opts.Authorities}, &role{graph: g.Reverse(), least: opts.Hubs}
	for _, r := range []*role{hub, authority} {
		r.degree = make([]int, g.Nodes())
		for u := range linkgraph.Node(g.Nodes()) {
			r.degree[u] = len(r.graph.Out(u))
			if _, self := slices.BinarySearch(r.graph.Out(u), u); self {
				r.degree[u]--
			}
			if r.degree[u] < r.least {
				r.degree[u], r.doomed = 0, append(r.doomed, u)
			}
		}
	}
	for r, other := hub, authority; len(r.doomed)+len(other.doomed) > 0; r, other = other, r {
		for _, u := range r.doomed {
			for _, v := range r.graph.Out(u) {
				if v == u || other.degree[v] == 0 {
					continue
				}
				if other.degree[v]--; other.degree[v] < other.least {
					other.degree[v], other.doomed = 0, append(other.doomed, v)
				}
			}
		}
		r.doomed = r.doomed[:0]
	}
	return hub.degree, authority.degree
}
