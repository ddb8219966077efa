package community_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/community"
)

func Example() {
	// Two triangles, joined by one link.
	g, err := linkgraph.Read(strings.NewReader("a b\nb c\nc a\nc d\nd e\ne f\nf d\n"), linkgraph.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	show := func(what string, c community.Community) {
		fmt.Print(what, ":")
		for _, u := range c.Members {
			fmt.Print(" ", g.Name(u))
		}
		fmt.Printf(" (conductance %.2f)\n", c.Conductance)
	}

	f, _ := g.Lookup("f")
	near, err := community.Local(context.Background(), g, f, community.LocalOptions{})
	if err != nil {
		log.Fatal(err)
	}
	show("around f", near.Communities[0])

	parts, err := community.Partition(context.Background(), g, 2, community.PartitionOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range parts {
		show("part", part)
	}
	// Output:
	// around f: f e d (conductance 0.14)
	// part: a b c (conductance 0.14)
	// part: d e f (conductance 0.14)
}
