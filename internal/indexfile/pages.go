package indexfile

import "github.com/klauspost/compress/zstd"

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
	Sections []Section // the one that it starts in, and those that start in it
	Words    int
	Marks    []int // the offsets of words MarkEvery, 2*MarkEvery and so on
}

// MarkEvery is the number of words from one mark to the next.
const MarkEvery = 64

// A Section is a part of a page that a URL fragment leads to.
type Section struct {
	First    int // the number of its first word
	Fragment string
}

// A PackedPage is a page that is ready to be added. The zero value stands for
// an id that is never a result.
type PackedPage struct{ head, layout, text []byte }

// SetSample must precede all pages. Passages are short, and compress a sixth
// better when they can refer to some 64 KB of the site's text.
func (w *Writer) SetSample(text []byte) (err error) {
	text = append(text, "........"...) // zstd takes no shorter dictionary
	w.encoder, err = zstd.NewWriter(nil, zstd.WithEncoderDictRaw(1, text), zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(128<<10))
	if err == nil {
		_, err = w.snapshot.Append("sample", text)
	}
	return err
}

// Pack encodes a page with the consecutive passages of its text. It is safe for concurrent use.
func (w *Writer) Pack(p Page, passages []Passage) (packed PackedPage) {
	for _, s := range [...]string{p.URL, p.Title, p.Type, p.Language, p.Description} {
		packed.head = appendString(packed.head, s)
	}
	buffer := w.buffers.get()
	defer w.buffers.put(buffer)
	for _, passage := range passages {
		plain := (*buffer)[:0]
		last := 0
		for _, mark := range passage.Marks {
			plain, last = appendNumber(plain, mark-last), mark
		}
		plain = appendNumber(plain, len(passage.Sections))
		for _, s := range passage.Sections {
			plain = appendString(appendNumber(plain, max(s.First-passage.First, 0)), s.Fragment)
		}
		*buffer = append(plain, passage.Text...)
		before := len(packed.text)
		packed.text = w.encoder.EncodeAll(*buffer, packed.text)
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
	d := decoder{data: entry}
	var bounds [5][2]int
	for i := range bounds {
		size := len(d.bytes())
		bounds[i] = [2]int{d.at - size, d.at}
	}
	all := string(entry[:bounds[4][1]])
	field := func(i int) string { return all[bounds[i][0]:bounds[i][1]] }
	p := Page{URL: field(0), Title: field(1), Type: field(2), Language: field(3), Description: field(4), textAt: d.number()}
	if p.layout = d.data[d.at:]; d.broken {
		return Page{}, f.entries.items.malformed()
	}
	return p, nil
}

// Words returns the number of words in the page's text.
func (p Page) Words() (n int) {
	for d := (decoder{data: p.layout}); d.more(); d.number() {
		n += d.number()
	}
	return n
}
