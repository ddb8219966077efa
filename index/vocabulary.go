package index

import (
	"strings"

	"github.com/surfer/surfer/internal/analysis"
)

// A vocabulary numbers terms, and remembers the terms of each token. Folding
// and stemming cost some hundred times as much as finding a token here.
type vocabulary struct {
	ids   map[string]termID
	names []string
	terms []termState

	stemmer   analysis.Stemmer
	tokens    map[string]token // under that stemmer
	byStemmer map[analysis.Stemmer]map[string]token
	pieces    []termID
	size      int // roughly, in bytes
}

type termID int32

const noTerm termID = -1

type termState struct {
	slot     int32  // 1 + its place among the terms of the page at hand, or 0
	lastPage int32  // in its last record
	logged   int32  // bytes of its records since the last spill
	nearLink termID // the term for standing near a link, or 0 until that is needed
}

// A token holds the terms of one spelling of a word or compound.
type token struct {
	stem, exact termID
	from, to    int32 // its pieces
}

func newVocabulary() vocabulary {
	return vocabulary{ids: map[string]termID{}, byStemmer: map[analysis.Stemmer]map[string]token{}}
}

func (v *vocabulary) setStemmer(s analysis.Stemmer) {
	if v.byStemmer[s] == nil {
		v.byStemmer[s] = map[string]token{}
	}
	v.stemmer, v.tokens = s, v.byStemmer[s]
}

func (v *vocabulary) id(term string) termID {
	id, ok := v.ids[term]
	if !ok {
		id = termID(len(v.names))
		v.ids[term], v.names, v.terms = id, append(v.names, term), append(v.terms, termState{})
		v.size += len(term) + 90
	}
	return id
}

func (v *vocabulary) token(text string, compound bool) token {
	t, ok := v.tokens[text]
	if !ok {
		t = v.analyze(strings.Clone(text), compound)
	}
	return t
}

func (v *vocabulary) analyze(text string, compound bool) token {
	t := token{stem: noTerm, exact: noTerm, from: int32(len(v.pieces))}
	if compound || !analysis.Unspaced(text) {
		t.exact = v.id(analysis.Exact(text))
	}
	if !compound {
		t.stem = v.id(v.stemmer.Stem(text))
		for _, piece := range analysis.Pieces(text) {
			v.pieces = append(v.pieces, v.pieceStem(piece))
		}
	}
	t.to = int32(len(v.pieces))
	v.tokens[text] = t
	v.size += len(text) + 60
	return t
}

// pieceStem spares the stemmer where a piece is a known word.
func (v *vocabulary) pieceStem(piece string) termID {
	if t, ok := v.tokens[piece]; ok {
		return t.stem
	}
	return v.id(v.stemmer.Stem(piece))
}

func (v *vocabulary) nearLink(stem termID) termID {
	if v.terms[stem].nearLink == 0 {
		id := v.id(analysis.NearLinkKind + v.names[stem])
		v.terms[stem].nearLink = id
	}
	return v.terms[stem].nearLink
}
