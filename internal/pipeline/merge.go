package pipeline

import (
	"cmp"
	"context"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"

	"github.com/surfer/surfer/internal/crawldb"
	"github.com/surfer/surfer/internal/extract"
	"github.com/surfer/surfer/internal/parallel"
)

// merge decides which fetched pages are copies of others, and numbers the rest as nodes.
func (s *site) merge(ctx context.Context, canonicals []claim, links [][]ref) error {
	if err := s.mergeCanonicals(ctx, canonicals); err != nil {
		return err
	}
	s.mergeIdentical(links)
	for id := range int32(len(s.urls)) {
		if s.isNode(id) {
			s.urls[id].node = int32(len(s.nodes))
			s.nodes = append(s.nodes, uint32(id))
		}
	}
	for id := range s.urls {
		if end := s.final(int32(id)); end != none {
			s.urls[id].node = s.urls[end].node
		}
	}
	return nil
}

// mergeCanonicals believes a canonical only if its target was fetched and has
// much the same content: sites get them wrong in every possible way.
func (s *site) mergeCanonicals(ctx context.Context, claims []claim) error {
	targets := make([]int32, len(claims))
	for i, c := range claims {
		targets[i] = s.final(s.id(c.to))
	}
	believed := make([]bool, len(claims))
	err := parallel.Ordered(ctx, len(claims), func(i int) (bool, error) {
		if targets[i] == none {
			return false, nil
		}
		return s.standsFor(&s.urls[targets[i]], &s.urls[s.ids[claims[i].from]])
	}, func(i int, ok bool) error {
		believed[i] = ok
		return nil
	})
	for i, c := range claims {
		// Of pages that name each other, the last stays.
		if from := s.ids[c.from]; believed[i] && s.final(targets[i]) != from {
			s.urls[from].next = targets[i]
		}
	}
	return err
}

func (s *site) standsFor(target, page *entry) (bool, error) {
	const unrelatedBits = 22 // between sketches, which spares reading the texts
	switch {
	case target.state != crawldb.Fetched || target.noIndex && !page.noIndex:
		return false, nil
	case target.hash == page.hash:
		return true, nil
	case bits.OnesCount64(target.sketch^page.sketch) > unrelatedBits:
		return false, nil
	}
	a, err := s.db.Document(target.url)
	if err != nil {
		return false, err
	}
	b, err := s.db.Document(page.url)
	if err != nil {
		return false, err
	}
	// Pages from one template share many words, so another title asks for more proof.
	if strings.Contains(a.Title, b.Title) || strings.Contains(b.Title, a.Title) {
		return resemblance(a, b) >= 0.7, nil
	}
	return resemblance(a, b) >= 0.9, nil
}

// resemblance is the Jaccard similarity of two documents' word pairs, menus aside.
func resemblance(a, b *extract.Document) float64 {
	seed := maphash.MakeSeed()
	const inA, inB = 1, 2
	pairs := map[uint64]uint8{}
	for side, d := range map[uint8]*extract.Document{inA: a, inB: b} {
		var previous uint64
		for word := range strings.FieldsSeq(mainText(d)) {
			h := maphash.String(seed, word)
			pairs[h^bits.RotateLeft64(previous, 1)] |= side
			previous = h
		}
	}
	shared := 0
	for _, sides := range pairs {
		if sides == inA|inB {
			shared++
		}
	}
	return float64(shared) / float64(max(len(pairs), 1))
}

func mainText(d *extract.Document) string {
	var text strings.Builder
	at := 0
	for _, span := range d.Spans {
		if span.Kind == extract.Navigation && span.End > at {
			text.WriteString(d.Text[at:max(at, span.Start)] + " ")
			at = span.End
		}
	}
	return text.String() + d.Text[at:]
}

// mergeIdentical keeps one of the pages that have the same bytes: the start
// page, or else the most linked, or else the one with the shortest URL.
func (s *site) mergeIdentical(links [][]ref) {
	votes := make([]int, len(s.urls))
	vote := func(id int32, n int) {
		if end := s.final(id); end != none {
			votes[end] += n
		}
	}
	for _, refs := range links {
		for _, r := range refs {
			vote(r.target(), 1)
		}
	}
	for _, url := range s.info.Start {
		vote(s.id(url), len(s.urls))
	}
	var pages []int32
	for id := range int32(len(s.urls)) {
		if s.isNode(id) {
			pages = append(pages, id)
		}
	}
	slices.SortFunc(pages, func(a, b int32) int {
		if c := cmp.Compare(s.urls[a].hash, s.urls[b].hash); c != 0 {
			return c
		}
		return cmp.Or(cmp.Compare(votes[b], votes[a]), cmp.Compare(len(s.urls[a].url), len(s.urls[b].url)), cmp.Compare(a, b))
	})
	// A header can mark one copy noindex, and that must not hide the others.
	survivors := map[bool]int32{}
	for _, id := range pages {
		e := &s.urls[id]
		if best, ok := survivors[e.noIndex]; ok && s.urls[best].hash == e.hash {
			e.next = best
		} else {
			survivors[e.noIndex] = id
		}
	}
}
