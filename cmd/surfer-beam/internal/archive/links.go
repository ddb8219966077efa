package archive

import (
	"cmp"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
	"github.com/surfer/surfer/cmd/surfer-beam/internal/stripes"
)

// name stores the node of each URL, and asks for those of the URLs that nodes link to.
type name struct{}

func (name) Run(b *blocks.Block) error {
	nodeOf, err1 := survivors.Load(b)
	last, err2 := merged.Load(b)
	links, err3 := linksFile.Load(b)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return err
	}
	survivor := answers[string](b)
	for url, end := range last {
		if node, ok := survivor[end]; ok {
			nodeOf[url] = node
		}
	}
	ask(b, func(yield func(string) bool) {
		for url, packed := range links {
			for target, followed := range packed.all() {
				if followed && nodeOf[url] == url && !yield(target) {
					return
				}
			}
		}
	})
	return nodes.Save(b, nodeOf)
}

// link writes the graph. Links that are not followed, or lead to no other node, are left out.
type link struct{ ByHost bool }

func (s link) Run(b *blocks.Block) error {
	own, err1 := nodes.Load(b)
	links, err2 := linksFile.Load(b)
	nodeOf, graph := answers[string](b), stripes.NewWriter(b, s.ByHost)
	defer graph.Flush()
	for url, packed := range links {
		if own[url] != url {
			continue
		}
		var targets []string
		for target, followed := range packed.all() {
			if node, ok := nodeOf[target]; ok && followed && node != url {
				targets = append(targets, node)
			}
		}
		graph.Add(url, targets)
	}
	return cmp.Or(err1, err2)
}
