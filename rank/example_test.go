package rank_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/rank"
)

const links = "home docs\nhome blog\nblog home\ndocs api\nspam spam\n"

func Example() {
	g, err := linkgraph.Read(strings.NewReader(links), linkgraph.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	home, _ := g.Lookup("home")
	trusted := map[linkgraph.Node]float64{home: 1}
	for _, opts := range []rank.Options{{}, {Teleport: trusted}} {
		result, err := rank.PageRank(context.Background(), g, opts)
		if err != nil {
			log.Fatal(err)
		}
		best := rank.Top(result.Scores, 1)[0]
		fmt.Printf("%s %.3f\n", g.Name(best), result.Scores[best])
	}
	// Output:
	// spam 0.394
	// home 0.452
}

func ExampleDiskGraph() {
	ctx := context.Background()
	g, err := rank.NewDiskGraph(ctx, strings.NewReader(links), rank.DiskOptions{Memory: 64 << 20})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	if _, err := g.PageRank(ctx, rank.Options{}); err != nil {
		log.Fatal(err)
	}
	err = g.Ranked(ctx, func(name string, score float64) bool {
		fmt.Printf("%s %.3f\n", name, score)
		return false
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: spam 0.394
}
