package push

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"

	"github.com/surfer/surfer/linkgraph"
)

func TestOneLazyPush(t *testing.T) {
	g := build(4, func(b *linkgraph.Builder) {
		for v := range linkgraph.Node(3) {
			b.Link(0, v+1)
		}
	}).Undirected()
	w := NewLazy(g, 0, 0.5)
	// The start's residual of 1 is above this for each of its 3 links, and what one push leaves is not.
	if err := w.Run(t.Context(), 0.1); err != nil {
		t.Fatal(err)
	}
	if got := maps.Collect(w.Scores()); !maps.Equal(got, map[linkgraph.Node]float64{0: 0.5}) {
		t.Errorf("scores are %v, want 1/2 at the start only", got)
	}
	for u, want := range []float64{1. / 4, 1. / 12, 1. / 12, 1. / 12} {
		if got := w.cells.at(linkgraph.Node(u)).residual; got != want {
			t.Errorf("node %d has a residual of %v, want %v", u, got, want)
		}
	}
}

func TestLazyWalkMissesByLessThanEpsilonALink(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := randomGraph(random, false).Undirected()
		damping := 0.1 + 0.8*random.Float64()
		w, want := NewLazy(g, 0, damping), exact(g, damping/(2-damping))
		for _, epsilon := range []float64{1e-2, 1e-4, 1e-7} {
			if err := w.Run(t.Context(), epsilon); err != nil {
				t.Fatal(err)
			}
			got := maps.Collect(w.Scores())
			for u := range linkgraph.Node(g.Nodes()) {
				if miss := want[u] - got[u]; miss < -1e-12 || miss >= epsilon*float64(max(1, len(g.Out(u)))) {
					t.Fatalf("seed %d, epsilon %v: node %d is missed by %v", seed, epsilon, u, miss)
				}
			}
		}
	}
}

func TestResidualIsTheError(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		g := randomGraph(random, seed%2 == 0)
		epsilon := math.Pow(10, -2-7*random.Float64())
		w := New(g, 0, 0.85)
		if err := w.Run(t.Context(), epsilon); err != nil {
			t.Fatal(err)
		}
		got, distance := maps.Collect(w.Scores()), 0.0
		for u, want := range exact(g, 0.85) {
			distance += math.Abs(want - got[linkgraph.Node(u)])
		}
		if math.Abs(distance-w.Residual()) > 1e-10 || distance > epsilon*float64(g.Links()+g.Nodes()) {
			t.Errorf("seed %d, epsilon %v: the error is %v and the residual %v", seed, epsilon, distance, w.Residual())
		}
	}
}

func TestMemoryDoesNotDependOnTheGraph(t *testing.T) {
	const n = 100_000
	ring := build(n, func(b *linkgraph.Builder) {
		for u := range linkgraph.Node(n) {
			b.Link(u, (u+1)%n)
		}
	})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := New(ring, 0, 0.85).Run(t.Context(), 1e-6)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > n {
		t.Errorf("a walk that reaches under 100 of %d nodes took %d bytes, error %v", n, used, err)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := build(1, func(*linkgraph.Builder) {})
	if err := New(g, 0, 0.85).Run(ctx, 1e-6); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func build(n int, link func(*linkgraph.Builder)) *linkgraph.Graph {
	var b linkgraph.Builder
	for u := range n {
		b.Node(strconv.Itoa(u))
	}
	link(&b)
	return b.Graph()
}

// randomGraph has dead ends and self-links, and is often large enough for the table to grow.
func randomGraph(random *rand.Rand, weighted bool) *linkgraph.Graph {
	n := 1 + random.IntN(1<<random.IntN(12))
	return build(n, func(b *linkgraph.Builder) {
		for range 3 * n {
			if u, v := random.Uint32N(uint32(n)), random.Uint32N(uint32(n)); weighted {
				b.WeightedLink(u, v, 0.1+random.Float32())
			} else {
				b.Link(u, v)
			}
		}
	})
}

// exact is personalized PageRank from node 0, by power iteration.
func exact(g *linkgraph.Graph, damping float64) []float64 {
	rank := make([]float64, g.Nodes())
	rank[0] = 1
	for range 200 {
		next, restart := make([]float64, len(rank)), 1.0
		for u := range linkgraph.Node(g.Nodes()) {
			weight := func(i int) float64 {
				if g.Weighted() {
					return float64(g.Weights(u)[i])
				}
				return 1
			}
			total := 0.0
			for i := range g.Out(u) {
				total += weight(i)
			}
			for i, v := range g.Out(u) {
				flow := damping * rank[u] * weight(i) / total
				next[v] += flow
				restart -= flow
			}
		}
		next[0] += restart
		rank = next
	}
	return rank
}
