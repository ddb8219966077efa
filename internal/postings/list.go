// Package postings encodes the list of pages that hold a term.
//
// A list has one block for each window of 256 page ids in which the term occurs:
//
//	uvarint  windows skipped since the last block
//	byte     number of pages, less one
//	byte     highest impact; left out if there is one page
//	uvarint  length of the block's details
//	bytes    each page's offset in the window or, from 32 pages up, a bitmap
//	bytes    each page's impact: its score for the term, from 1 to 255
//
// All lists share the windows. So matching is arithmetic on bitmaps, the highest
// impacts bound a whole window's scores, and nothing needs unpacking.
// The details, which say where in a page the term stands, are kept apart.
package postings

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

const bitmapBytes = Window / 8

// MaxImpact is the impact of a term that could not matter more to a page.
const MaxImpact = math.MaxUint8

// End is the window of a cursor that has passed its last block.
const End = math.MaxInt32

// A Builder encodes lists. The zero value is ready to use.
type Builder struct {
	list             []byte
	offsets, impacts []byte
	window, next     int // the open block's, and the one after the last closed
	details          int
}

// Add appends a page, with the length of its details. Pages must ascend.
func (b *Builder) Add(page int, impact uint8, details int) {
	if page/Window != b.window {
		b.closeBlock()
		b.window = page / Window
	}
	b.offsets, b.impacts = append(b.offsets, uint8(page)), append(b.impacts, impact)
	b.details += details
}

func (b *Builder) closeBlock() {
	n := len(b.offsets)
	if n == 0 {
		return
	}
	b.list = append(binary.AppendUvarint(b.list, uint64(b.window-b.next)), uint8(n-1))
	if n > 1 {
		b.list = append(b.list, slices.Max(b.impacts))
	}
	b.list = binary.AppendUvarint(b.list, uint64(b.details))
	if n < bitmapBytes {
		b.list = append(b.list, b.offsets...)
	} else {
		var bitmap [bitmapBytes]byte
		for _, offset := range b.offsets {
			bitmap[offset/8] |= 1 << (offset % 8)
		}
		b.list = append(b.list, bitmap[:]...)
	}
	b.list = append(b.list, b.impacts...)
	b.offsets, b.impacts, b.details, b.next = b.offsets[:0], b.impacts[:0], 0, b.window+1
}

// Finish returns the list, which is valid until the next Add, and starts another.
func (b *Builder) Finish() []byte {
	b.closeBlock()
	list := b.list
	b.list, b.next = b.list[:0], 0
	return list
}

// A Cursor walks the blocks of a list. A malformed block ends the list.
type Cursor struct {
	list, rest             []byte
	window                 int
	pages, impacts         []byte
	highest                uint8
	detailsAt, detailsSize int
}

// NewCursor returns a cursor before the first block of a list.
func NewCursor(list []byte) Cursor { return Cursor{list: list, rest: list, window: -1} }

// Rewind goes back to before the first block.
func (c *Cursor) Rewind() { *c = NewCursor(c.list) }

// Seek moves on to the first block in or after a window, and returns its window.
func (c *Cursor) Seek(window int) int {
	for c.window < window {
		c.advance()
	}
	return c.window
}

func (c *Cursor) advance() {
	skipped, b := uvarint(c.rest)
	if len(b) < 2 || skipped >= End-c.window-1 {
		c.window = End
		return
	}
	n := int(b[0]) + 1
	c.highest = b[1]
	details, b := uvarint(b[min(n, 2):])
	size := min(n, bitmapBytes)
	if len(b) < size+n {
		c.window = End
		return
	}
	c.window += skipped + 1
	c.pages, c.impacts, c.rest = b[:size], b[size:size+n], b[size+n:]
	c.detailsAt, c.detailsSize = c.detailsAt+c.detailsSize, details
	if n == 1 {
		c.highest = c.impacts[0]
	}
}

// uvarint returns a number and what follows it, which is nil if it is malformed.
func uvarint(b []byte) (int, []byte) {
	if len(b) > 0 && b[0] < 0x80 {
		return int(b[0]), b[1:]
	}
	v, n := binary.Uvarint(b)
	if n <= 0 || v > math.MaxInt32 {
		return 0, nil
	}
	return int(v), b[n:]
}

// Highest returns the highest impact in the block.
func (c *Cursor) Highest() uint8 { return c.highest }

// Pages returns the pages of the block.
func (c *Cursor) Pages() (s Set) {
	if len(c.pages) == bitmapBytes {
		for i := range s {
			s[i] = binary.LittleEndian.Uint64(c.pages[8*i:])
		}
		return s
	}
	for _, offset := range c.pages {
		s.Add(offset)
	}
	return s
}

// AddScores adds weight times impact to the scores of the block's wanted pages.
// It may add to those of its other pages too.
func (c *Cursor) AddScores(scores *[Window]int, wanted *Set, weight int) {
	if len(c.pages) < bitmapBytes {
		for i, offset := range c.pages {
			scores[offset] += weight * int(c.impacts[i])
		}
		return
	}
	before := 0
	for i, want := range wanted {
		have := binary.LittleEndian.Uint64(c.pages[8*i:])
		n := bits.OnesCount64(have)
		if before+n > len(c.impacts) {
			return
		}
		addScores((*[64]int)(scores[64*i:]), c.impacts[before:before+n], have, want&have, weight)
		before += n
	}
}

// addScores takes 64 pages. If most are wanted, it is faster to score them all than to seek each one's impact.
func addScores(scores *[64]int, impacts []uint8, have, want uint64, weight int) {
	if 2*bits.OnesCount64(want) > len(impacts) {
		for _, impact := range impacts {
			scores[bits.TrailingZeros64(have)&63] += weight * int(impact)
			have &= have - 1
		}
		return
	}
	for ; want != 0; want &= want - 1 {
		scores[bits.TrailingZeros64(want)&63] += weight * int(impacts[bits.OnesCount64(have&(want^(want-1)))-1])
	}
}

// Find moves on to a page's window, and returns the page's place in the block.
func (c *Cursor) Find(page int) (place int, ok bool) {
	if c.Seek(page/Window) != page/Window {
		return 0, false
	}
	if len(c.pages) < bitmapBytes {
		place = slices.Index(c.pages, uint8(page))
		return place, place >= 0
	}
	pages := c.Pages()
	place = pages.below(uint8(page))
	return place, pages.Has(uint8(page)) && place < len(c.impacts)
}

// Impact returns the impact at a place that Find gave.
func (c *Cursor) Impact(place int) uint8 { return c.impacts[place] }

// DetailsRange returns where the block's details lie among those of the list.
func (c *Cursor) DetailsRange() (offset, size int) { return c.detailsAt, c.detailsSize }

// Raise lifts each page's entry in impacts to at least its impact in a list.
func Raise(impacts []uint8, list []byte) {
	c := NewCursor(list)
	for w := c.Seek(0); w != End; w = c.Seek(w + 1) {
		place := 0
		for offset := range c.Pages().All() {
			if page := w*Window + int(offset); page < len(impacts) && place < len(c.impacts) {
				impacts[page] = max(impacts[page], c.impacts[place])
			}
			place++
		}
	}
}
