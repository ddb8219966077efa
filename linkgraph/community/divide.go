package community

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/surfer/surfer/linkgraph"
)

// An attempt is one way to divide a graph, and its outcome.
type attempt struct {
	splitter splitter
	method   func(splitter, context.Context, [][]linkgraph.Node, int) ([][]linkgraph.Node, error)

	parts [][]linkgraph.Node
	sums  []tally
}

// divide makes k parts of fewer pieces, in each way that the options allow,
// and returns the best.
func divide(ctx context.Context, g *linkgraph.Graph, pieces [][]linkgraph.Node, k int, opts PartitionOptions) ([][]linkgraph.Node, error) {
	plain := newSplitter(g, pieces, opts.Cut)
	splitters, loss := []splitter{plain}, plain.total
	if opts.Cut == Normalized && !opts.Plain {
		splitters = append(splitters, plain.regularized())
		// The plain vectors are slow to find, and seldom the best for many parts.
		splitters[0].allowance /= float64((k - 1) * (k - 1))
		loss = func(parts []tally) float64 { return float64(dangling(g, parts)) - modularity(g, parts) }
	}
	var attempts []*attempt
	for _, s := range splitters {
		if opts.Method != KWay {
			attempts = append(attempts, &attempt{splitter: s, method: splitter.recursive})
		}
		if opts.Method == KWay || opts.Method == Auto && s.kWayIsQuick(k) {
			attempts = append(attempts, &attempt{splitter: s, method: splitter.kWay})
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, a := range attempts {
		group.Go(func() error {
			parts, err := a.method(a.splitter, ctx, pieces, k)
			if err == nil {
				a.parts, a.sums = a.splitter.refine(parts)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.MinFunc(attempts, func(a, b *attempt) int { return cmp.Compare(loss(a.sums), loss(b.sums)) }).parts, nil
}

// kWayIsQuick reports whether the k-way method would take a few seconds at most.
func (s splitter) kWayIsQuick(k int) bool {
	budget := 2e7
	if s.faint == 0 {
		budget /= 100 // without regularizing, the eigenvalues lie much closer together
	}
	return k > 2 && k <= 50 && float64(s.nodes)*float64(k*k) <= budget
}

// dangling counts the parts with under a fiftieth of their share of the links.
// Modularity alone would spend the parts that a graph does not need on those.
func dangling(g *linkgraph.Graph, parts []tally) (count int) {
	for _, t := range parts {
		if 50*len(parts)*t.volume < g.Links() {
			count++
		}
	}
	return count
}

// modularity is the share of links that stay inside a part, less what chance would give.
func modularity(g *linkgraph.Graph, parts []tally) (sum float64) {
	all := float64(g.Links())
	for _, t := range parts {
		share := float64(t.volume) / all
		sum += float64(t.volume-t.cut)/all - share*share
	}
	return sum
}
