package postings

import (
	"encoding/binary"
	"strings"
)

// A Field is a part of a page, or the links to it. The values are stored.
type Field uint8

// The fields, with the common ones first, where a set of them takes one byte.
const (
	Body Field = iota
	Menu
	Heading
	Term
	Fragment
	Anchor
	Title
	URL
	Description
	NumFields
)

// Fields is a set with one bit for each Field.
type Fields uint16

// String lists the fields, the weightiest first.
func (fs Fields) String() string {
	names := [NumFields]string{"text", "menu", "heading", "defined term", "section name", "anchor text", "title", "URL", "description"}
	var in []string
	for _, f := range [...]Field{Title, Heading, Term, Fragment, Anchor, URL, Description, Body, Menu} {
		if fs&(1<<f) != 0 {
			in = append(in, names[f])
		}
	}
	return strings.Join(in, ", ")
}

// A Role says how a term stands at one position.
type Role uint8

// The roles. The values are stored.
const (
	InText  Role = iota
	AsPiece      // of an identifier
	InLabel      // a title, heading, defined term or section name
	InMenu
)

// A Position is the number of a word in its page, and a term's role there.
type Position uint32

// At returns the position of the given word.
func At(word int, role Role) Position { return Position(word)<<2 | Position(role) }

// Word returns the number of the word.
func (p Position) Word() int { return int(p >> 2) }

// Role returns the term's role.
func (p Position) Role() Role { return Role(p & 3) }

// AppendPosition encodes the position that follows previous, which is 0 at first.
func AppendPosition(positions []byte, previous, p Position) []byte {
	return binary.AppendUvarint(positions, uint64(p-previous&^3))
}

// AppendDetails encodes one page's details: a uvarint holding the length of the
// positions above a flag, the fields if the flag says that they are more than
// the body, and the positions.
func AppendDetails(details []byte, fields Fields, positions []byte) []byte {
	if fields == 1<<Body {
		details = binary.AppendUvarint(details, uint64(len(positions))<<1)
	} else {
		details = binary.AppendUvarint(details, uint64(len(positions))<<1|1)
		details = binary.AppendUvarint(details, uint64(fields))
	}
	return append(details, positions...)
}

// NextDetails decodes one page's details, and returns those of the pages after it.
func NextDetails(details []byte) (fields Fields, positions, rest []byte) {
	head, details := uvarint(details)
	set := 1 << Body
	if head&1 != 0 {
		set, details = uvarint(details)
	}
	size := min(head>>1, len(details))
	return Fields(set), details[:size], details[size:]
}

// DecodePositions appends encoded positions to dst.
func DecodePositions(dst []Position, positions []byte) []Position {
	var p, gap Position
	var shift uint8
	for _, b := range positions {
		gap |= Position(b&0x7f) << (shift & 31)
		if shift += 7; b < 0x80 {
			p = p&^3 + gap
			dst, gap, shift = append(dst, p), 0, 0
		}
	}
	return dst
}
