package proximity

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/surfer/surfer/linkgraph"
)

// parse reads links written as "a>b b>c". The first name is node 0.
func parse(links string) *linkgraph.Graph {
	var b linkgraph.Builder
	for link := range strings.FieldsSeq(links) {
		from, to, _ := strings.Cut(link, ">")
		b.Link(b.Node(from), b.Node(to))
	}
	return b.Graph()
}

func scoreOf(g *linkgraph.Graph, matches []Match, name string) float64 {
	for _, m := range matches {
		if g.Name(m.Node) == name {
			return m.Score
		}
	}
	return 0
}

func TestSharedNeighbors(t *testing.T) {
	g := parse("1>2 1>3 1>4 1>5 1>6 2>3 2>5 3>4 3>5 3>6 3>7 5>4 5>6 5>7")
	for _, test := range []struct {
		name    string
		measure func(*linkgraph.Graph, linkgraph.Node) []Match
		want    float64
	}{
		{"common neighbours", CommonNeighbors, 2},
		{"Jaccard", Jaccard, 1. / 3},
		{"Adamic/Adar", AdamicAdar, 1.116221},
	} {
		matches := test.measure(g, 0)
		if got := scoreOf(g, matches, "2"); math.Abs(got-test.want) > 1e-6 {
			t.Errorf("%s of 1 and 2 is %v, want %v", test.name, got, test.want)
		}
		if len(matches) != 6 || scoreOf(g, matches, "1") != 0 || matches[0].Score <= matches[5].Score {
			t.Errorf("%s gives %v, want the six other nodes, nearest first", test.name, matches)
		}
		if matches := test.measure(parse("a>b a>a"), 0); len(matches) != 0 {
			t.Errorf("%s gives %v for a lone pair", test.name, matches)
		}
	}
}

func TestWalk(t *testing.T) {
	for _, test := range []struct {
		links   string
		damping float64
		want    map[string]float64
	}{
		{"1>2 1>3 2>1 3>4 4>3", 0.8, map[string]float64{"1": .294118, "2": .117647, "3": .326797, "4": .261438}},
		{"1>2 1>3 2>1 3>4 4>3", 0.9, map[string]float64{"1": .168067, "2": .075630, "3": .398054, "4": .358249}},
		{"start>end far>start", 0.5, map[string]float64{"start": 2. / 3, "end": 1. / 3, "far": 0}},
	} {
		g := parse(test.links)
		result, err := Walk(t.Context(), g, 0, Options{Damping: test.damping, Epsilon: 1e-9})
		if err != nil || result.Residual > 1e-8 {
			t.Fatalf("%s: residual %v, error %v", test.links, result.Residual, err)
		}
		for name, want := range test.want {
			if got := scoreOf(g, result.Matches, name); math.Abs(got-want) > 1e-6 {
				t.Errorf("%s at %v: %s has %v, want %v", test.links, test.damping, name, got, want)
			}
		}
	}
}

func TestWalkRefusesBadInput(t *testing.T) {
	g := parse("a>b")
	for _, opts := range []Options{{Damping: 1}, {Damping: -1}, {Damping: math.NaN()}, {Epsilon: -1}, {Epsilon: 1}} {
		if _, err := Walk(t.Context(), g, 0, opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
	if _, err := Walk(t.Context(), g, 2, Options{}); err == nil {
		t.Error("a start outside the graph was accepted")
	}
}

func TestSameSide(t *testing.T) {
	all := []Match{{1, 0.3}, {2, 0.2}, {3, 0.1}}
	if got, err := SameSide(parse("a>x b>x b>y"), 0, all); err != nil || !slices.Equal(got, all[1:2]) {
		t.Errorf("got %v, %v; want b alone", got, err)
	}
	if _, err := SameSide(parse("a>b b>c c>a c>d"), 0, all); err == nil {
		t.Error("a triangle passed for bipartite")
	}
}
