package spam

import (
	"cmp"
	"slices"
)

// A profile is what the links tell of a closed group.
type profile struct {
	*group
	targets, boosters []node // the best ranked first
	isTarget          map[node]bool
	feeders           []node

	even       bool // no member collects links, so the target is the one that outsiders feed
	vouchers   int  // links from outsiders to targets
	usualLinks int  // of the median booster

	// The boosters' links:
	toTargets int
	among     int // to each other
	mutual    int // to each other and back

	// The boosters that:
	direct      int // link to a target
	chained     int // link to another booster
	linkedBack  int // a target links to
	browsable   int // a target links to, or that have a mutual link
	orphans     int // nothing links to
	entrances   int // outsiders link to
	camouflaged int // link to outsiders
}

func (g *group) profile() *profile {
	p := &profile{group: g, isTarget: map[node]bool{}}
	p.findTargets()
	for _, u := range g.members {
		if g.strangers(u) > 0 {
			p.feeders = append(p.feeders, filter(g.in.Out(u), func(v node) bool { return !g.has(v) })...)
		}
	}
	sortByScore(p.feeders, g.rank)
	p.feeders = slices.Compact(p.feeders)
	for _, t := range p.targets {
		p.vouchers += g.strangers(t)
	}
	for _, u := range p.boosters {
		p.countLinks(u)
	}
	if len(p.boosters) > 0 {
		p.usualLinks = median(p.boosters, func(u node) int { return len(g.out.Out(u)) })
	}
	return p
}

// findTargets picks the members that collect links, and do not just hand their rank up.
func (p *profile) findTargets() {
	nodes := slices.Clone(p.members)
	sortByScore(nodes, p.rank)
	from := func(u node) int32 { return p.ties[u].from }
	least := max(2, 5*median(nodes, from)/2+1)
	collectors := filter(nodes, func(u node) bool { return from(u) >= least })
	if p.even = len(collectors) == 0; p.even {
		collectors = []node{slices.MaxFunc(nodes, func(u, v node) int {
			return cmp.Compare(int(from(u))+3*p.strangers(u), int(from(v))+3*p.strangers(v))
		})}
	}
	for _, u := range collectors {
		p.isTarget[u] = true
	}
	p.peelRelays(collectors)
	collectors = filter(collectors, func(u node) bool { return p.isTarget[u] })
	top := collectors[0]
	for _, u := range collectors[1:] {
		ally := p.strangers(u) > 1 || !p.links(u, top) || 2*p.rank[u] > p.rank[top]
		p.isTarget[u] = ally && from(u) >= max(4, from(top)/6)
	}
	p.targets = filter(nodes, func(u node) bool { return p.isTarget[u] })
	p.boosters = filter(nodes, func(u node) bool { return !p.isTarget[u] })
}

// peelRelays unmarks, from the bottom up, the collectors that link to a higher
// one. Targets that link to each other in a ring have no bottom, and stay.
func (p *profile) peelRelays(collectors []node) {
	below := map[node]int{}
	above := func(u node) []node { return filter(p.out.Out(u), func(v node) bool { return p.isTarget[v] && v != u }) }
	for _, u := range collectors {
		for _, v := range above(u) {
			below[v]++
		}
	}
	queue := filter(collectors, func(u node) bool { return below[u] == 0 })
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		higher := above(u)
		p.isTarget[u] = len(higher) == 0 || p.strangers(u) > 1
		for _, v := range higher {
			if below[v]--; below[v] == 0 {
				queue = append(queue, v)
			}
		}
	}
}

func (p *profile) countLinks(u node) {
	toTargets, among, mutual := 0, 0, 0
	for _, v := range p.out.Out(u) {
		if p.isTarget[v] {
			toTargets++
		} else if p.has(v) && v != u {
			among++
			mutual += one(p.links(v, u))
		}
	}
	linkedBack := slices.ContainsFunc(p.in.Out(u), func(v node) bool { return p.isTarget[v] })
	p.toTargets += toTargets
	p.among += among
	p.mutual += mutual
	p.chained += one(among > 0)
	p.direct += one(toTargets > 0)
	p.linkedBack += one(linkedBack)
	p.browsable += one(linkedBack || mutual > 0)
	p.orphans += one(len(p.in.Out(u)) == 0)
	p.entrances += one(p.strangers(u) > 0)
	p.camouflaged += one(p.strays(u) > 0)
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// share returns n as a share of the boosters.
func (p *profile) share(n int) float64 { return float64(n) / float64(max(1, len(p.boosters))) }

// alike counts the boosters that have the usual number of links, give or take
// slack, which grows with that number.
func (p *profile) alike(slack int) int {
	slack += slack * p.usualLinks / 8
	return count(p.boosters, func(u node) bool {
		off := len(p.out.Out(u)) - p.usualLinks
		return max(off, -off) <= slack
	})
}

// selfMade returns the share of the targets' rank that members hand them.
func (p *profile) selfMade() float64 {
	var got, all float64
	for _, t := range p.targets {
		got, all = got+float64(p.ties[t].got), all+p.rank[t]
	}
	return min(1, got/all)
}

// mass returns the relative spam mass of the whole group, which is 1 if nothing is trusted.
func (p *profile) mass() float64 {
	if p.trust == nil {
		return 1
	}
	var trust, all float64
	for _, u := range p.members {
		trust, all = trust+p.trust[u], all+p.rank[u]
	}
	return 1 - trust/all
}

func (p *profile) shape() string {
	among := p.share(p.among)
	switch {
	case len(p.targets) > 1 && p.toTargets > p.direct*3/2:
		return "block"
	case len(p.targets) > 1:
		return "alliance"
	case !p.even && among < 1.5 && p.share(p.direct) < 0.5:
		return "pyramid"
	case p.share(p.chained) < 0.5 && p.share(p.linkedBack) >= 0.5:
		return "star"
	case p.share(p.chained) < 0.5:
		return "one-way star"
	case among <= 2.2:
		return "ring"
	}
	return "mesh"
}
