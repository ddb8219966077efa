package search

import (
	"slices"

	"github.com/surfer/surfer/internal/postings"
)

// rerankDepth is how many of the best pages are searched for words near each other.
const rerankDepth = 50

// A pair is two words that follow each other in the query.
type pair struct {
	first, second int // in plan.words
	weight        int
}

func (p *plan) pairs() (pairs []pair, most int) {
	for i := 1; i < len(p.words); i++ {
		if a, b := p.words[i-1], p.words[i]; len(a.stems) > 0 && len(b.stems) > 0 && a.stems[0] != b.stems[0] {
			pairs = append(pairs, pair{i - 1, i, toWeight(proximityWeight * (a.idf + b.idf) / 2)})
			most += pairs[len(pairs)-1].weight * postings.MaxImpact
		}
	}
	return pairs, most
}

// rerank adds proximity to the best of the sorted hits, as far as it can change the first n.
// Scores only rise, so the hits after those keep their places, and paging is stable.
func (p *plan) rerank(hits []candidate, n int) {
	pairs, most := p.pairs()
	if len(pairs) == 0 || len(hits) == 0 {
		return
	}
	floor := hits[min(n, len(hits))-1].score
	hits = hits[:min(len(hits), rerankDepth)]
	for hits[len(hits)-1].score+most < floor {
		hits = hits[:len(hits)-1]
	}
	slices.SortFunc(hits, byPage)
	p.rewind()
	for i := range hits {
		hit := &hits[i]
		for _, w := range p.words {
			p.locate(w, hit.page)
		}
		for _, pair := range pairs {
			hit.proximity += pair.weight * closeness(p.words[pair.first].positions, p.words[pair.second].positions)
		}
		hit.score += p.demoted(hit.page, hit.proximity)
	}
	slices.SortFunc(hits, byScore)
}

func byPage(a, b candidate) int { return a.page - b.page }

// closeness rates how near two words come in a page, as an impact.
func closeness(first, second []postings.Position) int {
	const reach = 5
	roles := [...]float32{postings.InText: 1, postings.AsPiece: 0.3, postings.InLabel: 4, postings.InMenu: 0.1}
	var sum float32
	for len(first) > 0 && len(second) > 0 {
		a, b := first[0], second[0]
		gap := b.Word() - a.Word()
		if gap >= 0 {
			first = first[1:]
		} else {
			second, gap = second[1:], -gap
		}
		if gap <= reach {
			sum += min(roles[a.Role()], roles[b.Role()]) / float32(max(gap*gap, 1))
		}
	}
	return int(postings.MaxImpact * sum / (sum + 2))
}
