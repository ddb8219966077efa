package indexfile

import "github.com/surfer/surfer/internal/postings"

// A List is a cursor over a term's postings that can also read their details.
type List struct {
	postings.Cursor

	file      *File
	detailsAt int // of the whole list

	// The details of a block that follow those of the last page read.
	rest        []byte
	block, next int
}

// List returns a cursor before a term's first page.
func (f *File) List(t Term) (List, error) {
	list, err := f.Postings(t)
	return List{Cursor: postings.NewCursor(list), file: f, detailsAt: t.detailsAt, block: -1}, err
}

// Postings returns a term's encoded list of pages.
func (f *File) Postings(t Term) ([]byte, error) { return f.postings.read(t.listAt, t.listSize) }

// Details moves on to a page, and returns a stem's fields and encoded positions
// there. They are empty if the page lacks it.
func (l *List) Details(page int) (fields postings.Fields, positions []byte, err error) {
	place, ok := l.Find(page)
	if !ok {
		return 0, nil, nil
	}
	if offset, size := l.DetailsRange(); offset != l.block || place < l.next {
		l.rest, err = l.file.details.read(l.detailsAt+offset, size)
		l.block, l.next = offset, 0
	}
	for ; l.next <= place; l.next++ {
		fields, positions, l.rest = postings.NextDetails(l.rest)
	}
	return fields, positions, err
}
