package blocks

import (
	"context"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/store"
)

// A Layout says how a graph is cut up, and where its files are.
type Layout struct {
	Folder string
	Prefix string // of every file's name, which keeps the files of different graphs apart
	Blocks int
}

// Owner returns the block that a name belongs to.
func (l Layout) Owner(name string) int { return int(xxhash.Sum64String(name) % uint64(l.Blocks)) }

// A Space is a Layout whose folder is open.
type Space struct {
	Layout
	Files *store.Folder
}

// Open returns a Space, which should be closed after use.
func (l Layout) Open(ctx context.Context) (*Space, error) {
	files, err := store.Open(ctx, l.Folder)
	return &Space{l, files}, err
}

// Close lets go of the folder.
func (s *Space) Close() error { return s.Files.Close() }

// Name returns the name in Files of a block's part of a file.
func (l Layout) Name(file string, block int) string {
	return fmt.Sprintf("%s-%s-%05d", l.Prefix, file, block)
}

// A File names a value of which each block has its own. What a stage saves, any later stage can load.
type File[T any] string

// Save stores the block's value.
func (f File[T]) Save(b *Block, value T) error {
	return b.Files.Save(b.ctx, b.Name(string(f), b.ID), value)
}

// Load returns the block's value.
func (f File[T]) Load(b *Block) (value T, err error) {
	err = b.Files.Load(b.ctx, b.Name(string(f), b.ID), &value)
	return value, err
}

// Shared names a small value that is the same for all blocks.
type Shared[T any] string

// Save stores the value.
func (f Shared[T]) Save(ctx context.Context, s *Space, value T) error {
	return s.Files.Save(ctx, s.Name(string(f), 0), value)
}

// Load returns the value.
func (f Shared[T]) Load(ctx context.Context, s *Space) (value T, err error) {
	err = s.Files.Load(ctx, s.Name(string(f), 0), &value)
	return value, err
}
