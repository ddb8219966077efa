package community

import (
	"math"
	"math/rand/v2"
	"slices"
)

// kMeans returns the cluster of each point, by Lloyd's method. No cluster is empty.
func kMeans(points [][]float64, k int, random *rand.Rand) []int {
	const maxRounds = 20
	clusterOf, centres := make([]int, len(points)), spreadCentres(points, k, random)
	sizes := make([]int, k)
	sizes[0] = len(points)
	move := func(i, to int) {
		sizes[clusterOf[i]]--
		sizes[to]++
		clusterOf[i] = to
	}
	for round, moved := 0, true; moved && round < maxRounds; round++ {
		moved = false
		for i, point := range points {
			if c := nearest(centres, point); c != clusterOf[i] {
				move(i, c)
				moved = true
			}
		}
		for c, centre := range centres {
			if sizes[c] == 0 {
				move(slices.Index(clusterOf, slices.Index(sizes, slices.Max(sizes))), c)
			}
			clear(centre)
		}
		for i, c := range clusterOf {
			for d, x := range points[i] {
				centres[c][d] += x / float64(sizes[c])
			}
		}
	}
	return clusterOf
}

// spreadCentres draws k points, each with a chance in proportion to its
// squared distance from those before it (k-means++).
func spreadCentres(points [][]float64, k int, random *rand.Rand) (centres [][]float64) {
	distances := slices.Repeat([]float64{math.Inf(1)}, len(points))
	for next := random.IntN(len(points)); len(centres) < k; {
		centre := slices.Clone(points[next])
		centres = append(centres, centre)
		total := 0.0
		for i, point := range points {
			distances[i] = min(distances[i], squaredDistance(point, centre))
			total += distances[i]
		}
		target := total * random.Float64()
		for next = 0; next < len(points)-1 && target >= distances[next]; next++ {
			target -= distances[next]
		}
	}
	return centres
}

func nearest(centres [][]float64, point []float64) int {
	best, least := 0, math.Inf(1)
	for c, centre := range centres {
		if d := squaredDistance(point, centre); d < least {
			best, least = c, d
		}
	}
	return best
}

func squaredDistance(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += (x - b[i]) * (x - b[i])
	}
	return sum
}
