package indexfile

// A Page is what results show of a page.
type Page struct {
	URL, Title, Description string
	Type, Language          string

	textAt int
	layout []byte
}

// A Passage is a few paragraphs of a page's text. Each is compressed by itself,
// so that a snippet costs the same however long its page is.
type Passage struct {
	Text     string
	First    int       // the number of its first word in the page
	Words    int       // how many it has
	Sections []Section // the one that it starts in, and those that start in it
}

// A Section is a part of a page that a URL fragment leads to.
type Section struct {
	First    int // the number of its first word
	Fragment string
}

// A PackedPage is a page that is ready to be added. The zero value stands for
// an id that is never a result.
type PackedPage struct{ head, layout, text []byte }

// Pack encodes a page with the consecutive passages of its text. It is safe for concurrent use.
func (w *Writer) Pack(p Page, passages []Passage) (packed PackedPage) {
	for _, s := range [...]string{p.URL, p.Title, p.Type, p.Language, p.Description} {
		packed.head = appendString(packed.head, s)
	}
	var plain []byte
	for _, passage := range passages {
		plain = appendNumber(plain[:0], len(passage.Sections))
		for _, s := range passage.Sections {
			plain = appendString(appendNumber(plain, max(s.First-passage.First, 0)), s.Fragment)
		}
		plain = append(plain, passage.Text...)
		before := len(packed.text)
		packed.text = w.encoder.EncodeAll(plain, packed.text)
		packed.layout = appendNumber(appendNumber(packed.layout, passage.Words), len(packed.text)-before)
	}
	return packed
}

// AddPage adds the page with the next id.
func (w *Writer) AddPage(p PackedPage) {
	if w.ids++; p.head == nil {
		w.entries.add(nil)
		return
	}
	w.entries.add(append(appendNumber(p.head, w.passages.size), p.layout...))
	w.passages.write(p.text)
}

// Page returns a page, which is empty if it cannot be a result.
func (f *File) Page(id int) (Page, error) {
	entry, err := f.entries.get(id)
	if len(entry) == 0 {
		return Page{}, err
	}
	// One string holds all five.
	d := decoder{rest: entry}
	var bounds [5][2]int
	for i := range bounds {
		size := len(d.bytes())
		bounds[i] = [2]int{len(entry) - len(d.rest) - size, len(entry) - len(d.rest)}
	}
	all := string(entry[:bounds[4][1]])
	field := func(i int) string { return all[bounds[i][0]:bounds[i][1]] }
	p := Page{URL: field(0), Title: field(1), Type: field(2), Language: field(3), Description: field(4), textAt: d.number()}
	if p.layout = d.rest; d.broken {
		return Page{}, f.entries.items.malformed()
	}
	return p, nil
}

// Words returns the number of words in the page's text.
func (p Page) Words() (n int) {
	for d := (decoder{rest: p.layout}); len(d.rest) > 0; d.number() {
		n += d.number()
	}
	return n
}

// Passage returns the passage that holds a word of a page, or an empty one if
// the text ends before that.
func (f *File) Passage(p Page, word int) (Passage, error) {
	first, offset := 0, p.textAt
	for d := (decoder{rest: p.layout}); len(d.rest) > 0; {
		words, size := d.number(), d.number()
		if word < first+words {
			return f.unpack(Passage{First: first, Words: words}, offset, size)
		}
		first, offset = first+words, offset+size
	}
	return Passage{}, nil
}

func (f *File) unpack(p Passage, offset, size int) (Passage, error) {
	frame, err := f.passages.read(offset, size)
	if err != nil {
		return p, err
	}
	var d decoder
	d.rest, err = f.decoder.DecodeAll(frame, nil)
	for n := d.number(); n > 0 && !d.broken; n-- {
		p.Sections = append(p.Sections, Section{p.First + d.number(), string(d.bytes())})
	}
	if err != nil || d.broken {
		return p, f.passages.malformed()
	}
	p.Text = string(d.rest)
	return p, nil
}
