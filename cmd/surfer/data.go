package main

import (
	"context"
	"time"

	"github.com/surfer/surfer/internal/catalog"
	"github.com/surfer/surfer/internal/output"
	"github.com/surfer/surfer/internal/pipeline"
)

// buildIndex ranks and indexes the stored crawl, and says what came of it.
func (a *app) buildIndex(ctx context.Context) error {
	start := time.Now()
	summary, err := pipeline.Build(ctx, a.config, pipeline.Options{
		Logger: a.console.Logger(),
		Progress: func(stage string, done, total int) {
			a.console.Progress(done, total, "%s: %d of %d", stage, done, total)
		},
	})
	if err != nil {
		return err
	}
	merged := ""
	if n := summary.Fates[catalog.Duplicate]; n > 0 {
		merged = ", " + output.Count(n, "duplicate") + " merged"
	}
	a.console.Notef("Ranked and indexed %s and %s in %v%s.",
		output.Count(summary.Fates[catalog.Indexed], "page"), output.Count(summary.Links, "link"), time.Since(start).Round(10*time.Millisecond), merged)
	return nil
}

// withCatalog calls use with the catalog open.
func (a *app) withCatalog(use func(*catalog.Catalog) error) error {
	c, err := catalog.Open(a.config.Data)
	if err != nil {
		return err
	}
	defer c.Close()
	return use(c)
}
