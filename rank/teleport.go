package rank

import (
	"errors"
	"fmt"
	"math"

	"github.com/surfer/surfer/linkgraph"
)

// A teleport is the chance of landing on each node after a jump.
type teleport struct {
	uniform float64
	chances []float64 // by node; nil if uniform
}

var errNoTeleport = errors.New("no node of the teleport set has a weight above 0")

func newTeleport(n int, weights map[linkgraph.Node]float64) (teleport, error) {
	if len(weights) == 0 {
		return teleport{uniform: 1 / float64(n)}, nil
	}
	chances, largest := make([]float64, n), 0.0
	for u, weight := range weights {
		if int(u) >= n || !(weight >= 0) || math.IsInf(weight, 0) {
			return teleport{}, fmt.Errorf("cannot teleport to node %d of %d with weight %v", u, n, weight)
		}
		chances[u], largest = weight, max(largest, weight)
	}
	if largest == 0 {
		return teleport{}, errNoTeleport
	}
	divide(chances, largest) // so that the sum is finite
	divide(chances, sum(chances))
	return teleport{chances: chances}, nil
}

func (t teleport) at(u int) float64 {
	if t.chances == nil {
		return t.uniform
	}
	return t.chances[u]
}
