// Scale crawls, indexes and searches generated sites of growing size.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/surfer/surfer/bench/internal/crawlrun"
	"github.com/surfer/surfer/index"
	"github.com/surfer/surfer/search"
)

func main() {
	sizes := flag.String("pages", "100000,1000000", "the sizes of the sites")
	program := flag.String("surfer", "", "use this binary, and do not build one")
	keep := flag.String("keep", "", "keep the data in this folder, and only search any that is there")
	flag.Parse()
	if err := run(strings.Split(*sizes, ","), *program, *keep); err != nil {
		log.Fatal(err)
	}
}

func run(sizes []string, program, dir string) (err error) {
	if dir == "" {
		if dir, err = os.MkdirTemp("", "surfer-bench"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	if program == "" {
		if program, err = crawlrun.Build(dir); err != nil {
			return err
		}
	}
	for _, size := range sizes {
		pages, err := strconv.Atoi(size)
		if err != nil {
			return err
		}
		s, data := newSite(pages), filepath.Join(dir, size)
		if _, err := os.Stat(data); err != nil {
			if err := timeCrawl(s, program, data); err != nil {
				return err
			}
		}
		if err := timeSearches(s, data); err != nil {
			return err
		}
	}
	return nil
}

func timeCrawl(s *site, program, data string) error {
	server := httptest.NewServer(s)
	defer server.Close()
	cost, err := crawlrun.Crawl(program, data, server.URL)
	if err == nil {
		fmt.Printf("%d pages: %.1f s, %d µs a page, %.1f s of CPU, heap %d MB, index.db %.0f MB\n",
			s.pages, cost.Wall.Seconds(), cost.Wall.Microseconds()/int64(s.pages), cost.CPU.Seconds(), cost.HeapMB, cost.IndexMB)
	}
	return err
}

const batches, batchSize = 4, 2000

// timeSearches asks ever new queries of an index that has just been opened. The
// first batches also pay for mapping and verifying what they are the first to read.
func timeSearches(s *site, data string) error {
	start := time.Now()
	r, err := index.Open(data)
	if err != nil {
		return err
	}
	defer r.Close()
	engine := search.New(r, search.Options{})
	fmt.Printf("%d pages indexed: opened in %v\n", r.Contents().Pages, time.Since(start).Round(time.Microsecond))
	random := rand.New(rand.NewPCG(1, 2))
	for batch := range batches {
		times := make([]time.Duration, batchSize)
		for i := range times {
			query := s.query(random)
			start := time.Now()
			if _, err := engine.Search(context.Background(), query, search.Request{}); err != nil {
				return err
			}
			times[i] = time.Since(start).Round(time.Microsecond)
		}
		slices.Sort(times)
		fmt.Printf("  searches with snippets, from number %d: median %v, p99 %v, longest %v\n",
			batch*batchSize+1, times[batchSize/2], times[batchSize*99/100], times[batchSize-1])
	}
	return nil
}
