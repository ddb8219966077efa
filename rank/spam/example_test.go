package spam_test

import (
	"context"
	"fmt"
	"log"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/rank/spam"
)

func Example() {
	var b linkgraph.Builder
	link := func(from, to string) { b.Link(b.Node(from), b.Node(to)) }
	for _, page := range []string{"news", "about", "guestbook"} {
		link("home", page)
		link(page, "home")
	}
	link("guestbook", "casino")
	for i := range 100 {
		link(fmt.Sprint("booster", i), "casino")
	}
	g := b.Graph()
	home, _ := g.Lookup("home")

	a, err := spam.Analyze(context.Background(), g, spam.Options{Trusted: map[linkgraph.Node]float64{home: 1}})
	if err != nil {
		log.Fatal(err)
	}
	farm := a.Farms[0]
	target := farm.Targets[0]
	fmt.Printf("%s around %s, fed by %s\n", farm.Shape, g.Name(target), g.Name(farm.Feeders[0]))
	fmt.Printf("rank %.2f, but %.2f without the farm\n", a.PageRank[target], a.FairRank[target])
	fmt.Println(farm.Evidence[0])
	// Output:
	// one-way star around casino, fed by guestbook
	// rank 0.43, but 0.02 without the farm
	// 100 boosters supply 97% of the rank of casino.
}
