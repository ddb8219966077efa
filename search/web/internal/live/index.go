// Package live keeps the newest sound index of a data folder open, and swaps
// in its successors without disturbing those who read it.
package live

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/surfer/surfer/internal/datadir"
	"github.com/surfer/surfer/internal/output"
	"github.com/surfer/surfer/search"
)

// pollInterval is how often index.db is looked at. Unlike notifications, that
// works on every file system, and before the folder exists.
const pollInterval = 250 * time.Millisecond

// Options say how snapshots are opened. Logger is required.
type Options struct {
	Search search.Options
	Copy   bool // read a private copy, so that index.db itself is never held open
	Logger *slog.Logger
}

// An Index follows the index.db of a data folder. It is safe for concurrent use.
type Index struct {
	Loaded, Refused atomic.Int64 // the files that were put to use, and that were not

	dir     string
	options Options
	stop    context.CancelFunc
	tasks   sync.WaitGroup // the watcher, and snapshots that wait to close

	refreshing sync.Mutex
	seen       os.FileInfo // the last file that was tried

	mu      sync.RWMutex
	current *Snapshot
}

// Follow opens a folder's index if it has one, and watches for the next.
func Follow(dir string, options Options) (*Index, error) {
	x := &Index{dir: dir, options: options}
	if _, err := os.Stat(datadir.IndexPath(dir)); err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("cannot read the data folder: %w", err)
	}
	if err := x.load(); err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	x.stop = stop
	x.tasks.Go(func() {
		for ticks := time.Tick(pollInterval); ; {
			select {
			case <-ticks:
				x.Refresh()
			case <-ctx.Done():
				return
			}
		}
	})
	return x, nil
}

// Acquire returns the current snapshot, which stays open until it is released,
// or nil if there is none.
func (x *Index) Acquire() *Snapshot {
	x.mu.RLock()
	defer x.mu.RUnlock()
	if x.current != nil {
		x.current.users.Add(1)
	}
	return x.current
}

// Refresh swaps in index.db if it has changed and is sound.
func (x *Index) Refresh() {
	x.refreshing.Lock()
	defer x.refreshing.Unlock()
	before := x.current
	if err := x.load(); err != nil {
		x.Refused.Add(1)
		x.options.Logger.Warn("the new index is not used: " + err.Error())
	} else if x.current != before {
		x.options.Logger.Info("Serving a new index of " + output.Count(x.current.Pages(), "page") + ".")
	}
}

func (x *Index) load() error {
	info, err := os.Stat(datadir.IndexPath(x.dir))
	if err != nil || x.seen != nil && unchanged(x.seen, info) {
		return nil // with no file, whatever is open goes on serving
	}
	x.seen = info
	s, err := open(x.dir, x.options)
	if err == nil {
		x.swap(s)
		x.Loaded.Add(1)
	}
	return err
}

func unchanged(a, b os.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

func (x *Index) swap(next *Snapshot) {
	x.mu.Lock()
	old := x.current
	x.current = next
	x.mu.Unlock()
	if old != nil {
		x.tasks.Go(old.retire)
	}
}

// Close stops watching, and waits until every snapshot is released and closed.
func (x *Index) Close() {
	x.stop()
	x.tasks.Wait()
	x.swap(nil)
	x.tasks.Wait()
}
