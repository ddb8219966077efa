package community

import (
	"maps"
	"slices"
	"testing"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/internal/push"
)

func TestLocal(t *testing.T) {
	for _, test := range []struct{ name, graph, want string }{
		{"two triangles", "a,b,c d,e,f c>d", "abc"},
		{"the larger side", "a,b,c,d,e,f g,h,i,j a>g", "abcdef"},
		{"the far larger side", "a,b,c,d,e,f,g,h,i,j x,y,z j>x", "abcdefghij"},
		{"the larger piece", "a,b,c,d,e,f x,y", "abcdef"},
		{"a ring of cliques", "a,b,c,d e,f,g,h i,j,k,l m,n,o,p d>e h>i l>m p>a", "abcd"},
		{"a piece", "a,b,c,d e,f,g", "abcd"},
		{"a clique", "a,b,c,d,e", "abcde"},
		{"a pair", "a>b", "ab"},
		{"a lone node", "a b,c,d", "a"},
		{"no links", "a b", "a"},
	} {
		g := parse(test.graph)
		near, err := Local(t.Context(), g, 0, LocalOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got := spell(g, near.Communities[0].Members); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestLocalReportsLargerMinima(t *testing.T) {
	g := parse("a,b,c,d,e f,g,h,i,j d>f e>g j>k k,l,m,n,o,p,q")
	near, err := Local(t.Context(), g, 0, LocalOptions{})
	var got []string
	for _, c := range near.Communities {
		got = append(got, spell(g, c.Members))
	}
	if want := []string{"abcde", "abcdefghij"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestSweepAgainstBruteForce(t *testing.T) {
	for seed := range uint64(150) {
		g := smallGraph(seed, 30).Undirected()
		walk := push.NewLazy(g, 0, 0.9)
		near, err := Local(t.Context(), g, 0, LocalOptions{Damping: 0.9, Epsilon: 1e-4})
		if err != nil || walk.Run(t.Context(), 1e-4) != nil {
			t.Fatal(err)
		}
		scores, order := maps.Collect(walk.Scores()), newSweep(g, 0, walk.Scores()).order
		key := func(i int) float64 { return scores[order[i]] / float64(len(g.Out(order[i]))) }
		if len(order) != len(scores) || len(near.Sweep) != len(order) {
			t.Fatalf("seed %d: swept %d of %d nodes", seed, len(near.Sweep), len(scores))
		}
		for i, conductance := range near.Sweep {
			if i > 1 && key(i) > key(i-1) {
				t.Errorf("seed %d: node %d is out of order", seed, order[i])
			}
			if err := checkConductance(g, Community{order[:i+1], conductance}); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
		for _, c := range near.Communities {
			if err := checkConductance(g, c); err != nil || c.Members[0] != 0 {
				t.Errorf("seed %d: %v starts at %d", seed, err, c.Members[0])
			}
		}
	}
}

func TestLocalFindsKnownCommunities(t *testing.T) {
	for _, test := range []struct {
		name  string
		graph known // read from the named file if empty
		least float64
	}{
		{"communities/football.gml", known{}, 0.80},
		{"communities/karate.gml", known{}, 0.80},
		{"communities/dolphins.gml", known{}, 0.80},
		{"communities/polbooks.gml", known{}, 0.70},
		{"small blocks", planted(25, 40, 10, 3, false), 0.90},
		{"much mixing", planted(4, 32, 11, 5, false), 0.80},
		{"bipartite", planted(8, 60, 10, 2, true), 0.90},
	} {
		t.Run(test.name, func(t *testing.T) {
			g := test.graph
			if g.Graph == nil {
				g = public(t, test.name)
			}
			sizes, sum, starts := g.sizes(), 0.0, 0.0
			for u := 0; u < g.Nodes(); u += 1 + g.Nodes()/120*3 {
				near, err := Local(t.Context(), g.Graph, linkgraph.Node(u), LocalOptions{})
				if err != nil {
					t.Fatal(err)
				}
				found, label := near.Communities[0].Members, g.truth[u]
				sum += 2 * g.count(found)[label] / (float64(len(found)) + sizes[label])
				starts++
			}
			if t.Logf("mean F1 %.3f", sum/starts); sum/starts < test.least {
				t.Errorf("want at least %v", test.least)
			}
		})
	}
}
