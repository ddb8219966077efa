package search_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/surfer/surfer/index"
	"github.com/surfer/surfer/search"
)

func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "surfer")
	defer os.RemoveAll(dir)
	// "surfer crawl" makes an index too.
	pages := []index.Page{
		{URL: "https://example.org/bread", Title: "Bread", Text: "Let the dough rise overnight."},
		{URL: "https://example.org/roses", Title: "Roses", Text: "Prune roses in March."},
	}
	w, err := index.Create(dir, index.Options{})
	if err == nil {
		err = errors.Join(w.Add(ctx, len(pages), func(i int) (index.Page, error) { return pages[i], nil }), w.Commit(ctx))
	}
	if err != nil {
		log.Fatal(err)
	}

	r, err := index.Open(dir)
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	engine := search.New(r, search.Options{})
	results, err := engine.Search(ctx, "pruning a rose", search.Request{})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range results.Hits {
		fmt.Println(hit.URL, hit.Snippet, hit.Highlights)
	}
	// Output: https://example.org/roses Prune roses in March. [{0 5} {6 11}]
}
