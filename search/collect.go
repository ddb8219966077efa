package search

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/surfer/surfer/internal/indexfile"
	"github.com/surfer/surfer/internal/postings"
)

// countedChecks is how many pages are checked for a phrase only to count them.
// Words are always counted in full, which takes a few instructions for each window.
const countedChecks = 2000

// A candidate is a page with its score in units.
type candidate struct {
	page, score int
	proximity   int // its part of the score, before any demotion
	partial     bool
}

func byScore(a, b candidate) int {
	if a.score != b.score {
		return cmp.Compare(b.score, a.score)
	}
	return a.page - b.page
}

// A collector finds the best pages of one matcher after another.
type collector struct {
	plan
	total      int
	lowerBound bool
	bonus      int // lifts the pages with all the words above any that follow with some

	byRank    bool
	ranks     indexfile.Words // float32, whose bits order like their values
	copies    *list
	originals indexfile.Words
	groups    map[uint32]candidate // the best copy of each group that has matched

	best   topK
	scores [postings.Window]int
}

// start returns a collector for a query. Give it back to the engine's pool when done.
func (e *Engine) start(ctx context.Context, text string) *collector {
	c, ok := e.pool.Get().(*collector)
	if !ok {
		c = &collector{groups: map[uint32]candidate{}}
	}
	c.reset(ctx, e.file)
	c.bind(parse(text))
	c.total, c.lowerBound, c.bonus, c.byRank = 0, false, 0, false
	c.copies, c.originals = c.listOf(c.column(indexfile.Copies), 0), c.column(indexfile.Originals)
	clear(c.groups)
	return c
}

// collect returns the best k pages that match, in order.
func (c *collector) collect(m *matcher, k int, partial bool) []candidate {
	c.rewind()
	c.best = topK{k: k, heap: make([]candidate, 0, min(k, 32))}
	for window, steps := 0, 0; window != postings.End && c.err == nil; steps++ {
		if next := m.earliest(window); next > window {
			window = next
			continue
		}
		c.visit(m, window, partial)
		if window++; steps%64 == 0 {
			c.check(c.ctx.Err())
		}
	}
	for _, best := range c.groups {
		if best.partial == partial && best.page >= 0 {
			c.best.heap = append(c.best.heap, best)
		}
	}
	slices.SortFunc(c.best.heap, byScore)
	return c.best.heap[:min(k, len(c.best.heap))]
}

func (c *collector) visit(m *matcher, window int, partial bool) {
	var pages, copies postings.Set
	if c.copies.Seek(window) == window {
		copies = c.copies.Pages()
	}
	if c.checks >= countedChecks && c.best.threshold() >= 0 {
		// Reading positions costs more than scoring, so score first.
		c.lowerBound = true
		pages = m.match(window, c.score(window, postings.Full()))
		c.count(window, pages, copies, partial)
	} else if pages = m.match(window, postings.Full()); !pages.Empty() {
		c.count(window, pages, copies, partial)
		pages = c.score(window, pages)
	}
	for offset := range pages.All() {
		hit := candidate{page: window*postings.Window + int(offset), score: c.scores[offset], partial: partial}
		if !c.byRank {
			hit.score = c.demoted(hit.page, hit.score)
		}
		if !copies.Has(offset) {
			c.best.add(hit)
		} else if group := c.originals.At(hit.page); c.groups[group].partial == partial && hit.score > c.groups[group].score {
			c.groups[group] = hit
		}
	}
}

// count counts each group of near-duplicates once.
func (c *collector) count(window int, pages, copies postings.Set, partial bool) {
	c.total += pages.And(copies.Not()).Len()
	for offset := range pages.And(copies).All() {
		group := c.originals.At(window*postings.Window + int(offset))
		if _, ok := c.groups[group]; !ok {
			c.groups[group] = candidate{page: -1, score: -1, partial: partial}
			c.total++
		}
	}
}

// score scores those of a window's pages that can be among the best, and returns them.
// It skips the window, or drops pages, once the highest impacts left cannot lift them that far.
func (c *collector) score(window int, pages postings.Set) postings.Set {
	if c.byRank {
		for offset := range pages.All() {
			c.scores[offset] = int(c.ranks.At(window*postings.Window + int(offset)))
		}
		return pages
	}
	threshold, left := c.best.threshold(), c.bound(window)
	if left <= threshold {
		return postings.Set{}
	}
	clear(c.scores[:])
	for _, term := range c.terms {
		if term.Seek(window) == window {
			term.AddScores(&c.scores, &pages, term.weight)
			if left -= term.weight * int(term.Highest()); left <= threshold {
				if pages = above(&c.scores, pages, threshold-left); pages.Empty() {
					return pages
				}
			}
		}
	}
	for _, prior := range c.priors {
		levels := prior.levels.Window(window)
		for offset := range pages.All() {
			c.scores[offset] += prior.weight * int(levels[offset])
		}
	}
	return above(&c.scores, pages, threshold)
}

// bound returns a score that no page of a window exceeds.
func (p *plan) bound(window int) (sum int) {
	for _, term := range p.terms {
		if term.Seek(window) == window {
			sum += term.weight * int(term.Highest())
		}
	}
	for _, prior := range p.priors {
		sum += prior.weight * int(prior.levels.Highest(window))
	}
	return sum
}

// above returns the pages whose scores exceed a floor. It has no branch to mispredict.
func above(scores *[postings.Window]int, pages postings.Set, floor int) (kept postings.Set) {
	for i, word := range pages {
		var keep uint64
		for part := (*[64]int)(scores[64*i:]); word != 0; word &= word - 1 {
			keep |= word & -word & uint64(int64(floor-part[bits.TrailingZeros64(word)&63])>>63)
		}
		kept[i] = keep
	}
	return kept
}

func (p *plan) demoted(page, score int) int {
	if d, ok := p.file.Demotions[page]; ok {
		return int(math.Round(float64(score) * (1 - d.Share)))
	}
	return score
}

// A topK keeps the best k of the candidates, which come in page order.
type topK struct {
	k    int
	heap []candidate // once full, the worst on top
}

// threshold returns the score to beat.
func (t *topK) threshold() int {
	if len(t.heap) < t.k {
		return -1
	}
	return t.heap[0].score
}

func (t *topK) add(c candidate) {
	if len(t.heap) < t.k {
		if t.heap = append(t.heap, c); len(t.heap) == t.k {
			for i := t.k/2 - 1; i >= 0; i-- {
				t.sink(i, t.heap[i])
			}
		}
	} else if c.score > t.heap[0].score {
		t.sink(0, c)
	}
}

// sink puts c at i, or as far below as it belongs.
func (t *topK) sink(i int, c candidate) {
	for child := 2*i + 1; child < len(t.heap); i, child = child, 2*child+1 {
		if child+1 < len(t.heap) && t.heap[child+1].worseThan(&t.heap[child]) {
			child++
		}
		if !t.heap[child].worseThan(&c) {
			break
		}
		t.heap[i] = t.heap[child]
	}
	t.heap[i] = c
}

func (c *candidate) worseThan(d *candidate) bool {
	return c.score < d.score || c.score == d.score && c.page > d.page
}
