package indexfile

import (
	"encoding/binary"
	"math"
	"sync/atomic"

	"github.com/surfer/surfer/internal/boltfile"
)

// chunkSize is the length of a stream's records. With their headers, keys and
// checksums, two of them fill bbolt's pages exactly.
const chunkSize = 32<<10 - 32

type streamWriter struct {
	snapshot *boltfile.Writer
	table    string
	chunk    []byte
	size     int
	err      error
}

func (w *Writer) newStream(table string) *streamWriter {
	s := &streamWriter{snapshot: w.snapshot, table: table}
	w.streams = append(w.streams, s)
	return s
}

func (s *streamWriter) write(b []byte) {
	s.size += len(b)
	for len(b) > 0 {
		n := min(len(b), chunkSize-len(s.chunk))
		if s.chunk, b = append(s.chunk, b[:n]...), b[n:]; len(s.chunk) == chunkSize {
			s.flush()
		}
	}
}

func (s *streamWriter) flush() {
	if s.err == nil && len(s.chunk) > 0 {
		_, s.err = s.snapshot.Append(s.table, s.chunk)
	}
	s.chunk = s.chunk[:0]
}

type stream struct {
	snapshot *boltfile.Snapshot
	table    boltfile.Table
	chunks   []atomic.Pointer[[]byte] // those already found and verified
}

func openStream(s *boltfile.Snapshot, name string) *stream {
	table := s.Table(name)
	return &stream{s, table, make([]atomic.Pointer[[]byte], table.Len())}
}

// read returns n bytes, which are the file's own unless they span records.
func (s *stream) read(offset, n int) ([]byte, error) {
	if offset < 0 || n < 0 || n > len(s.chunks)*chunkSize-offset {
		return nil, s.malformed()
	}
	var joined []byte
	for len(joined) < n {
		b, err := s.from(offset + len(joined))
		if err != nil {
			return nil, err
		}
		if joined == nil {
			if len(b) >= n {
				return b[:n:n], nil
			}
			joined = make([]byte, 0, n)
		}
		joined = append(joined, b[:min(len(b), n-len(joined))]...)
	}
	return joined, nil
}

// from returns the rest of the record that holds an offset.
func (s *stream) from(offset int) ([]byte, error) {
	i := offset / chunkSize
	chunk := s.chunks[i].Load()
	if chunk == nil {
		record, err := s.table.Get(i)
		if err != nil {
			return nil, err
		}
		chunk = &record
		s.chunks[i].Store(chunk)
	}
	if offset%chunkSize >= len(*chunk) {
		return nil, s.malformed()
	}
	return (*chunk)[offset%chunkSize:], nil
}

func (s *stream) malformed() error { return s.snapshot.Damaged("its text index is malformed") }

type listWriter struct{ items, ends *streamWriter }

func (w *Writer) newList(table string) listWriter {
	l := listWriter{w.newStream(table), w.newStream(table + "-ends")}
	l.add(nil) // so that every real item has an end before its own
	return l
}

func (l listWriter) add(item []byte) {
	l.items.write(item)
	l.ends.write(binary.LittleEndian.AppendUint64(make([]byte, 0, 8), uint64(l.items.size)))
}

type list struct{ items, ends *stream }

func openList(s *boltfile.Snapshot, table string) list {
	return list{openStream(s, table), openStream(s, table+"-ends")}
}

func (l list) len() (int, error) {
	whole := len(l.ends.chunks) - 1
	if whole < 0 {
		return 0, l.ends.malformed()
	}
	last, err := l.ends.from(whole * chunkSize)
	return (whole*chunkSize+len(last))/8 - 1, err
}

func (l list) get(i int) ([]byte, error) {
	ends, err := l.ends.read(8*i, 16)
	if err != nil {
		return nil, err
	}
	start, end := binary.LittleEndian.Uint64(ends), binary.LittleEndian.Uint64(ends[8:])
	return l.items.read(int(start), int(end-start))
}

func appendNumber(b []byte, n int) []byte { return binary.AppendUvarint(b, uint64(n)) }

func appendString(b []byte, s string) []byte { return append(appendNumber(b, len(s)), s...) }

// A decoder reads numbers and strings. Past the end it reads zeros, and is broken.
type decoder struct {
	rest   []byte
	broken bool
}

func (d *decoder) number() int {
	v, n := binary.Uvarint(d.rest)
	if n <= 0 || v > math.MaxInt {
		d.rest, d.broken = nil, true
		return 0
	}
	d.rest = d.rest[n:]
	return int(v)
}

func (d *decoder) bytes() (b []byte) {
	if n := d.number(); n <= len(d.rest) {
		b, d.rest = d.rest[:n], d.rest[n:]
	} else {
		d.rest, d.broken = nil, true
	}
	return b
}
