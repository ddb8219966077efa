package community

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/internal/eigen"
)

// kWay makes k parts of the pieces. Each piece gets one, and one more for each
// of its eigenvalues that is among the smallest of all.
func (s splitter) kWay(ctx context.Context, pieces [][]linkgraph.Node, k int) ([][]linkgraph.Node, error) {
	spare := k - len(pieces)
	subs, spectra := make([]*linkgraph.Graph, len(pieces)), make([]eigen.Result, len(pieces))
	for p, piece := range pieces {
		subs[p] = induced(s.graph, piece)
		if len(piece) > 1 {
			var err error
			if spectra[p], err = s.spectrum(ctx, subs[p], min(spare, len(piece)-1)); err != nil {
				return nil, err
			}
		}
	}
	extra := make([]int, len(pieces))
	for range spare {
		best, least := 0, math.Inf(1)
		for p, spectrum := range spectra {
			if rest := spectrum.Values[extra[p]:]; len(rest) > 0 && rest[0] < least {
				best, least = p, rest[0]
			}
		}
		extra[best]++
	}
	var parts [][]linkgraph.Node
	for p, piece := range pieces {
		for _, part := range s.cluster(subs[p], spectra[p].Vectors[:extra[p]]) {
			for i, u := range part {
				part[i] = piece[u]
			}
			parts = append(parts, part)
		}
	}
	return parts, ctx.Err()
}

// cluster makes one more part of sub than there are eigenvectors. It runs
// k-means from several starts and keeps the smallest cut.
func (s splitter) cluster(sub *linkgraph.Graph, vectors [][]float64) [][]linkgraph.Node {
	const starts = 10
	k := len(vectors) + 1
	points := s.embed(sub, vectors)
	random := rand.New(rand.NewPCG(1, 1))
	best, least := []int(nil), math.Inf(1)
	for range starts {
		partOf := kMeans(points, k, random)
		if cost := s.total(tallies(sub, partOf, k)); cost < least {
			best, least = partOf, cost
		}
	}
	return members(best, k)
}

// embed places each node at its entries in the eigenvectors, the constant one
// too, scaled to unit length: a node's direction tells its community, and its
// distance mostly how well it is linked (Ng, Jordan and Weiss).
func (s splitter) embed(sub *linkgraph.Graph, vectors [][]float64) [][]float64 {
	constant := 1 / math.Sqrt(s.mass(sub.Nodes(), sub.Links()))
	points := make([][]float64, sub.Nodes())
	for u := range points {
		point := append(make([]float64, 0, len(vectors)+1), constant)
		squared := constant * constant
		for _, x := range vectors {
			point = append(point, x[u])
			squared += x[u] * x[u]
		}
		for i := range point {
			point[i] /= math.Sqrt(squared)
		}
		points[u] = point
	}
	return points
}
