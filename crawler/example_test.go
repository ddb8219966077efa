package crawler_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"testing/fstest"

	"github.com/surfer/surfer/crawler"
)

func Example() {
	site := httptest.NewServer(http.FileServerFS(fstest.MapFS{
		"index.html": {Data: []byte(`<a href="about.html">About us</a> <a href="gone.html">Old news</a>`)},
		"about.html": {Data: []byte(`<p>We make surfboards.`)},
	}))
	defer site.Close()
	dataDir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dataDir)

	summary, err := crawler.Crawl(context.Background(), dataDir, crawler.Options{Start: []string{site.URL}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Pages, "pages;", summary.Failed, "failed:", summary.Reasons[0].Text)
	// Output: 2 pages; 1 failed: HTTP 404 Not Found
}
