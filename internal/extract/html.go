package extract

import (
	"bytes"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
	"golang.org/x/text/encoding"

	"github.com/surfer/surfer/internal/weburl"
)

// A parser reads HTML in one pass of the tokenizer, building no DOM. The byte
// slices that it keeps point into the page. Its buffers serve page after page.
type parser struct {
	builder
	tree
	attrs attributes
	page
}

// page is the part of a parser's state that starts from zero with each page.
type page struct {
	head
	sections
	rawText   atom.Atom // the element whose unparsed content comes next, if any
	link      int       // one more than the index of the link being read, or 0
	linkLabel []byte    // its title
	permalink bool      // it is styled as a permalink mark
	linkBytes int       // how much of the text is in links
	scripts   int
	passwords int // fields
	fields    int // other than buttons and hidden ones
	menus     []menu
	mains     int // how many main elements have opened
}

// reading is what the parser notes about an open element.
type reading struct {
	start         int // offsets into the text, links, spans and menus when it opened
	links, spans  int
	menus         int
	mains, topics int
	linkBytes     int
	id            []byte
	role          role
	within        setting
	isLink        bool
	dropped       bool // its text is removed when it closes
	section       int  // the depth of the innermost element with an id, this one included
}

// A setting is what an element's ancestors, and the element itself, make of its content.
type setting uint8

const (
	inMain setting = 1 << iota
	inArticle
	inVerbatim
	inTemplate
	inDrawing
	inNoscript
	inMenu
)

// Unusually large buffers are not worth keeping for the next page.
const (
	maxPooledText = 1 << 20
	maxPooledTags = 1000
)

func newParser() *parser { return &parser{tree: newTree()} }

func (x *Extractor) readHTML(base *weburl.Base, source []byte, enc encoding.Encoding) *Document {
	p := x.parsers.Get().(*parser)
	p.parse(source)
	doc := p.document(base, enc, &x.opts)
	if len(source) <= maxPooledText && len(p.tags) <= maxPooledTags {
		p.reset()
		x.parsers.Put(p)
	}
	return doc
}

func (p *parser) reset() {
	clear(p.links)
	p.builder = builder{text: textBuffer{buf: p.text.buf[:0]}, spans: p.spans[:0], links: p.links[:0]}
	p.page = page{menus: p.menus[:0]}
}

func (p *parser) parse(source []byte) {
	z := html.NewTokenizer(bytes.NewReader(source))
	for {
		kind := z.Next()
		// The tokenizer reuses its buffer, so take the same bytes from the page.
		raw := source[:len(z.Raw())]
		source = source[len(raw):]
		switch kind {
		case html.ErrorToken:
			p.closeTo(1)
			return
		case html.TextToken:
			p.characters(z, raw)
		case html.StartTagToken, html.SelfClosingTagToken:
			name, rest := splitTag(raw[len("<"):])
			p.attrs.read(z, rest)
			p.startTag(z, p.tag(name), kind == html.SelfClosingTagToken)
		case html.EndTagToken:
			name, _ := splitTag(raw[len("</"):])
			p.endTag(name)
		}
	}
}

func (p *parser) characters(z *html.Tokenizer, text []byte) {
	if bytes.IndexByte(text, '&') >= 0 && p.rawText != atom.Script && p.rawText != atom.Style {
		text = z.Text()
	}
	switch within := p.top().within; {
	case p.rawText == atom.Title:
		if p.doc.Title == "" && within&(inDrawing|inTemplate) == 0 {
			p.doc.Title = oneLine(text, maxTitle)
		}
	case p.rawText != 0:
	case within&inVerbatim != 0:
		p.text.writeLines(text)
	default:
		p.text.write(text)
	}
}

func (p *parser) startTag(z *html.Tokenizer, tag *tag, selfClosing bool) {
	if tag.traits&block != 0 {
		p.closeTo(p.endedByStart(tag))
	}
	p.separate(tag)
	switch tag.atom {
	case atom.Html, atom.Body:
		p.declareLanguage(p.attrs.get("lang"))
		p.declareLanguage(p.attrs.get("xml:lang"))
		if tag.innermost > 0 {
			return
		}
	case atom.Head:
		return
	case atom.Noscript, atom.Noframes, atom.Noembed:
		z.NextIsNotRawText() // a crawler is the reader that these are written for
	case atom.Script, atom.Style, atom.Title, atom.Textarea, atom.Iframe:
		if selfClosing {
			z.NextIsNotRawText() // XHTML, whatever its Content-Type
		} else {
			p.rawText = tag.atom
		}
	case atom.A:
		p.endLink()
		p.closeTo(p.endedByEnd(tag))
	}
	e := p.open(tag)
	if e.within&inTemplate == 0 {
		p.interpret(e)
	}
	if tag.traits&void != 0 || selfClosing && !e.isLink {
		p.close()
	}
}

