package search

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/surfer/surfer/internal/analysis"
	"github.com/surfer/surfer/internal/indexfile"
	"github.com/surfer/surfer/internal/postings"
)

// A plan is a query bound to an index, for one search.
type plan struct {
	ctx  context.Context
	file *indexfile.File
	err  error // the first, which ends the search

	all      *matcher // the pages that have all the words
	some     *matcher // those that have any, or nil if they are the same
	phrases  bool     // some matcher reads positions
	checks   int      // how many pages they have read
	wordless bool     // the query has no word or filter to look for

	lists       []*list
	made        []*word // every word, for reuse
	terms       []*list // those that score, the weightiest first
	words       []*word // to be found near each other and shown in snippets, in order
	pairs       []pair
	prefixes    []string
	completions []*word          // the commonest words with those prefixes, for snippets
	unknown     []analysis.Token // words of the query that no page has
	priors      []prior
}

// A list is a term's postings and their part in the score.
type list struct {
	indexfile.List
	term       string
	pages      int
	weight     int     // for each step of impact
	kind, text string  // of its Part
	matcher    matcher // for just this list
	buffer     []byte
}

// A word has one stem for each language of the index.
type word struct {
	text      string
	stems     []*list
	idf       float64
	positions []postings.Position // in the page last asked about
}

// reset starts a plan anew, keeping the memory of its lists and words.
func (p *plan) reset(ctx context.Context, file *indexfile.File) {
	*p = plan{
		ctx: ctx, file: file,
		lists: p.lists[:0], made: p.made[:0], terms: p.terms[:0], words: p.words[:0], pairs: p.pairs[:0], priors: p.priors[:0],
	}
}

// recycle extends a slice of pointers, with the one that was there before if any was.
func recycle[T any](all *[]*T) *T {
	n := len(*all)
	if *all = slices.Grow(*all, 1)[:n+1]; (*all)[n] == nil {
		(*all)[n] = new(T)
	}
	return (*all)[n]
}

// bind compiles a query.
func (p *plan) bind(q query) {
	if len(q.clauses) == 0 {
		q = p.asOptions(q)
	}
	var wanted, required, alternatives []*matcher
	for _, clause := range q.clauses {
		m := p.compileAny(clause, true)
		if m == nil {
			continue
		}
		wanted = append(wanted, m)
		if slices.ContainsFunc(clause, func(a atom) bool { return a.filter != "" || a.quoted }) {
			required = append(required, m)
		}
		if !clause[0].describesPage() && clause[0].filter != "inurl" {
			alternatives = append(alternatives, m.parts()...)
		}
	}
	if len(wanted) == 0 {
		p.all, p.wordless = anyOf(), true
		return
	}
	loose := len(required) < len(wanted)
	if excluded := p.compileAny(q.excluded, false); excluded != nil {
		wanted, required = append(wanted, noneOf(excluded)), append(required, noneOf(excluded))
	}
	p.all = allOf(wanted...)
	if near := p.nearLinks(); loose && len(alternatives)+len(near) > 1 {
		p.some = allOf(append(required, anyOf(append(alternatives, near...)...))...)
	}
	p.scoreJoined()
	p.pairUp()
	slices.SortStableFunc(p.terms, func(a, b *list) int { return b.weight - a.weight })
}

// asOptions rescues a query such as -Xmx or -DNDEBUG, which would only exclude.
func (p *plan) asOptions(q query) (options query) {
	for _, a := range q.excluded {
		if a.filter != "" || a.quoted || a.text == strings.ToLower(a.text) && p.list(analysis.Exact("-"+a.text)).pages == 0 {
			return q
		}
		a.text, a.start = "-"+a.text, a.start-1
		options.add(a, false)
	}
	return options
}

func (p *plan) check(err error) {
	if p.err == nil {
		p.err = err
	}
}

// list returns the plan's one cursor for a term.
func (p *plan) list(term string) *list {
	for _, l := range p.lists {
		if l.term == term {
			return l
		}
	}
	t, err := p.file.Term(term)
	p.check(err)
	l := recycle(&p.lists)
	*l = list{term: term, pages: t.Pages, buffer: l.buffer}
	l.List, err = p.file.List(t, &l.buffer)
	p.check(err)
	return l
}

// listOf returns a cursor for postings that are no term's.
func (p *plan) listOf(encoded []byte, pages int) *list {
	l := recycle(&p.lists)
	*l = list{List: indexfile.List{Cursor: postings.NewCursor(encoded)}, pages: pages, buffer: l.buffer}
	return l
}

func (p *plan) column(c indexfile.Column) []byte {
	column, err := p.file.Column(c)
	p.check(err)
	return column
}

// stems returns the lists that have pages, of a word's stems under a kind of term.
func (p *plan) stems(kind, text string) (lists []*list) {
	for _, stemmer := range p.file.Stemmers {
		if l := p.list(kind + stemmer.Stem(text)); l.pages > 0 && !slices.Contains(lists, l) {
			lists = append(lists, l)
		}
	}
	return lists
}

func (p *plan) word(text string) *word {
	w := recycle(&p.made)
	w.text, w.stems = text, p.stems("", text)
	w.idf = p.idf(w.stems...)
	return w
}

// idf is BM25's inverse document frequency of the pages in some lists.
func (p *plan) idf(lists ...*list) float64 {
	n := 0
	for _, l := range lists {
		n = min(n+l.pages, p.file.Pages)
	}
	return leastIDF + math.Log(1+(float64(p.file.Pages-n)+0.5)/(float64(n)+0.5))
}

// score makes lists count. A term that is named twice counts once.
func (p *plan) score(kind, text string, weight float64, lists ...*list) {
	units := max(toWeight(weight), 1)
	for _, l := range lists {
		if l.pages == 0 || l.weight >= units {
			continue
		}
		if l.weight == 0 {
			p.terms = append(p.terms, l)
		}
		l.weight, l.kind, l.text = units, kind, text
	}
}

// nearLinks scores the words that stand near links to a page, and returns their matchers.
func (p *plan) nearLinks() (matchers []*matcher) {
	for _, w := range p.words {
		for _, stem := range w.stems {
			l := p.list(analysis.NearLinkKind + stem.term)
			p.score("near links", w.text, nearLinkWeight*w.idf, l)
			if l.pages > 0 && !analysis.Unspaced(w.text) {
				matchers = append(matchers, in(l))
			}
		}
	}
	return matchers
}

// rewind lets the lists be read again from the first page.
func (p *plan) rewind() {
	for _, l := range p.lists {
		l.Rewind()
	}
}

// encoded returns a word's positions in a page. Pages must ascend until the next rewind.
func (p *plan) encoded(w *word, page int) []byte {
	for _, stem := range w.stems {
		_, positions, err := stem.Details(page)
		if p.check(err); len(positions) > 0 {
			return positions // a page has one language
		}
	}
	return nil
}

// locate is like encoded, and keeps the positions in the word.
func (p *plan) locate(w *word, page int) []postings.Position {
	encoded := p.encoded(w, page)
	w.positions = postings.DecodePositions(slices.Grow(w.positions[:0], len(encoded)), encoded)
	return w.positions
}
