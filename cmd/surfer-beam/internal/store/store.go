// Package store keeps files in a folder of any Beam file system, so that a
// file is either whole or absent, and damage is noticed.
package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"golang.org/x/sync/errgroup"
)

// Requests is how many calls to a file system may be under way at once.
const Requests = 32

// ErrDamaged says that a file is not as it was saved.
var ErrDamaged = errors.New("is damaged")

// A Folder is safe for concurrent use. It need not exist before the first write.
type Folder struct {
	fs   filesystem.Interface
	path string
}

// IsLocal reports whether a path has no scheme such as gs://.
func IsLocal(path string) bool { return !strings.Contains(path, "://") }

// Open returns the folder at path, which should be closed after use.
func Open(ctx context.Context, path string) (*Folder, error) {
	fs, err := filesystem.New(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Folder{fs, strings.TrimSuffix(path, "/")}, nil
}

// Close lets go of the file system.
func (f *Folder) Close() error { return f.fs.Close() }

// Path returns the full path of a name.
func (f *Folder) Path(name string) string { return f.path + "/" + name }

// Write makes or replaces a file in one step.
func (f *Folder) Write(ctx context.Context, name string, data []byte) error {
	if !IsLocal(f.path) {
		return f.write(ctx, name, data) // an object appears when it is closed
	}
	// A runner may run the same work twice at once, so each try has its own name.
	partial := name + ".partial-" + rand.Text()
	if err := f.write(ctx, partial, data); err != nil {
		return err
	}
	return f.Rename(ctx, partial, name)
}

func (f *Folder) write(ctx context.Context, name string, data []byte) error {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	w, err := f.fs.OpenWrite(ctx, f.Path(name))
	if err != nil {
		return err
	}
	if _, err = w.Write(data); err != nil {
		abandon()
	} else if file, ok := w.(interface{ Sync() error }); ok {
		err = file.Sync()
	}
	return errors.Join(err, w.Close())
}

// Save writes a value as gob, followed by its CRC-32.
func (f *Folder) Save(ctx context.Context, name string, value any) error {
	var buf bytes.Buffer
	if err := gob.NewEncoder(&buf).Encode(value); err != nil {
		return err
	}
	return f.Write(ctx, name, binary.LittleEndian.AppendUint32(buf.Bytes(), crc32.ChecksumIEEE(buf.Bytes())))
}

// Load reads what [Folder.Save] wrote.
func (f *Folder) Load(ctx context.Context, name string, value any) error {
	data, err := f.read(ctx, name)
	if err != nil {
		return err
	}
	end := len(data) - crc32.Size
	if end <= 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) ||
		gob.NewDecoder(bytes.NewReader(data)).Decode(value) != nil {
		return fmt.Errorf("%s %w", f.Path(name), ErrDamaged)
	}
	return nil
}

func (f *Folder) read(ctx context.Context, name string) ([]byte, error) {
	size, err := f.fs.Size(ctx, f.Path(name))
	if err != nil {
		return nil, err
	}
	r, err := f.fs.OpenRead(ctx, f.Path(name))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	buf := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = buf.ReadFrom(r)
	return buf.Bytes(), err
}

// List returns the sorted names that match a glob.
func (f *Folder) List(ctx context.Context, glob string) ([]string, error) {
	paths, err := f.fs.List(ctx, f.Path(glob))
	for i, path := range paths {
		paths[i] = strings.TrimPrefix(filepath.ToSlash(path), f.Path(""))
	}
	slices.Sort(paths)
	return paths, err
}

// Rename moves a file, and replaces any that has the new name.
func (f *Folder) Rename(ctx context.Context, from, to string) error {
	return filesystem.Rename(ctx, f.fs, f.Path(from), f.Path(to))
}

// Remove deletes files.
func (f *Folder) Remove(ctx context.Context, names []string) error {
	remover, ok := f.fs.(filesystem.Remover)
	if !ok {
		return fmt.Errorf("the file system of %s cannot remove files", f.path)
	}
	var group errgroup.Group
	group.SetLimit(Requests)
	for _, name := range names {
		group.Go(func() error { return remover.Remove(ctx, f.Path(name)) })
	}
	return group.Wait()
}
