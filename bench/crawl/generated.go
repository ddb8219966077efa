package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/surfer/surfer/crawler"
)

// generated serves small pages with 20 links each to pages anywhere, the worst
// case for the frontier: it soon holds most of the site, and no cache helps.
func generated(pages int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		n, err := strconv.Atoi(strings.TrimPrefix(r.URL.Path, "/page/"))
		if err != nil {
			http.NotFound(w, r)
			return
		}
		random := rand.New(rand.NewPCG(uint64(n), 0))
		page := fmt.Appendf(make([]byte, 0, 2048), `<!doctype html><title>Page %d</title><a href="%d">next</a>`, n, (n+1)%pages)
		for range 19 {
			page = strconv.AppendInt(append(page, "<p>word"...), random.Int64N(50_000), 36)
			page = strconv.AppendInt(append(page, ` <a href="`...), random.Int64N(int64(pages)), 10)
			page = append(page, `">see also</a>`...)
		}
		w.Write(page)
	}
}

func crawlGenerated(dir string, pages int, profile string) error {
	server := httptest.NewServer(generated(pages))
	defer server.Close()
	tenth := max(1, pages/10)
	next, last := tenth, time.Now()
	summary, err := crawl(dir, crawler.Options{Start: []string{server.URL + "/page/0"}, Progress: func(done, queued int) {
		if done >= next {
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			fmt.Printf("%9d pages, %9d queued: %4d µs a page, heap at most %d MB\n", next, queued, time.Since(last).Microseconds()/int64(tenth), memory.HeapSys>>20)
			next, last = next+tenth, time.Now()
		}
	}}, profile)
	fmt.Printf("%d pages in %.1f s, %d µs a page\n", summary.Pages, summary.Elapsed.Seconds(), summary.Elapsed.Microseconds()/int64(pages))
	return err
}
