package stripes

import (
	"cmp"
	"maps"
	"slices"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
)

func init() { blocks.Register(cut{}, number{}) }

// Build returns the stages that store the graph which the stage before them wrote.
func Build() []blocks.Stage { return []blocks.Stage{cut{}, number{}} }

// Sorted lists of names, each sent once.
const (
	sourceNames = blocks.Topic[[]string]("sources") // of a stripe, to its own block
	targetNames = blocks.Topic[[]string]("targets") // of a cell, to the block that owns them
)

// cut makes a block's stripe from its rows.
type cut struct{}

func (cut) Run(b *blocks.Block) error {
	sources, targets := dictionary{}, dictionary{}
	var links []link
	for _, r := range rows.Receive(b) {
		source := sources.id(r.Source)
		for _, target := range r.Targets {
			links = append(links, newLink(source, targets.id(target)))
		}
	}
	sourceOrder, sourceIDs := sources.sort()
	targetOrder, targetIDs := targets.sort()
	for i, l := range links {
		links[i] = newLink(sourceIDs[l.source()], targetIDs[l.target()])
	}
	slices.Sort(links)
	links = slices.Compact(links)
	b.Count(Links, len(links))

	s := stripe{Degrees: make([]uint32, len(sourceOrder)), Cells: make([]cell, b.Blocks)}
	names := make([][]string, b.Blocks)
	for target, name := range targetOrder {
		to := b.Owner(name)
		c, n := &s.Cells[to], 0
		for ; n < len(links) && links[n].target() == uint32(target); n++ {
			c.Sources = append(c.Sources, links[n].source())
			s.Degrees[links[n].source()]++
		}
		c.Counts, names[to], links = append(c.Counts, uint32(n)), append(names[to], name), links[n:]
	}
	sourceNames.Send(b, b.ID, sourceOrder)
	for to, list := range names {
		targetNames.Send(b, to, list)
	}
	return stripeFile.Save(b, s)
}

// number numbers a block's nodes: its sources, and whatever any block links to.
type number struct{}

func (number) Run(b *blocks.Block) error {
	nodes := dictionary{}
	p := ports{In: make([]blocks.Uint32s, b.Blocks)}
	for _, names := range sourceNames.Receive(b) {
		p.Out = nodes.ids(names)
	}
	for from, names := range targetNames.Receive(b) {
		p.In[from] = nodes.ids(names)
	}
	names, final := nodes.sort()
	for _, ids := range append([]blocks.Uint32s{p.Out}, p.In...) {
		for i, id := range ids {
			ids[i] = final[id]
		}
	}
	p.Nodes = len(names)
	b.Count(Nodes, p.Nodes)
	return cmp.Or(Names.Save(b, names), portsFile.Save(b, p))
}

// A link sorts by its target, and then by its source.
type link uint64

func newLink(source, target uint32) link { return link(target)<<32 | link(source) }
func (l link) source() uint32            { return uint32(l) }
func (l link) target() uint32            { return uint32(l >> 32) }

// A dictionary numbers names as they come.
type dictionary map[string]uint32

func (d dictionary) id(name string) uint32 {
	id, ok := d[name]
	if !ok {
		id = uint32(len(d))
		d[name] = id
	}
	return id
}

func (d dictionary) ids(names []string) []uint32 {
	ids := make([]uint32, len(names))
	for i, name := range names {
		ids[i] = d.id(name)
	}
	return ids
}

// sort returns the sorted names, and the place that each id has among them.
// Those numbers do not depend on the order of arrival.
func (d dictionary) sort() (names []string, places []uint32) {
	names, places = slices.Sorted(maps.Keys(d)), make([]uint32, len(d))
	for i, name := range names {
		places[d[name]] = uint32(i)
	}
	return names, places
}
