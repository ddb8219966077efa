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
	workers := runtime.GOMAXPROCS(0)
	group, ctx := errgroup.WithContext(ctx)
	lanes := make([]chan []T, workers)
	for w := range lanes {
		lanes[w] = make(chan []T, 4)
		group.Go(func() error {
			for start := w * batch; start < n; start += workers * batch {
				results := make([]T, min(batch, n-start))
				for i := range results {
					var err error
					if results[i], err = produce(start + i); err != nil {
						return err
					}
				}
				select {
				case lanes[w] <- results:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
			return nil
		})
	}
	group.Go(func() error {
		for start := 0; start < n; start += batch {
			select {
			case results := <-lanes[start/batch%workers]:
				for i, result := range results {
					if err := consume(start+i, result); err != nil {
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
