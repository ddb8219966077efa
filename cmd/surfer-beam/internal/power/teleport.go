package power

import (
	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
	"github.com/surfer/surfer/cmd/surfer-beam/internal/trust"
)

// A teleport says where the surfer jumps to within one block: anywhere for
// PageRank, which is vector 0, and to the trusted nodes for TrustRank.
type teleport struct {
	nodes, allNodes int
	trusted         *trust.Shares // or nil
}

func (r Ranking) teleport(b *blocks.Block, nodes int) (teleport, error) {
	t := teleport{nodes: nodes, allNodes: r.Nodes}
	if !r.Trusted {
		return t, nil
	}
	shares, err := trust.File(r.ID).Load(b)
	t.trusted = &shares
	return t, err
}

func (t teleport) vectors() int {
	if t.trusted == nil {
		return 1
	}
	return 2
}

func (t teleport) zero() scores {
	s := make(scores, t.vectors())
	for v := range s {
		s[v] = make([]int64, t.nodes)
	}
	return s
}

// add gives a vector this block's part of the rank that jumps.
func (t teleport) add(v int, vector []int64, jumping int64) {
	if v == 0 {
		each := jumping / int64(t.allNodes)
		for u := range vector {
			vector[u] += each
		}
		return
	}
	for i, u := range t.trusted.Nodes {
		vector[u] += int64(float64(jumping) * t.trusted.Shares[i])
	}
}
