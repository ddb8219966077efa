package archive

import (
	"iter"
	"strings"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
)

const questions = blocks.Topic[string]("question")

type reply[T any] struct {
	URL   string
	Value T
}

func replies[T any]() blocks.Topic[reply[T]] { return "reply" }

// ask puts each distinct URL to the block that owns it. The next stage must be
// a lookup, and the one after that gets the answers.
func ask(b *blocks.Block, urls iter.Seq[string]) {
	asked := map[string]bool{}
	for url := range urls {
		if !asked[url] {
			asked[strings.Clone(url)] = true // it may be a slice of much more
			questions.Send(b, b.Owner(url), url)
		}
	}
}

// lookup answers the questions for which its table has an entry.
type lookup[T any] struct{ Table blocks.File[map[string]T] }

func (s lookup[T]) Run(b *blocks.Block) error {
	table, err := s.Table.Load(b)
	for from, url := range questions.Receive(b) {
		if value, ok := table[url]; ok {
			replies[T]().Send(b, from, reply[T]{url, value})
		}
	}
	return err
}

func answers[T any](b *blocks.Block) map[string]T {
	found := map[string]T{}
	for _, r := range replies[T]().Receive(b) {
		found[r.URL] = r.Value
	}
	return found
}
