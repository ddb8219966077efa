package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
)

// A site makes each of its pages from the page's number.
//
// Word frequencies follow Zipf's law in two regimes, as in large corpora:
// exponent 1 for the 10,000 commonest and 1.8 beyond, so that the vocabulary
// keeps growing. Lengths are log-normal around 250 words. Each page has a menu,
// links to its ten children in a tree, and a link every 30 words or so, to a
// neighbour or else to a page drawn by a power law, with that page's title words as anchor.
type site struct {
	pages  int
	common []uint16 // word ranks, each as often as it is likely
}

const commonWords = 10_000

func newSite(pages int) *site {
	s := &site{pages: pages, common: make([]uint16, 1<<18)}
	for i := range s.common {
		s.common[i] = uint16(math.Pow(commonWords, float64(i)/float64(len(s.common))))
	}
	return s
}

func (s *site) word(random *rand.Rand) int {
	if random.IntN(100) < 93 {
		return int(s.common[random.IntN(len(s.common))])
	}
	return int(min(commonWords*math.Pow(1-random.Float64(), -1/0.8), 1e9))
}

// appendWord spells a rank in syllables, so that common words are short.
func appendWord(b []byte, rank int) []byte {
	const consonants, vowels = "tnsrldmkpbgvz", "aeiou"
	for ; rank > 0; rank /= len(consonants) * len(vowels) {
		b = append(b, consonants[rank%len(consonants)], vowels[rank/len(consonants)%len(vowels)])
	}
	return b
}

func spell(ranks []int) string {
	var b []byte
	for _, rank := range ranks {
		b = append(appendWord(b, rank), ' ')
	}
	return strings.TrimSpace(string(b))
}

func (s *site) title(page int) []int {
	random := rand.New(rand.NewPCG(uint64(page), 1))
	words := make([]int, 2+random.IntN(4))
	for i := range words {
		words[i] = 30 + s.word(random)*(1+random.IntN(8))
	}
	return words
}

// text returns the words of a page, one in twenty of which come from its title.
func (s *site) text(page int) []int {
	random, title := rand.New(rand.NewPCG(uint64(page), 2)), s.title(page)
	words := make([]int, 20+int(230*math.Exp(0.8*random.NormFloat64())))
	for i := range words {
		if words[i] = s.word(random); random.IntN(20) == 0 {
			words[i] = title[random.IntN(len(title))]
		}
	}
	return words
}

func (s *site) appendLink(b []byte, page int) []byte {
	b = strconv.AppendInt(append(b, `<a href="/`...), int64(page/1000), 10)
	b = strconv.AppendInt(append(b, '/'), int64(page), 10)
	return append(append(append(b, `.html">`...), spell(s.title(page))...), "</a> "...)
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimSuffix(r.URL.Path[strings.LastIndex(r.URL.Path, "/")+1:], ".html")
	page, err := strconv.Atoi(name)
	if err != nil && name != "" || page >= s.pages {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Write(s.html(page))
}

func (s *site) html(page int) []byte {
	random, title := rand.New(rand.NewPCG(uint64(page), 3)), spell(s.title(page))
	b := fmt.Appendf(make([]byte, 0, 8<<10), `<!doctype html><html lang="en"><title>%s</title><nav>`, title)
	for _, target := range [...]int{0, 1, 2, 3, 4, 5, max(page-1, 0) / 10} {
		b = s.appendLink(b, target)
	}
	b = fmt.Appendf(b, "</nav><main><h1>%s</h1><p>", title)
	text := s.text(page)
	for i, word := range text {
		b = append(appendWord(b, word), ' ')
		switch n := random.IntN(300); {
		case n < 5:
			b = s.appendLink(b, min(max(page+random.IntN(100)-50, 0), s.pages-1))
		case n < 10:
			b = s.appendLink(b, int(float64(s.pages)*math.Pow(random.Float64(), 4)))
		case n < 15:
			b = append(b, "<p>"...)
		case n < 17:
			b = fmt.Appendf(b, `<h2 id="s%d">%s</h2><p>`, i, spell(text[max(i-3, 0):i]))
		}
	}
	for child := 10*page + 1; child <= 10*page+10 && child < s.pages; child++ {
		b = s.appendLink(append(b, "<li>"...), child)
	}
	return append(b, "</main></html>"...)
}

// query returns words of a page's title, or one to four from its text, which
// are mostly common ones. One query in ten is a phrase.
func (s *site) query(random *rand.Rand) string {
	page := random.IntN(s.pages)
	words := s.title(page)
	if random.IntN(2) == 0 {
		words = s.text(page)
		words = words[random.IntN(len(words)-4):]
	}
	query := spell(words[:1+random.IntN(min(len(words), 4))])
	if random.IntN(10) == 0 {
		return `"` + query + `"`
	}
	return query
}
