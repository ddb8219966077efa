package index_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/surfer/surfer/index"
)

func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "surfer")
	defer os.RemoveAll(dir)
	pages := []index.Page{
		{URL: "https://example.org/roses", Language: "en", Text: "Prune roses in March."},
		{URL: "https://example.org/rosen", Language: "de", Text: "Rosen schneidet man im März."},
	}

	w, err := index.Create(dir, index.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer w.Abort()
	if err := w.Add(ctx, len(pages), func(i int) (index.Page, error) { return pages[i], nil }); err != nil {
		log.Fatal(err)
	}
	if err := w.Commit(ctx); err != nil {
		log.Fatal(err)
	}

	r, err := index.Open(dir)
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	contents := r.Contents()
	fmt.Println(contents.Hosts, contents.Languages)
	// Output: [{example.org 2}] [{de 1} {en 1}]
}
