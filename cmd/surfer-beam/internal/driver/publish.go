package driver

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/power"
	"github.com/surfer/surfer/cmd/surfer-beam/internal/store"
)

const (
	scoresName = "scores-%05d-of-%05d.tsv"
	scoresGlob = "scores-[0-9][0-9][0-9][0-9][0-9]-of-[0-9][0-9][0-9][0-9][0-9].tsv"
)

// publish prints the scores among the checkpoint's files, and moves them into
// place once all are whole. The old ones go first, so the two are never mixed.
func (a *analysis) publish(ctx context.Context) error {
	s := a.state.Scores
	if _, err := a.space.Run(ctx, a.Runner, s.Ranking.Write(s.Steps)); err != nil {
		return err
	}
	old, err := a.folder.List(ctx, scoresGlob)
	if err != nil {
		return err
	}
	if err := a.folder.Remove(ctx, old); err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(store.Requests)
	for block := range a.space.Blocks {
		table := checkpointFolder + "/" + a.space.Name(power.Table, block)
		group.Go(func() error { return a.folder.Rename(ctx, table, fmt.Sprintf(scoresName, block, a.space.Blocks)) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	a.notef("Wrote %s", a.folder.Path("scores*"))
	if !s.Ranking.Trusted {
		a.notef("Without --trusted all nodes are trusted alike: trustrank repeats pagerank, and spam_mass is 0")
	}
	return a.commit(ctx)
}
