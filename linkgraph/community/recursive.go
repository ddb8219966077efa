package community

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A split is the best way found to cut one part in two.
type split struct {
	halves [2][]linkgraph.Node
	price  float64 // what it adds to the cut; infinite for a single node
}

// recursive makes k parts by splitting, each time, the one that is cheapest to split.
func (s splitter) recursive(ctx context.Context, pieces [][]linkgraph.Node, k int) ([][]linkgraph.Node, error) {
	parts := slices.Clone(pieces)
	var splits []split // of the first parts
	for len(parts) < k {
		for _, part := range parts[len(splits):] {
			best, err := s.bisect(ctx, part)
			if err != nil {
				return nil, err
			}
			splits = append(splits, best)
		}
		p := 0
		for i := range splits {
			if splits[i].price < splits[p].price {
				p = i
			}
		}
		parts = append(slices.Delete(parts, p, p+1), splits[p].halves[:]...)
		splits = slices.Delete(splits, p, p+1)
	}
	return parts, nil
}

// bisect orders a part's nodes by the second eigenvector of its Laplacian, and
// cuts that order at the cheapest place.
func (s splitter) bisect(ctx context.Context, part []linkgraph.Node) (split, error) {
	best := split{price: math.Inf(1)}
	if len(part) == 1 {
		return best, nil
	}
	sub := induced(s.graph, part)
	spectrum, err := s.spectrum(ctx, sub, 1)
	if err != nil {
		return best, err
	}
	x := spectrum.Vectors[0]
	order := make([]linkgraph.Node, len(part))
	var whole tally
	for i, u := range part {
		order[i] = linkgraph.Node(i)
		whole.size++
		whole.volume += len(s.graph.Out(u))
	}
	whole.cut = whole.volume - sub.Links()
	slices.SortFunc(order, func(i, j linkgraph.Node) int { return cmp.Or(cmp.Compare(x[i], x[j]), cmp.Compare(i, j)) })

	left, right, at := tally{}, whole, 0
	side := make([]int, len(part)) // 1 is left
	for _, i := range order[:len(order)-1] {
		toLeft := 0
		for _, j := range sub.Out(i) {
			toLeft += side[j]
		}
		side[i] = 1
		degree := len(s.graph.Out(part[i]))
		left, right = left.plus(degree, toLeft), right.minus(degree, len(sub.Out(i))-toLeft)
		if price := s.cost(left) + s.cost(right) - s.cost(whole); price < best.price {
			best.price, at = price, left.size
		}
	}
	for _, i := range order[at:] {
		side[i] = 0
	}
	for i, u := range part {
		best.halves[side[i]] = append(best.halves[side[i]], u)
	}
	return best, nil
}
