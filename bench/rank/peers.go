package main

import (
	_ "embed"
	"encoding/binary"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/surfer/surfer/linkgraph"
)

//go:embed igraph_peer.py
var igraphPeer string

// igraph returns its scores and the median time of three solves.
func (b *bench) igraph(path string) (scores []float64, seconds float64, err error) {
	var out strings.Builder
	saved := filepath.Join(b.dir, "igraph.bin")
	if _, err := execute(&out, b.python, "-c", igraphPeer, path, "3", saved); err != nil {
		return nil, 0, err
	}
	var times []float64
	for field := range strings.FieldsSeq(out.String()) {
		if seconds, err = strconv.ParseFloat(field, 64); err != nil {
			return nil, 0, err
		}
		times = append(times, seconds)
	}
	data, err := os.ReadFile(saved)
	if err != nil {
		return nil, 0, err
	}
	scores = make([]float64, len(data)/8)
	_, err = binary.Decode(data, binary.NativeEndian, scores)
	return scores, median(times), err
}

// gonum returns its scores and the time of one solve, with the building of its matrix.
func gonum(path string) (scores []float64, seconds float64, err error) {
	g, err := linkgraph.ReadFile(path, linkgraph.ReadOptions{})
	if err != nil {
		return nil, 0, err
	}
	start := time.Now()
	ranks := network.PageRankSparse(gonumGraph{g: g}, 0.85, 1e-8) // on the L2 length of a step
	seconds = time.Since(start).Seconds()
	scores = make([]float64, g.Nodes())
	for u, score := range ranks {
		scores[u] = score
	}
	return scores, seconds, nil
}

// A gonumGraph has the two methods that gonum's PageRank calls. It is faster
// than gonum's own graphs of maps, which also refuse self-links.
type gonumGraph struct {
	graph.Directed
	g *linkgraph.Graph
}

func (gg gonumGraph) Nodes() graph.Nodes {
	return iterator.NewImplicitNodes(0, gg.g.Nodes(), func(u int) graph.Node { return simple.Node(u) })
}

func (gg gonumGraph) From(u int64) graph.Nodes {
	row := gg.g.Out(linkgraph.Node(u))
	return iterator.NewImplicitNodes(0, len(row), func(i int) graph.Node { return simple.Node(row[i]) })
}
