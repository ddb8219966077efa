// Latency prints how long surfer, Xapian and bleve take to find the top ten, in process.
package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/surfer/surfer/bench/internal/peers"
	"github.com/surfer/surfer/search"
)

const rounds = 9

func main() { peers.Main(compare) }

func compare(corpora []*peers.Corpus) error {
	fmt.Printf("%-16s%14s%14s%14s%16s%16s%16s\n", "median, p99 (µs)", "surfer", "Xapian", "bleve", "Xapian/surfer", "bleve/surfer", "with snippets")
	for _, c := range corpora {
		ours, err1 := c.Surfer(rounds, search.Options{}, search.Request{NoSnippets: true})
		xapian, err2 := c.Xapian(rounds)
		bleve, err3 := c.Bleve(rounds)
		snippets, err4 := c.Surfer(rounds, search.Options{}, search.Request{})
		if err := errors.Join(err1, err2, err3, err4); err != nil {
			return err
		}
		fmt.Printf("%-16s%14s%14s%14s%16s%16s%16s\n", c.Name, times(ours), times(xapian), times(bleve), ratios(xapian, ours), ratios(bleve, ours), times(snippets))
	}
	return nil
}

func times(a peers.Answers) string {
	median, p99 := a.Latency()
	return fmt.Sprintf("%.1f, %d", float64(median)/float64(time.Microsecond), p99/time.Microsecond)
}

func ratios(peer, ours peers.Answers) string {
	peerMedian, peerP99 := peer.Latency()
	median, p99 := ours.Latency()
	return fmt.Sprintf("%.1f, %.1f", peerMedian.Seconds()/median.Seconds(), peerP99.Seconds()/p99.Seconds())
}
