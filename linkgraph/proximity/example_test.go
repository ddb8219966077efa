package proximity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/proximity"
)

// Which conference is most like ICDM, going by who publishes where?
func Example() {
	var b linkgraph.Builder
	for _, paper := range [][2]string{
		{"a1", "ICDM"}, {"a1", "KDD"}, {"a2", "ICDM"}, {"a2", "KDD"},
		{"a3", "ICDM"}, {"a3", "ICML"}, {"a4", "ICML"}, {"a4", "NIPS"},
	} {
		b.Link(b.Node(paper[0]), b.Node(paper[1]))
	}
	g := b.Graph().Undirected()
	icdm, _ := g.Lookup("ICDM")

	walk, err := proximity.Walk(context.Background(), g, icdm, proximity.Options{})
	if err != nil {
		log.Fatal(err)
	}
	conferences, err := proximity.SameSide(g, icdm, walk.Matches)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range conferences {
		fmt.Printf("%s %.2f\n", g.Name(m.Node), m.Score)
	}
	// Output:
	// ICDM 0.32
	// KDD 0.12
	// ICML 0.07
	// NIPS 0.02
}
