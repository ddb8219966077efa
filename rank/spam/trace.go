package spam

import "slices"

const (
	// minDevotion is the least share of its links that a booster gives its farm.
	minDevotion = 0.08
	// commentLinks is how many outsiders may link to a node without making it reputable.
	commentLinks = 10
)

// A tracer finds the closed group that supplies a node's rank.
type tracer struct {
	group
	pusher *pusher
	twig   []bool
	barred []bool // trusted, or in a farm already
}

func newTracer(w *web) *tracer {
	return &tracer{
		group:  group{web: w, ties: make([]tie, w.out.Nodes())},
		pusher: newPusher(w), twig: w.twigs(), barred: slices.Clone(w.trusted),
	}
}

// twigs marks the nodes that have few links, and behind which lies only a tree
// of their like, give or take one link each.
func (w *web) twigs() []bool {
	const maxLinks = 10
	twig, others := make([]bool, w.out.Nodes()), make([]int32, w.out.Nodes())
	var queue []node
	consider := func(u node) {
		if !twig[u] && others[u] <= 1 && len(w.out.Out(u)) <= maxLinks && !w.trusted[u] {
			twig[u], queue = true, append(queue, u)
		}
	}
	for u := range node(len(twig)) {
		others[u] = int32(len(w.in.Out(u)))
		consider(u)
	}
	for i := 0; i < len(queue); i++ {
		for _, v := range w.out.Out(queue[i]) {
			others[v]--
			consider(v)
		}
	}
	return twig
}

// trace fills the group with start and its closed set of supporters, and
// reports whether there are enough of them for a farm.
func (t *tracer) trace(start node) bool {
	sinks := []node{start}
	for round := 0; ; round++ {
		if !t.gather(sinks) {
			return false
		}
		others := filter(t.touched, t.favoured)
		if len(others) == 0 || round == 2 {
			break
		}
		if t.outshone(start, others) {
			return false
		}
		sinks = append(sinks, others...)
	}
	t.countLinksTo()
	enough := func() bool { return t.has(start) && len(t.members) > minBoosters }
	if t.prune(start, func(u node) bool { return t.belongs(u, 0) }); !enough() {
		return false
	}
	typical := median(t.members, t.devotion)
	if t.prune(start, func(u node) bool { return t.belongs(u, typical) }); !enough() {
		return false
	}
	odd := t.oddities(len(sinks))
	t.prune(start, func(u node) bool { return !odd[u] && t.belongs(u, 0) })
	return enough() && !t.outshone(start, t.members)
}

// outshone reports whether members link far more to another node than to start,
// which is then only a page that they hide behind. The other gets its own turn.
func (t *tracer) outshone(start node, others []node) bool {
	return slices.ContainsFunc(others, func(v node) bool {
		return t.ties[v].from > 3*t.ties[start].from && !t.links(v, start)
	})
}

// bar keeps nodes out of all later groups.
func (t *tracer) bar(nodes []node) {
	for _, u := range nodes {
		t.barred[u], t.twig[u] = true, false
		t.pusher.block(u)
	}
}

// gather fills the group generously with what may support the sinks.
func (t *tracer) gather(sinks []node) bool {
	found := t.pusher.supporters(sinks)
	direct := filter(t.in.Out(sinks[0]), func(u node) bool { return t.pusher.support(u) >= minSupport })
	if len(direct) < 2 {
		return false
	}
	// An honest site with one comment link supports the target too, but far less than a booster.
	floor := median(direct, t.pusher.support) * 0.4
	t.empty()
	for _, u := range found {
		if t.pusher.support(u) >= floor {
			t.add(u)
		}
	}
	// The push fades out in the base of a pyramid and the depths of a mesh.
	// Follow the in-links of members there, for as long as that finds more.
	for size := 0; size < len(t.members); {
		size = len(t.members)
		for i := 0; i < len(t.members); i++ {
			t.addBehind(t.members[i], i < len(sinks))
		}
	}
	return len(t.members) > minBoosters/2
}

// addBehind adds the nodes that link to v and either continue a tree of twigs,
// or are themselves linked mostly by members.
func (t *tracer) addBehind(v node, sink bool) {
	const maxLinks = 50
	if t.strangers(v) == 0 {
		return
	}
	for _, u := range t.in.Out(v) {
		tie := &t.ties[u]
		if tie.member {
			continue
		}
		enclosed := tie.from > 0 && int(tie.from) >= t.strangers(u) && !t.barred[u] && len(t.out.Out(u)) <= maxLinks
		if enclosed || t.twig[u] && (sink || t.twig[v]) {
			t.add(u)
		}
	}
}

// favoured reports whether v is an outsider that many members link to, and few
// others. It may be a further target, which no walk backwards can find.
func (t *tracer) favoured(v node) bool {
	from := int(t.ties[v].from)
	return !t.has(v) && !t.barred[v] && from >= max(5, len(t.members)/6) && t.strangers(v) <= commentLinks+3*from
}

// belongs reports whether a member lives off the group or works for it. The
// more outsiders vouch for it, the nearer its devotion must be to the typical.
func (t *tracer) belongs(u node, typical float64) bool {
	devotion, strangers, from := t.devotion(u), t.strangers(u), int(t.ties[u].from)
	switch {
	case strangers > commentLinks+from/2:
		return false
	case t.served(u):
		return true
	case devotion < minDevotion || strangers > from+2:
		return false
	case from > 0 && strangers <= from:
		return true
	case strangers > 0:
		return devotion >= 0.5*typical && t.feedsCollector(u)
	}
	return devotion >= 0.25*typical && t.feedsCollector(u)
}

// served reports whether u owes most of its in-links to members, or is a sink that owes them much of its rank.
func (t *tracer) served(u node) bool {
	tie := t.ties[u]
	return int(tie.from) >= max(5, t.strangers(u)) ||
		t.pusher.support(u) == 1 && float64(tie.got) >= t.rank[u]/3
}

// feedsCollector tells a booster, or a list of them, from a node that merely happens to link to one.
func (t *tracer) feedsCollector(u node) bool {
	return t.ties[u].to >= 3 || slices.ContainsFunc(t.out.Out(u), func(v node) bool { return t.has(v) && t.ties[v].from >= 2 })
}

// oddities returns the members that look more like the pages on which links
// were planted than like the other boosters. If there are more than a spammer
// would plant, they are sloppy boosters, and it returns none.
func (t *tracer) oddities(targets int) map[node]bool {
	usualStrays := median(t.members, t.strays)
	usualTo := median(t.members, func(u node) int32 { return t.ties[u].to })
	mostAreOrphans := median(t.members, func(u node) int32 { return t.ties[u].from }) == 0
	for slack := range 3 {
		odd := map[node]bool{}
		for _, u := range t.members {
			from, to := t.ties[u].from, t.ties[u].to
			aloof := from < 2 && t.strays(u) > usualStrays+slack || from == 0 && 2*to < usualTo
			sociable := mostAreOrphans && from > 0 && to > usualTo+int32(slack)
			if (aloof || sociable) && !t.served(u) && !slices.ContainsFunc(t.in.Out(u), t.served) {
				odd[u] = true
			}
		}
		if len(odd) <= min(commentLinks*targets*2/3, len(t.members)*(1+slack)/6)+len(t.members)/50 {
			return odd
		}
	}
	return nil
}
