package linkgraph

import (
	"slices"
	"strings"
)

// Reverse returns the graph with every link turned round, so that its Out
// gives a node's in-links. It is made once and kept.
func (g *Graph) Reverse() *Graph {
	g.reverseOnce.Do(func() {
		if g.reverse == nil {
			g.reverse = g.transpose()
		}
	})
	return g.reverse
}

func (g *Graph) transpose() *Graph {
	n := g.Nodes()
	r := &Graph{names: g.names, offsets: make([]int, n+1), targets: make([]Node, g.Links()), reverse: g}
	if g.Weighted() {
		r.weights = make([]float32, g.Links())
	}
	for _, v := range g.targets {
		r.offsets[v+1]++
	}
	for v := range n {
		r.offsets[v+1] += r.offsets[v]
	}
	next := slices.Clone(r.offsets)
	for u := range Node(n) {
		for i, v := range g.Out(u) {
			r.targets[next[v]] = u
			if g.Weighted() {
				r.weights[next[v]] = g.Weights(u)[i]
			}
			next[v]++
		}
	}
	return r
}

// Undirected returns the graph in which each link goes both ways, without
// self-links or weights. It is made once and kept.
func (g *Graph) Undirected() *Graph {
	g.undirectedOnce.Do(func() {
		if g.undirected == nil {
			g.undirected = g.mirror()
		}
	})
	return g.undirected
}

func (g *Graph) mirror() *Graph {
	r := g.Reverse()
	both := &Graph{names: g.names, offsets: make([]int, 1, g.Nodes()+1), targets: make([]Node, 0, 2*g.Links())}
	both.reverse, both.undirected = both, both
	for u := range Node(g.Nodes()) {
		for a, b := g.Out(u), r.Out(u); len(a)+len(b) > 0; {
			var v Node
			switch {
			case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
				v, a = a[0], a[1:]
			case len(a) == 0 || b[0] < a[0]:
				v, b = b[0], b[1:]
			default:
				v, a, b = a[0], a[1:], b[1:]
			}
			if v != u {
				both.targets = append(both.targets, v)
			}
		}
		both.offsets = append(both.offsets, len(both.targets))
	}
	return both
}

// ByHost returns the graph of the nodes' hosts (see [Host]), without links
// inside a host. In a weighted graph the weights of merged links add up.
func (g *Graph) ByHost() *Graph {
	var b Builder
	hosts := make([]Node, g.Nodes())
	for u := range hosts {
		hosts[u] = b.Node(Host(g.Name(Node(u))))
	}
	for u, from := range hosts {
		for i, v := range g.Out(Node(u)) {
			switch to := hosts[v]; {
			case to == from:
			case g.Weighted():
				b.WeightedLink(from, to, g.Weights(Node(u))[i])
			default:
				b.Link(from, to)
			}
		}
	}
	return b.Graph()
}

// Host returns the host and port of a URL, with or without a scheme, in lower case.
func Host(name string) string {
	if scheme, rest, ok := strings.Cut(name, "://"); ok && !strings.ContainsAny(scheme, "/?#") {
		name = rest
	}
	if end := strings.IndexAny(name, "/?#"); end >= 0 {
		name = name[:end]
	}
	return strings.ToLower(name[strings.LastIndexByte(name, '@')+1:])
}

// Subgraph returns the nodes that keep accepts, in the same order, and the links among them.
func (g *Graph) Subgraph(keep func(Node) bool) *Graph {
	const dropped = ^Node(0)
	sub := &Graph{names: &names{}, offsets: []int{0}}
	renumbered := slices.Repeat([]Node{dropped}, g.Nodes())
	var kept []Node
	for u := range Node(g.Nodes()) {
		if keep(u) {
			renumbered[u], kept = Node(len(kept)), append(kept, u)
		}
	}
	if g.Weighted() {
		sub.weights = []float32{}
	}
	for _, u := range kept {
		for i, v := range g.Out(u) {
			if renumbered[v] == dropped {
				continue
			}
			if sub.targets = append(sub.targets, renumbered[v]); g.Weighted() {
				sub.weights = append(sub.weights, g.Weights(u)[i])
			}
		}
		sub.offsets = append(sub.offsets, len(sub.targets))
		if g.names.text != nil {
			sub.names.text = append(sub.names.text, g.names.text[u])
		} else {
			sub.names.numbers = append(sub.names.numbers, g.names.number(u))
		}
	}
	return sub
}
