package spam

import (
	"cmp"
	"context"
	"slices"
)

const (
	minBoosters = 10
	// minLift is the rank, in base ranks, from which a node may be a target.
	// Ten boosters that give it a fifth of their links lift it higher.
	minLift = 2.5
	// maxSpent keeps a large site from being traced once for each of its popular pages.
	maxSpent = 1000
)

// A conviction is a group that was found to be a farm.
type conviction struct {
	members, targets []node
	evidence         []string
}

func (a *Analysis) findFarms(ctx context.Context) error {
	w, err := a.web(ctx)
	if err != nil {
		return err
	}
	t := newTracer(w)
	convicts, err := t.search(ctx, a.options)
	if err != nil {
		return err
	}
	for _, c := range w.unite(convicts) {
		t.fill(c.members)
		a.Farms = append(a.Farms, t.profile().farm(c.evidence))
	}
	slices.SortStableFunc(a.Farms, func(x, y Farm) int { return cmp.Compare(len(y.Members), len(x.Members)) })
	return nil
}

// search traces and judges the group of every node that may be a target, the best ranked first.
func (t *tracer) search(ctx context.Context, opts Options) (convicts []conviction, err error) {
	var starts []node
	for u := range node(t.out.Nodes()) {
		if t.rank[u] >= minLift*t.base && len(t.in.Out(u)) > 1 {
			starts = append(starts, u)
		}
	}
	sortByScore(starts, t.rank)
	spent := make([]int, t.out.Nodes()) // the sizes of the honest groups that held each node
	for _, start := range starts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if t.barred[start] || spent[start] >= maxSpent || !t.trace(start) {
			continue
		}
		p := t.profile()
		var v verdict
		if p.isTarget[start] {
			if v, err = p.judge(opts); err != nil {
				return nil, err
			}
		}
		if v.guilty {
			convicts = append(convicts, conviction{slices.Clone(p.members), p.targets, v.evidence})
			t.bar(p.members)
			continue
		}
		for _, u := range p.members {
			if spent[u] += len(p.members); p.sharesFate(u, start) {
				spent[u] = maxSpent
			}
		}
	}
	return convicts, nil
}

// sharesFate reports whether tracing a member would only lead to start's group
// again. A target that is a stranger to start, and that outsiders link to, may
// head a farm that hides behind this group, so it gets a trial of its own.
func (p *profile) sharesFate(u, start node) bool {
	if !p.isTarget[u] {
		return p.devotion(u) >= 0.5
	}
	return p.isTarget[start] && (p.strangers(u) < 2 || p.links(u, start) || p.links(start, u))
}

// unite merges the farms whose targets link to each other.
func (w *web) unite(convicts []conviction) (united []conviction) {
	farmOf := map[node]int{} // by target, until its farm is taken
	for i, c := range convicts {
		for _, t := range c.targets {
			farmOf[t] = i
		}
	}
	for _, c := range convicts {
		all := conviction{evidence: c.evidence}
		for queue := c.targets[:1]; len(queue) > 0; queue = queue[1:] {
			i, ok := farmOf[queue[0]]
			if !ok {
				continue
			}
			all.members = append(all.members, convicts[i].members...)
			for _, t := range convicts[i].targets {
				delete(farmOf, t)
				queue = slices.Concat(queue, w.out.Out(t), w.in.Out(t))
			}
		}
		if all.members != nil {
			united = append(united, all)
		}
	}
	return united
}
