package stripes

import (
	"maps"
	"slices"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
	"github.com/surfer/surfer/linkgraph"
)

// A row is a node and some of its links. Rows and links may repeat.
type row struct {
	Source  string
	Targets []string
}

const rows = blocks.Topic[row]("row")

// maxHostLinks is how many hosts and links a Writer collects before it sends them.
const maxHostLinks = 1 << 20

// A Writer adds links to the graph, in the stage before [Build].
type Writer struct {
	block *blocks.Block
	// By host, repeats are dropped here, or a large host would swamp its block.
	hosts map[string]map[string]bool
	held  int
}

// NewWriter returns a Writer for the graph of pages, or of their hosts.
func NewWriter(b *blocks.Block, byHost bool) *Writer {
	w := &Writer{block: b}
	if byHost {
		w.hosts = map[string]map[string]bool{}
	}
	return w
}

// Add adds a node and links from it. It does not keep targets.
func (w *Writer) Add(source string, targets []string) {
	if w.hosts == nil {
		w.send(source, targets)
		return
	}
	from := linkgraph.Host(source)
	if w.hosts[from] == nil {
		w.hosts[from] = map[string]bool{}
		w.held++
	}
	for _, target := range targets {
		if to := linkgraph.Host(target); to != from && !w.hosts[from][to] {
			w.hosts[from][to] = true
			w.held++
		}
	}
	if w.held >= maxHostLinks {
		w.Flush()
	}
}

// Flush sends what is held back. Call it when done.
func (w *Writer) Flush() {
	for source, targets := range w.hosts {
		w.send(source, slices.Collect(maps.Keys(targets)))
	}
	clear(w.hosts)
	w.held = 0
}

func (w *Writer) send(source string, targets []string) {
	rows.Send(w.block, w.block.Owner(source), row{source, targets})
}
