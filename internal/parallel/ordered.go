// Package parallel spreads work over all cores without letting their timing show in the result.
package parallel

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Ordered calls produce(0) to produce(n-1) on all cores, and consume with each
// result in that order, one at a time. Only a few results wait in memory. It
// stops at the first error.
func Ordered[T any](ctx context.Context, n int, produce func(i int) (T, error), consume func(i int, result T) error) error {
	const batch = 16 // calls for each handover between goroutines
	type job struct {
		start   int
		results chan []T
	}
	workers := runtime.GOMAXPROCS(0)
	group, ctx := errgroup.WithContext(ctx)
	// Whoever is free takes the next job, so a slow one holds up no other until the queue is full.
	todo, queue := make(chan job, 8*workers), make(chan job, 8*workers)
	group.Go(func() error {
		defer close(todo)
		defer close(queue)
		for start := 0; start < n; start += batch {
			j := job{start, make(chan []T, 1)}
			for _, c := range [...]chan job{queue, todo} {
				select {
				case c <- j:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
		}
		return nil
	})
	for range workers {
		group.Go(func() (err error) {
			for j := range todo {
				results := make([]T, min(batch, n-j.start))
				for i := range results {
					if results[i], err = produce(j.start + i); err != nil {
						return err
					}
				}
				if j.results <- results; ctx.Err() != nil {
					return ctx.Err()
				}
			}
			return nil
		})
	}
	group.Go(func() error {
		for j := range queue {
			select {
			case results := <-j.results:
				for i, result := range results {
					if err := consume(j.start+i, result); err != nil {
						return err
					}
				}
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	return group.Wait()
}
