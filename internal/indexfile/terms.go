package indexfile

import (
	"cmp"
	"iter"
	"sort"
	"strings"
)

const (
	termsPerBlock = 16
	headSize      = 16
)

// head returns the start of a term, padded with zeros. Heads order like their terms.
func head(term string) (h [headSize]byte) {
	copy(h[:], term)
	return h
}

// AddTerm adds a term that occurs in some pages. Terms must ascend, and follow all pages.
func (w *Writer) AddTerm(term string, pages int, list, details []byte) {
	if w.inBlock == 0 {
		w.block, w.lastTerm = appendNumber(appendNumber(w.block[:0], w.postings.size), w.details.size), ""
		h := head(term)
		w.heads.write(h[:])
	}
	shared := commonPrefix(term, w.lastTerm)
	w.block = appendString(appendNumber(w.block, shared), term[shared:])
	w.block = appendNumber(appendNumber(appendNumber(w.block, pages), len(list)), len(details))
	w.postings.write(list)
	w.details.write(details)
	w.addSpelling(term, pages)
	w.lastTerm = term
	if w.inBlock++; w.inBlock == termsPerBlock {
		w.closeBlock()
	}
}

func commonPrefix(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

func (w *Writer) closeBlock() {
	if w.inBlock > 0 {
		w.terms.add(w.block)
		w.inBlock = 0
	}
}

// A Term is an entry of the dictionary. The zero value is one in no page.
type Term struct {
	Pages int

	listAt, listSize       int
	detailsAt, detailsSize int
}

// A termBlock decodes a block of the dictionary.
type termBlock struct {
	decoder
	term Term
}

func (f *File) termBlock(i int) (b termBlock, err error) {
	b.data, err = f.terms.get(i)
	b.term = Term{listAt: b.number(), detailsAt: b.number()}
	return b, err
}

// next moves on to a term, and returns how its name differs from the last.
func (b *termBlock) next() (shared int, suffix []byte) {
	shared, suffix = b.number(), b.bytes()
	t := &b.term
	t.listAt, t.detailsAt = t.listAt+t.listSize, t.detailsAt+t.detailsSize
	t.Pages, t.listSize, t.detailsSize = b.number(), b.number(), b.number()
	return shared, suffix
}

// blockOf returns the block that would hold a term, and the number of blocks.
func (f *File) blockOf(name string) (block, blocks int, err error) {
	size, err := f.heads.size()
	want := head(name)
	after := sort.Search(size/headSize, func(i int) bool {
		h, failure := f.heads.read(i*headSize, headSize)
		if failure == nil && string(h) != string(want[:]) {
			return string(h) > string(want[:])
		}
		b, other := f.termBlock(i)
		if failure != nil || other != nil {
			err = cmp.Or(failure, other)
		}
		_, first := b.next()
		return string(first) > name
	})
	return max(after-1, 0), size / headSize, err
}

// Term looks a term up.
func (f *File) Term(name string) (Term, error) {
	i, blocks, err := f.blockOf(name)
	if err != nil || blocks == 0 {
		return Term{}, err
	}
	b, err := f.termBlock(i)
	// Only a term that shares just what matched of the last can match further.
	for matched := 0; b.more(); {
		shared, suffix := b.next()
		if shared < matched || b.broken {
			break
		} else if shared == matched && string(suffix) == name[matched:] {
			return b.term, nil
		}
		for i := 0; shared+i == matched && i < len(suffix) && matched < len(name) && suffix[i] == name[matched]; i++ {
			matched++
		}
	}
	return Term{}, err
}

// Terms yields the terms that begin with prefix, in order. It stores any error in failure.
func (f *File) Terms(prefix string, failure *error) iter.Seq2[string, Term] {
	return func(yield func(string, Term) bool) {
		var key []byte
		i, blocks, err := f.blockOf(prefix)
		for ; i < blocks && err == nil; i++ {
			var b termBlock
			for b, err = f.termBlock(i); b.more(); {
				shared, suffix := b.next()
				key = append(key[:min(shared, len(key))], suffix...)
				if name := string(key); name >= prefix && (!strings.HasPrefix(name, prefix) || !yield(name, b.term)) {
					return
				}
			}
		}
		if err != nil {
			*failure = err
		}
	}
}
