package spam

import (
	"cmp"
	"slices"
)

// A group is a set of nodes, with the links that tie each node to it. One group
// is filled over and over, at a cost that depends on its size alone.
type group struct {
	*web
	members []node
	ties    []tie  // by node
	touched []node // the nodes whose tie is not zero
}

type tie struct {
	from, to        int32   // links from members, and for a member to them
	got             float32 // rank that comes from members
	member, touched bool
}

// strangers counts the outsiders that link to u.
func (g *group) strangers(u node) int { return len(g.in.Out(u)) - int(g.ties[u].from) }

// strays counts the links from a member to outsiders.
func (g *group) strays(u node) int { return len(g.out.Out(u)) - int(g.ties[u].to) }

// devotion is the share of a member's links that lead to members.
func (g *group) devotion(u node) float64 {
	return float64(g.ties[u].to) / float64(max(1, len(g.out.Out(u))))
}

func (g *group) has(u node) bool { return g.ties[u].member }

func (g *group) touch(u node) *tie {
	t := &g.ties[u]
	if !t.touched {
		t.touched, g.touched = true, append(g.touched, u)
	}
	return t
}

func (g *group) empty() {
	for _, u := range g.touched {
		g.ties[u] = tie{}
	}
	g.members, g.touched = g.members[:0], g.touched[:0]
}

// add takes a node in, unless it is in already. Call countLinksTo after the last.
func (g *group) add(u node) {
	if g.has(u) {
		return
	}
	g.touch(u).member, g.members = true, append(g.members, u)
	flow := float32(g.flow(u))
	for _, v := range g.out.Out(u) {
		t := g.touch(v)
		t.from++
		t.got += flow
	}
}

func (g *group) countLinksTo() {
	for _, u := range g.members {
		g.ties[u].to = int32(count(g.out.Out(u), g.has))
	}
}

// fill makes the group hold exactly these nodes.
func (g *group) fill(nodes []node) {
	g.empty()
	for _, u := range nodes {
		g.add(u)
	}
	g.countLinksTo()
}

// prune drops members until all that remain pass the test, or start is gone.
func (g *group) prune(start node, keep func(node) bool) {
	for doubtful := slices.Clone(g.members); len(doubtful) > 0 && g.has(start); {
		u := doubtful[0]
		if doubtful = doubtful[1:]; g.has(u) && !keep(u) {
			doubtful = g.drop(u, doubtful)
		}
	}
	g.members = slices.DeleteFunc(g.members, func(u node) bool { return !g.has(u) })
}

// drop takes u out, and appends the members that lose a link by it.
func (g *group) drop(u node, affected []node) []node {
	g.ties[u].member = false
	flow := float32(g.flow(u))
	for _, v := range g.out.Out(u) {
		t := &g.ties[v]
		t.from--
		t.got -= flow
		if t.member {
			affected = append(affected, v)
		}
	}
	if g.ties[u].from == 0 {
		return affected
	}
	for _, v := range g.in.Out(u) {
		if g.has(v) {
			g.ties[v].to--
			affected = append(affected, v)
		}
	}
	return affected
}

// median returns the middle value of some nodes, of which there is at least one.
func median[T cmp.Ordered](nodes []node, value func(node) T) T {
	values := make([]T, len(nodes))
	for i, u := range nodes {
		values[i] = value(u)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// count returns the number of nodes that pass a test.
func count(nodes []node, test func(node) bool) (n int) {
	for _, u := range nodes {
		if test(u) {
			n++
		}
	}
	return n
}

// filter returns the nodes that pass a test.
func filter(nodes []node, test func(node) bool) (passed []node) {
	for _, u := range nodes {
		if test(u) {
			passed = append(passed, u)
		}
	}
	return passed
}
