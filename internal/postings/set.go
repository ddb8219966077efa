package postings

import (
	"iter"
	"math/bits"
)

// Window is how many consecutive page ids one block covers.
const Window = 256

// A Set holds pages of one window, by their offsets in it.
type Set [Window / 64]uint64

// Full returns the set of a whole window.
func Full() Set { return Set{}.Not() }

// Add puts a page in the set.
func (s *Set) Add(offset uint8) { s[offset/64] |= 1 << (offset % 64) }

// Remove takes a page out of the set.
func (s *Set) Remove(offset uint8) { s[offset/64] &^= 1 << (offset % 64) }

// Has reports whether a page is in the set.
func (s *Set) Has(offset uint8) bool { return s[offset/64]&(1<<(offset%64)) != 0 }

// And returns the intersection of two sets.
func (s Set) And(t Set) Set { return Set{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]} }

// Or returns the union of two sets.
func (s Set) Or(t Set) Set { return Set{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]} }

// Not returns the rest of the window.
func (s Set) Not() Set { return Set{^s[0], ^s[1], ^s[2], ^s[3]} }

// Empty reports whether the set has no page.
func (s Set) Empty() bool { return s[0]|s[1]|s[2]|s[3] == 0 }

// Len returns the number of pages.
func (s Set) Len() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// All yields the pages in order.
func (s Set) All() iter.Seq[uint8] {
	return func(yield func(uint8) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(uint8(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// below counts the pages before an offset.
func (s *Set) below(offset uint8) int {
	n := bits.OnesCount64(s[offset/64] & (1<<(offset%64) - 1))
	for _, word := range s[:offset/64] {
		n += bits.OnesCount64(word)
	}
	return n
}
