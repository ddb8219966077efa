package archive

import (
	"fmt"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
)

// doublings is how often a hop grows to twice its length, so chains of 64 are followed.
const doublings = 6

// A hop leads some way along a chain of URLs.
type hop struct {
	To       string
	Greatest string // of the URLs on the way, the first included and To not
}

// follow returns the stages that take each URL in a mapping to the end of its
// chain. A loop ends at its greatest URL, which then leads nowhere.
func follow(next, last mapping) []blocks.Stage {
	hops := func(i int) blocks.File[map[string]hop] {
		return blocks.File[map[string]hop](fmt.Sprintf("%s.%d", next, i))
	}
	stages := []blocks.Stage{setOut{next, hops(0)}}
	for i := range doublings {
		stages = append(stages, lookup[hop]{hops(i)}, leap{hops(i), hops(i + 1)})
	}
	return append(stages, lookup[hop]{hops(doublings)}, arrive{hops(doublings), last})
}

// lookAhead stores hops, and asks for the hop that follows each.
func lookAhead(b *blocks.Block, file blocks.File[map[string]hop], hops map[string]hop) error {
	ask(b, func(yield func(string) bool) {
		for _, h := range hops {
			if !yield(h.To) {
				return
			}
		}
	})
	return file.Save(b, hops)
}

type setOut struct {
	In  mapping
	Out blocks.File[map[string]hop]
}

func (s setOut) Run(b *blocks.Block) error {
	next, err := s.In.Load(b)
	if err != nil {
		return err
	}
	hops := make(map[string]hop, len(next))
	for url, to := range next {
		hops[url] = hop{to, url}
	}
	return lookAhead(b, s.Out, hops)
}

type leap struct{ In, Out blocks.File[map[string]hop] }

func (s leap) Run(b *blocks.Block) error {
	hops, err := s.In.Load(b)
	if err != nil {
		return err
	}
	ahead := answers[hop](b)
	for url, h := range hops {
		if then, ok := ahead[h.To]; ok {
			hops[url] = hop{then.To, max(h.Greatest, then.Greatest)}
		}
	}
	return lookAhead(b, s.Out, hops)
}

type arrive struct {
	In  blocks.File[map[string]hop]
	Out mapping
}

func (s arrive) Run(b *blocks.Block) error {
	hops, err := s.In.Load(b)
	if err != nil {
		return err
	}
	ahead, last := answers[hop](b), make(map[string]string, len(hops))
	for url, h := range hops {
		if loop, ok := ahead[h.To]; ok {
			h.To = loop.Greatest
		}
		if h.To != url {
			last[url] = h.To
		}
	}
	return s.Out.Save(b, last)
}
