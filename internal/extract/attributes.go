package extract

import (
	"bytes"

	"golang.org/x/net/html"
)

// attributes are those of the current start tag, with lower-case names.
//
// The tokenizer's TagName and TagAttr copy each name and value, which doubles
// its cost. So tags are split here, in place, once it has found their ends.
type attributes []attribute

type attribute struct{ name, value []byte }

// Attributes past this many on one tag are not read.
const maxAttributes = 256

// get returns the first value of an attribute, which is nil only if it is absent.
func (attrs attributes) get(name string) []byte {
	for i := range attrs {
		if string(attrs[i].name) == name {
			return attrs[i].value
		}
	}
	return nil
}

// splitTag splits what follows "<" or "</" into the tag's name and the rest.
func splitTag(tag []byte) (name, rest []byte) {
	n := 0
	for n < len(tag) && !isSpace(tag[n]) && tag[n] != '/' && tag[n] != '>' {
		n++
	}
	return tag[:n], tag[n:]
}

// read takes the attributes from rest, the part of z's current tag after its name.
func (attrs *attributes) read(z *html.Tokenizer, rest []byte) {
	*attrs = (*attrs)[:0]
	if len(rest) <= len(">") {
		return
	}
	if bytes.IndexByte(rest, '&') >= 0 { // only the tokenizer knows the rules for references in values
		for more := true; more && len(*attrs) < maxAttributes; {
			var a attribute
			if a.name, a.value, more = z.TagAttr(); a.value == nil {
				a.value = []byte{}
			}
			*attrs = append(*attrs, a)
		}
		return
	}
	for rest = rest[:len(rest)-len(">")]; len(rest) > 0 && len(*attrs) < maxAttributes; {
		if isSpace(rest[0]) || rest[0] == '/' {
			rest = rest[1:]
			continue
		}
		n := 1
		for n < len(rest) && rest[n] != '=' && rest[n] != '/' && !isSpace(rest[n]) {
			n++
		}
		a := attribute{lower(rest[:n]), rest[n:n]}
		if rest = skipSpace(rest[n:]); len(rest) > 0 && rest[0] == '=' {
			a.value, rest = splitValue(skipSpace(rest[1:]))
		}
		*attrs = append(*attrs, a)
	}
}

func splitValue(s []byte) (value, rest []byte) {
	if len(s) > 0 && (s[0] == '"' || s[0] == '\'') {
		if n := bytes.IndexByte(s[1:], s[0]); n >= 0 {
			return s[1 : n+1], s[n+2:]
		}
	}
	n := 0
	for n < len(s) && !isSpace(s[n]) {
		n++
	}
	return s[:n], s[n:]
}

func isSpace(c byte) bool {
	return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f')
}

func skipSpace(s []byte) []byte {
	for len(s) > 0 && isSpace(s[0]) {
		s = s[1:]
	}
	return s
}

// lower returns name in lower case, copying it only if it has ASCII capitals.
func lower(name []byte) []byte {
	for _, c := range name {
		if 'A' <= c && c <= 'Z' {
			return bytes.ToLower(name)
		}
	}
	return name
}

// hasToken reports whether a list such as a rel attribute has one of the words, in any case.
func hasToken(list []byte, words ...string) bool {
	for token := range bytes.FieldsFuncSeq(list, func(r rune) bool { return r <= ' ' || r == ',' || r == ';' }) {
		for _, word := range words {
			if equalFold(token, word) {
				return true
			}
		}
	}
	return false
}
