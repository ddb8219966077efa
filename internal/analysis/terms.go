package analysis

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The first byte of a term says what kind it is. Bytes below these are stemmers.
const (
	ExactKind    = "=" // a token as it is spelled
	NearLinkKind = "~" // before a stem: it stands near a link to the page
	TitleKind    = "T" // before a stem: it is in the title
	URLKind      = "U" // a folded word of the URL
	SiteKind     = "S" // a domain, host or folder that holds the page
	LanguageKind = "L"
	TypeKind     = "F"
)

// IsStem reports whether a stemmer made the term. Only stems have positions.
func IsStem(term string) bool { return term[0] < ' ' }

// Exact returns the term for a token as it is spelled, case aside. Accented
// spellings follow the folded one, so that a prefix finds them all.
func Exact(token string) string {
	lower := Lower(token)
	if folded := Fold(lower); folded != lower {
		return ExactKind + folded + "\x00" + lower
	}
	return ExactKind + lower
}

// Spelling undoes [Exact]: it returns the token in lower case, and folded.
func Spelling(term string) (lower, folded string) {
	folded, lower, accented := strings.Cut(term[len(ExactKind):], "\x00")
	if !accented {
		return folded, folded
	}
	return lower, folded
}

// Pieces splits an identifier such as pg_dump, ArrayList or XMLReader.
// It returns nil for a plain word.
func Pieces(word string) []string {
	var pieces []string
	start := 0
	cut := func(end, next int) {
		if end-start > 1 {
			pieces = append(pieces, word[start:end])
		}
		start = next
	}
	var previous rune
	for i, r := range word {
		switch {
		case i > maxToken:
			return pieces
		case r == '_' || r == '+':
			cut(i, i+1)
		case i > start && unicode.IsUpper(r) && (!unicode.IsUpper(previous) || startsWord(word[i:])):
			cut(i, i)
		}
		previous = r
	}
	if start > 0 {
		cut(len(word), 0)
	}
	return pieces
}

// startsWord reports whether the capital that s begins with is followed by two
// small letters. One is not enough: URLs is a plural.
func startsWord(s string) bool {
	for i := range 3 {
		r, size := utf8.DecodeRuneInString(s)
		if i > 0 && !unicode.IsLower(r) {
			return false
		}
		s = s[size:]
	}
	return true
}
