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

// sum adds by halves, so that rounding errors do not pile up.
func sum(values []float64) (total float64) {
	if half := len(values) / 2; half > 64 {
		return sum(values[:half]) + sum(values[half:])
	}
	for _, x := range values {
		total += x
	}
	return total
}

func divide(values []float64, by float64) {
	for i := range values {
		values[i] /= by
	}
}

// outWeight returns the total weight of a node's links.
func outWeight(g *linkgraph.Graph, u linkgraph.Node) (total float64) {
	if !g.Weighted() {
		return float64(len(g.Out(u)))
	}
	for _, weight := range g.Weights(u) {
		total += float64(weight)
	}
	return total
}

// spread adds amount, times the link's weight, to each node that u links to.
func spread(g *linkgraph.Graph, u linkgraph.Node, amount float64, into []float64) {
	weights := g.Weights(u)
	for i, v := range g.Out(u) {
		if weights == nil {
			into[v] += amount
		} else {
			into[v] += amount * float64(weights[i])
		}
	}
}
