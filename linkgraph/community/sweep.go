package community

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A sweep is nodes in order of nearness to a start, with each prefix's tally.
type sweep struct {
	graph    *linkgraph.Graph
	order    []linkgraph.Node
	prefixes []tally
}

// newSweep orders the scored nodes by score over degree, after the start.
func newSweep(g *linkgraph.Graph, start linkgraph.Node, scores iter.Seq2[linkgraph.Node, float64]) sweep {
	type entry struct {
		node linkgraph.Node
		key  float64
	}
	entries := []entry{{node: start}}
	for u, score := range scores {
		if u != start {
			entries = append(entries, entry{u, score / float64(len(g.Out(u)))})
		}
	}
	slices.SortFunc(entries[1:], func(a, b entry) int {
		return cmp.Or(cmp.Compare(b.key, a.key), cmp.Compare(a.node, b.node))
	})

	s := sweep{graph: g}
	var prefix tally
	linksIn := map[linkgraph.Node]int{} // from the prefix
	for _, e := range entries {
		prefix = prefix.plus(len(g.Out(e.node)), linksIn[e.node])
		for _, v := range g.Out(e.node) {
			linksIn[v]++
		}
		s.order, s.prefixes = append(s.order, e.node), append(s.prefixes, prefix)
	}
	return s
}

// depth is the curve whose minima are communities.
func (s sweep) depth(i int) float64 { return s.prefixes[i].normalizedCut(s.graph) }

// How strictly a minimum is told from the noise of the curve.
const (
	clearly = 1
	faintly = 0.5
)

// rim is how high the curve must be on either side of prefix i for that to
// count as a minimum. A count of c links varies by about √c through chance
// alone, so a minimum with few links in it or out of it must be the deeper.
func (s sweep) rim(i int, strictness float64) float64 {
	t := s.prefixes[i]
	noise := 1 / math.Sqrt(float64(max(1, min(t.cut, (t.volume-t.cut)/2))))
	return s.depth(i) * (1 + strictness*max(0.1, noise))
}

// minima yields the prefixes at which the curve has a local minimum, shortest
// first. A whole connected piece of the graph is one.
func (s sweep) minima(strictness float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		low, peak := 0, math.Inf(1) // the lowest point since the highest, which follows the last minimum
		for i, prefix := range s.prefixes {
			switch depth, rim := s.depth(i), s.rim(low, strictness); {
			case prefix.cut == 0 && s.plausible(i):
				yield(i)
				return
			case depth < s.depth(low):
				low = i
			case depth >= rim && peak >= rim:
				if s.plausible(low) && !yield(low) {
					return
				}
				low, peak = i, depth
			case depth > peak:
				low, peak = i, depth
			}
		}
	}
}

// plausible rules out one node alone, and over three quarters of the graph,
// which stands out only because the rest does.
func (s sweep) plausible(i int) bool { return i > 0 && 4*s.prefixes[i].volume <= 3*s.graph.Links() }

// firstMinimum returns the shortest prefix that is a minimum. The lowest of
// all would often be half the graph.
func (s sweep) firstMinimum(strictness float64) (prefix int, found bool) {
	for i := range s.minima(strictness) {
		return i, true
	}
	return 0, false
}

// best returns the first clear minimum, or else the first faint one, or else
// the prefix of least conductance. If that is poor, it prefers a whole piece.
func (s sweep) best() int {
	for _, strictness := range []float64{clearly, faintly} {
		if i, found := s.firstMinimum(strictness); found {
			return i
		}
	}
	best, last := 0, len(s.prefixes)-1
	for i, t := range s.prefixes {
		if t.cut > 0 && t.conductance(s.graph) < s.prefixes[best].conductance(s.graph) {
			best = i
		}
	}
	const poor = 2. / 3
	if s.prefixes[last].cut == 0 && s.depth(best) > poor {
		return last
	}
	return best
}
