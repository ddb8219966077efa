package extract

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	xunicode "golang.org/x/text/encoding/unicode"
)

func (p *parser) startLink(e *element) {
	href := p.attrs.get("href")
	if href == nil {
		return
	}
	link := p.addLink(href, e.start)
	link.NoFollow = p.noFollow()
	e.isLink, p.link = true, len(p.links)
	// An icon has only its label for an anchor.
	if p.linkLabel = p.attrs.get("aria-label"); p.linkLabel == nil {
		p.linkLabel = p.attrs.get("title")
	}
	p.permalink = len(href) > 0 && href[0] == '#' &&
		hasToken(p.attrs.get("class"), "headerlink", "header-anchor", "anchor-link", "anchorjs-link", "hash-link", "permalink")
}

func (p *parser) noFollow() bool {
	rel := p.attrs.get("rel")
	return rel != nil && hasToken(rel, "nofollow", "ugc", "sponsored")
}

// endLink ends the link being read, if there is one.
func (p *parser) endLink() {
	if p.link == 0 {
		return
	}
	link := &p.links[p.link-1]
	link.End, p.link = p.text.len(), 0
	p.linkBytes += link.End - link.Start
	if link.Start == link.End && len(p.linkLabel) > 0 {
		link.Anchor = oneLine(p.linkLabel, maxAnchor)
	}
}

// closeLink ends the link that e began, or removes it if it is a permalink
// mark: the pilcrow or chain icon that follows a heading.
func (p *parser) closeLink(e *element) {
	href, text := p.links[e.links].href, bytes.TrimSpace(p.text.buf[e.start:])
	followsTitle := e.heading > 0 && p.stack[e.heading].start < e.start
	if bytes.IndexByte(href, '#') < 0 || !isPermalinkMark(text) && !(p.permalink && followsTitle) {
		p.endLink()
		return
	}
	p.link = 0
	p.drop(e)
	p.links = p.links[:e.links]
}

func isPermalinkMark(text []byte) bool {
	switch string(text) {
	case "¶", "#", "§", "🔗", "⚓", "⚓︎":
		return true
	}
	r, size := utf8.DecodeRune(text)
	return size == len(text) && r >= 0xe000 && unicode.Is(unicode.Co, r) // a glyph of an icon font
}

// emptyLink adds a link that has no text in the page, such as a frame.
func (p *parser) emptyLink(target, label string) {
	if href := p.attrs.get(target); len(href) > 0 {
		link := p.addLink(href, p.text.len())
		link.Anchor, link.NoFollow = oneLine(p.attrs.get(label), maxAnchor), p.noFollow()
	}
}

func (p *parser) embeddedDocument(target string) {
	kind := claimedKind("file:///"+string(p.attrs.get(target)), string(p.attrs.get("type")))
	if kind != unknown && kind != unsupported {
		p.emptyLink(target, "title")
	}
}

// image writes an image's alternative text, unless it decorates a heading.
func (p *parser) image(e *element) {
	if e.heading == 0 || p.stack[e.heading].start == e.start {
		p.text.write(p.attrs.get("alt"))
	}
}

// encodeQueries rewrites the queries of links in the page's own encoding, which
// is how a browser sends them and so what the server expects.
func (p *parser) encodeQueries(enc encoding.Encoding) {
	if enc == xunicode.UTF8 || !extendsASCII(enc) {
		return
	}
	for i := range p.links {
		p.links[i].href = encodeQuery(p.links[i].href, enc)
	}
}

func extendsASCII(enc encoding.Encoding) bool {
	encoded, err := enc.NewEncoder().String("a")
	return err == nil && encoded == "a"
}

func encodeQuery(href []byte, enc encoding.Encoding) []byte {
	start, end := bytes.IndexByte(href, '?'), bytes.IndexByte(href, '#')
	if end < 0 {
		end = len(href)
	}
	if start < 0 || start > end || isASCII(href[start:end]) {
		return href
	}
	query, err := enc.NewEncoder().Bytes(href[start:end])
	if err != nil {
		return href
	}
	const hex = "0123456789ABCDEF"
	out := bytes.Clone(href[:start])
	for _, c := range query {
		if c < utf8.RuneSelf {
			out = append(out, c)
		} else {
			out = append(out, '%', hex[c>>4], hex[c&15])
		}
	}
	return append(out, href[end:]...)
}
