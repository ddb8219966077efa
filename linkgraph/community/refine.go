package community

import "github.com/surfer/surfer/linkgraph"

// maxPasses bounds the rounds of single moves. Later ones gain next to nothing.
const maxPasses = 20

// refine moves single nodes to a neighbour's part for as long as that makes
// the cut smaller, which mends what was lost in rounding the eigenvectors.
// It returns the parts and their tallies.
func (s splitter) refine(parts [][]linkgraph.Node) ([][]linkgraph.Node, []tally) {
	// Single moves cannot shrink a part to a few dangling nodes, so the faint
	// links, which pull the least linked nodes to the smaller side, can fade.
	s.faint /= 5

	// Crumbs wait in a last part, to which nothing links.
	k := len(parts)
	partOf := labels(s.graph, parts, k)
	sums := tallies(s.graph, partOf, k+1)[:k]
	linksTo := make([]int, k)
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for u, from := range partOf {
			if from == k || sums[from].size == 1 {
				continue
			}
			links := s.graph.Out(linkgraph.Node(u))
			for _, v := range links {
				linksTo[partOf[v]]++
			}
			if to := s.bestMove(sums, linksTo, from, len(links)); to != from {
				sums[from] = sums[from].minus(len(links), linksTo[from])
				sums[to] = sums[to].plus(len(links), linksTo[to])
				partOf[u], moved = to, true
			}
			clear(linksTo)
		}
	}
	return members(partOf, k+1)[:k], sums
}

// bestMove returns the part where a node costs least, given its links to each.
func (s splitter) bestMove(sums []tally, linksTo []int, from, degree int) int {
	const rounding = 1e-14
	best, least := from, s.cost(sums[from])-s.cost(sums[from].minus(degree, linksTo[from]))-rounding
	for to, links := range linksTo {
		if links == 0 || to == from {
			continue
		}
		if price := s.cost(sums[to].plus(degree, links)) - s.cost(sums[to]); price < least {
			best, least = to, price
		}
	}
	return best
}

// total returns the cut of a partition.
func (s splitter) total(parts []tally) (sum float64) {
	for _, t := range parts {
		sum += s.cost(t)
	}
	return sum
}
