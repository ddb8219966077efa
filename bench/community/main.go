// Command community measures how the cost of a local community grows with the
// graph, and the time and memory of a spectral cut and of trawling on a web graph.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/community"
)

func main() {
	path := flag.String("graph", "../../shared/data/graphs/cnr-2000.tsv.gz", "the web graph")
	flag.Parse()
	ctx := context.Background()
	// First, while the memory taken from the system is still its own.
	if err := wholeGraph(ctx, *path); err != nil {
		log.Fatal(err)
	}
	if err := localScaling(ctx); err != nil {
		log.Fatal(err)
	}
}

// wholeGraph times a cut and a trawl, against the time to read the file.
func wholeGraph(ctx context.Context, path string) error {
	start := time.Now()
	g, err := linkgraph.ReadFile(path, linkgraph.ReadOptions{})
	if err != nil {
		return err
	}
	reading := time.Since(start)
	fmt.Printf("read %d nodes and %d links in %.2fs\n", g.Nodes(), g.Links(), reading.Seconds())
	cost := func() string {
		var m runtime.MemStats
		runtime.ReadMemStats(&m)
		took := time.Since(start)
		start = time.Now()
		return fmt.Sprintf("%.1fs (%.0f times the reading), peak %d MB so far", took.Seconds(), took.Seconds()/reading.Seconds(), m.Sys>>20)
	}

	start = time.Now()
	parts, err := community.Partition(ctx, g, 2, community.PartitionOptions{})
	if err != nil {
		return err
	}
	fmt.Printf("two-way cut: %s; %d nodes cut off at conductance %.2g\n", cost(), len(parts[1].Members), parts[1].Conductance)

	cores, complete, err := community.Cores(ctx, g, community.CoreOptions{Hubs: 10, Authorities: 5})
	if err != nil {
		return err
	}
	fmt.Printf("cores of 10 by 5: %s; %d found, complete: %v\n", cost(), len(cores), complete)
	return nil
}

const blockSize = 100

// localScaling finds blocks of the same size in graphs that grow tenfold.
func localScaling(ctx context.Context) error {
	const starts = 100
	var previous time.Duration
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		g := planted(n).Undirected()
		runtime.GC()
		var times []time.Duration
		f1 := 0.0
		for i := range starts {
			u, start := linkgraph.Node(i*n/starts), time.Now()
			near, err := community.Local(ctx, g, u, community.LocalOptions{})
			if err != nil {
				return err
			}
			times = append(times, time.Since(start))
			f1 += blockF1(u, near.Communities[0].Members) / starts
		}
		slices.Sort(times)
		median := times[starts/2]
		fmt.Printf("local community among %d nodes: median %.1f ms, mean F1 %.3f", n, median.Seconds()*1000, f1)
		if previous > 0 {
			fmt.Printf(", %.2f times the last", median.Seconds()/previous.Seconds())
		}
		fmt.Println()
		previous = median
	}
	return nil
}

// planted gives each node 5 links inside its block and 1 to anywhere.
func planted(n int) *linkgraph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	var b linkgraph.Builder
	for u := range n {
		b.Node(strconv.Itoa(u))
	}
	for u := range linkgraph.Node(n) {
		for range 5 {
			b.Link(u, u-u%blockSize+random.Uint32N(blockSize))
		}
		b.Link(u, random.Uint32N(uint32(n)))
	}
	return b.Graph()
}

func blockF1(start linkgraph.Node, found []linkgraph.Node) float64 {
	right := 0
	for _, u := range found {
		if u/blockSize == start/blockSize {
			right++
		}
	}
	return 2 * float64(right) / float64(len(found)+blockSize)
}
