package linkgraph

import (
	"slices"
	"strconv"
	"sync"
)

// names holds the nodes' names. When all are whole numbers they cost no strings.
type names struct {
	text    []string
	numbers []uint64 // ascending; used when text is nil
	count   int      // if both are nil, the names are the numbers below this

	indexOnce sync.Once
	index     map[string]Node // of text, made on first use
}

func (ns *names) name(u Node) string {
	if ns.text != nil {
		return ns.text[u]
	}
	return strconv.FormatUint(ns.number(u), 10)
}

func (ns *names) number(u Node) uint64 {
	if ns.numbers == nil {
		return uint64(u)
	}
	return ns.numbers[u]
}

func (ns *names) lookup(name string) (Node, bool) {
	if ns.text == nil {
		number, err := strconv.ParseUint(name, 10, 64)
		u, ok := slices.BinarySearch(ns.numbers, number)
		if ns.numbers == nil {
			u, ok = int(number), number < uint64(ns.count)
		}
		return Node(u), ok && err == nil && ns.name(Node(u)) == name
	}
	ns.indexOnce.Do(func() {
		ns.index = make(map[string]Node, len(ns.text))
		for u, name := range slices.Backward(ns.text) {
			ns.index[name] = Node(u)
		}
	})
	u, ok := ns.index[name]
	return u, ok
}
