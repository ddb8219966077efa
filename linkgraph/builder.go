package linkgraph

import (
	"cmp"
	"slices"
)

// A Builder collects nodes and links in any order. The zero value is ready to use.
type Builder struct {
	names []string
	index map[string]Node
	links links
}

// Node returns the node with this name, which it adds if it is new.
// Nodes are numbered in the order of their first mention.
func (b *Builder) Node(name string) Node {
	u, ok := b.index[name]
	if !ok {
		if b.index == nil {
			b.index = map[string]Node{}
		}
		u = Node(len(b.names))
		b.index[name] = u
		b.names = append(b.names, name)
	}
	return u
}

// Link adds a link. Repeats count once, unless the graph is weighted, where
// each weighs 1.
func (b *Builder) Link(from, to Node) { b.links.add(from, to) }

// WeightedLink adds a link and makes the graph weighted. The weights of
// repeated links add up. A link that weighs nothing is left out.
func (b *Builder) WeightedLink(from, to Node, weight float32) { b.links.addWeighted(from, to, weight) }

// Graph returns the graph of what has been added so far.
func (b *Builder) Graph() *Graph {
	return assemble(&names{text: slices.Clip(b.names)}, len(b.names), b.links)
}

// links is a batch of links in any order.
type links struct {
	ends    []Node    // source, target, source, target...
	weights []float32 // nil if unweighted
}

func (l *links) add(from, to Node) {
	l.ends = append(l.ends, from, to)
	if l.weights != nil {
		l.weights = append(l.weights, 1)
	}
}

func (l *links) addWeighted(from, to Node, weight float32) {
	if l.weights == nil {
		l.weights = slices.Repeat([]float32{1}, len(l.ends)/2)
	}
	if weight > 0 {
		l.ends = append(l.ends, from, to)
		l.weights = append(l.weights, weight)
	}
}

// assemble sorts links into rows.
func assemble(ns *names, n int, l links) *Graph {
	order := make([]int, len(l.ends)/2)
	for i := range order {
		order[i] = i
	}
	compare := func(a, b int) int {
		return cmp.Or(cmp.Compare(l.ends[2*a], l.ends[2*b]), cmp.Compare(l.ends[2*a+1], l.ends[2*b+1]))
	}
	slices.SortFunc(order, compare)
	g := &Graph{names: ns, offsets: make([]int, n+1)}
	for k, i := range order {
		if k == 0 || compare(order[k-1], i) != 0 {
			g.offsets[l.ends[2*i]+1]++
			g.targets = append(g.targets, l.ends[2*i+1])
			if l.weights != nil {
				g.weights = append(g.weights, 0)
			}
		}
		if l.weights != nil {
			g.weights[len(g.weights)-1] += l.weights[i]
		}
	}
	for u := range n {
		g.offsets[u+1] += g.offsets[u]
	}
	return g
}
