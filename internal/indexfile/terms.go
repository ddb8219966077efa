package indexfile

import (
	"iter"
	"sort"
	"strings"
)

const termsPerBlock = 32

// AddTerm adds a term that occurs in some pages. Terms must ascend, and follow all pages.
func (w *Writer) AddTerm(term string, pages int, list, details []byte) {
	if w.inBlock == 0 {
		w.block, w.lastTerm = appendNumber(appendNumber(w.block[:0], w.postings.size), w.details.size), ""
	}
	shared := 0
	for shared < min(len(term), len(w.lastTerm)) && term[shared] == w.lastTerm[shared] {
		shared++
	}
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

// Term looks a term up.
func (f *File) Term(name string) (found Term, err error) {
	err = f.scan(name, func(key []byte, t Term) bool {
		if string(key) == name {
			found = t
		}
		return false
	})
	return found, err
}

// Terms yields the terms that begin with prefix, in order. It stores any error in err.
func (f *File) Terms(prefix string, err *error) iter.Seq2[string, Term] {
	return func(yield func(string, Term) bool) {
		if failure := f.scan(prefix, func(key []byte, t Term) bool {
			name := string(key)
			return strings.HasPrefix(name, prefix) && yield(name, t)
		}); failure != nil {
			*err = failure
		}
	}
}

// scan visits the terms from the given one on, until visit returns false.
func (f *File) scan(from string, visit func(key []byte, t Term) bool) error {
	blocks, err := f.terms.len()
	if err != nil {
		return err
	}
	after := sort.Search(blocks, func(i int) bool {
		block, failure := f.terms.get(i)
		if failure != nil {
			err = failure
		}
		d := decoder{rest: block}
		_, _, _ = d.number(), d.number(), d.number()
		return string(d.bytes()) > from
	})
	key := make([]byte, 0, 48)
	for i := max(after-1, 0); i < blocks && err == nil; i++ {
		var d decoder
		d.rest, err = f.terms.get(i)
		t := Term{listAt: d.number(), detailsAt: d.number()}
		for len(d.rest) > 0 {
			key = append(key[:min(d.number(), len(key))], d.bytes()...)
			t.listAt, t.detailsAt = t.listAt+t.listSize, t.detailsAt+t.detailsSize
			t.Pages, t.listSize, t.detailsSize = d.number(), d.number(), d.number()
			if d.broken {
				return f.terms.items.malformed()
			}
			if string(key) >= from && !visit(key, t) {
				return nil
			}
		}
	}
	return err
}