func (p *parser) endTag(name []byte) {
	p.rawText = 0
	tag := p.top().tag
	if tag.name != string(name) {
		tag = p.tag(name)
	}
	switch tag.atom {
	case atom.Html, atom.Body: // what follows is still part of the body
		return
	case atom.A:
		if depth := tag.innermost; depth > 0 && depth < p.top().block {
			p.endLink()
		}
	}
	p.closeTo(p.endedByEnd(tag))
	p.separate(tag)
}

func (p *parser) separate(tag *tag) {
	switch {
	case tag.traits&block != 0, tag.atom == atom.Br:
		p.text.newline()
	case tag.traits&spaced != 0:
		p.text.space()
	}
}

// open starts an element with the current attributes.
func (p *parser) open(tag *tag) *element {
	e := p.push(tag)
	depth := len(p.stack) - 1
	parent := &p.stack[depth-1]
	e.start, e.links, e.spans, e.menus, e.linkBytes = p.text.len(), len(p.links), len(p.spans), len(p.menus), p.linkBytes
	e.within, e.section = parent.within|settingOf(tag), parent.section
	e.dropped = tag.traits&unread != 0
	if e.id = p.attrs.get("id"); len(e.id) == 0 && tag.atom == atom.A {
		e.id = p.attrs.get("name")
	}
	if len(e.id) > 0 {
		e.section = depth
	}
	p.openSection(e)
	p.openMenu(e)
	return e
}

func settingOf(tag *tag) setting {
	switch tag.atom {
	case atom.Article, atom.Section:
		return inArticle
	case atom.Template:
		return inTemplate
	case atom.Svg:
		return inDrawing
	case atom.Noscript:
		return inNoscript
	}
	if tag.traits&verbatim != 0 {
		return inVerbatim
	}
	return 0
}

// interpret acts on the elements that mean more than their text.
func (p *parser) interpret(e *element) {
	switch e.tag.atom {
	case atom.A:
		p.startLink(e)
	case atom.Area:
		p.emptyLink("href", "alt")
	case atom.Frame, atom.Iframe:
		p.emptyLink("src", "title")
	case atom.Embed:
		p.embeddedDocument("src")
	case atom.Object:
		p.embeddedDocument("data")
	case atom.Img:
		p.image(e)
	case atom.Meta:
		p.meta(e)
	case atom.Link:
		p.relation()
	case atom.Base:
		if p.base == nil {
			p.base = p.attrs.get("href")
		}
	case atom.Script:
		p.script()
	case atom.Input:
		p.input()
	}
}

// closeTo closes the element at depth and all inside it. Depth 0 is none.
func (p *parser) closeTo(depth int) {
	for depth > 0 && (len(p.stack) > depth || p.top().ended) {
		p.close()
	}
}

func (p *parser) close() {
	e := p.top()
	if e.isLink && p.link == e.links+1 {
		p.closeLink(e)
	}
	if e.dropped || e.tag.atom == atom.Noscript && asksForScripts(p.text.buf[e.start:]) {
		p.drop(e)
	}
	p.closeSection(e)
	p.closeMenu(e)
	p.separate(e.tag)
	p.pop()
}

// drop removes an element's text, and keeps its links with their anchors.
func (p *parser) drop(e *element) {
	if p.link > e.links {
		p.endLink()
	}
	for i := e.links; i < len(p.links); i++ {
		link := &p.links[i]
		if link.Start < link.End {
			link.Anchor = oneLine(p.text.buf[link.Start:link.End], maxAnchor)
		}
		link.Start, link.End, link.Navigation = e.start, e.start, true
	}
	p.text.truncate(e.start)
	p.spans, p.menus, p.linkBytes = p.spans[:e.spans], p.menus[:e.menus], e.linkBytes
}

// document completes what was parsed.
func (p *parser) document(page *weburl.Base, enc encoding.Encoding, opts *Options) *Document {
	p.doc.Type = "html"
	base := p.baseURL(page)
	content := p.markNavigation()
	p.judgePage(content)
	p.applyHead(page, base, content, opts)
	p.encodeQueries(enc)
	return p.finish(base, opts)
}
