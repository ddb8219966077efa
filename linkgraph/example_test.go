package linkgraph_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/surfer/surfer/linkgraph"
)

func Example() {
	const file = `source,target
Home,"Docs, old"
Home,Blog
Blog,"Docs, old"`
	g, err := linkgraph.Read(strings.NewReader(file), linkgraph.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	docs, _ := g.Lookup("Docs, old")
	for _, u := range g.Reverse().Out(docs) {
		fmt.Println(g.Name(u), "links to", g.Name(docs))
	}
	// Output:
	// Home links to Docs, old
	// Blog links to Docs, old
}
