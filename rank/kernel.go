package rank

import "math"

// The loops in which the pusher spends its time. None has a branch that depends
// on the data: with a loop for each node's links, the mispredicted exits cost
// more than the links do. They are kept out of line to have the registers to themselves.

// A view is a vector from the start of a segment. A uint16 indexes it with no bounds check.
type view = *[viewSize]float64

const viewSize = 1 << 16

// amounts has what goes along each link of a window's nodes.
type amounts [windowSize]float64

// take moves residual to the scores of one colour of the window that starts at
// node first, and notes what goes along each of their links.
//
//go:noinline
func (p *pusher) take(first, colour int, factor float64, out *amounts) {
	residual, scores, rate := (*amounts)(p.residual[first:]), (*amounts)(p.scores[first:]), (*amounts)(p.rate[first:])
	sent := (*[windowSize / colours]float64)(p.sent[first+colour*windowSize/colours:])
	_ = out[0]
	for i := range sent {
		u := uint8(i*colours + colour)
		amount := factor * residual[u]
		residual[u] -= amount
		scores[u] += amount
		amount *= rate[u]
		sent[i] += amount
		out[u] = amount
	}
}

// addGroups follows near links that are listed as a source and four distinct targets.
//
//go:noinline
func addGroups(into view, from *amounts, links []uint16) {
	_, _ = into[0], from[0]
	for i := 0; i < len(links)-4; i += 5 {
		group := (*[5]uint16)(links[i : i+5 : i+5])
		x, a, b, c, d := from[group[0]%windowSize], group[1], group[2], group[3], group[4]
		into[a], into[b], into[c], into[d] = into[a]+x, into[b]+x, into[c]+x, into[d]+x
	}
}

// addPairs follows near links that are listed as a source and a target.
//
//go:noinline
func addPairs(into view, from *amounts, links []uint16, weights []float32) {
	_, _ = into[0], from[0]
	for i, weight := range weights {
		into[links[2*i+1]] += from[links[2*i]%windowSize] * float64(weight)
	}
	if weights == nil {
		for i := 1; i < len(links); i += 2 {
			into[links[i]] += from[links[i-1]%windowSize]
		}
	}
}

// addFar is addPairs for the sources of a whole segment.
//
//go:noinline
func addFar(into, from view, links []uint16, weights []float32) {
	_, _ = into[0], from[0]
	for i, weight := range weights {
		into[links[2*i+1]] += from[links[2*i]] * float64(weight)
	}
	if weights == nil {
		for i := 1; i < len(links); i += 2 {
			into[links[i]] += from[links[i-1]]
		}
	}
}

// pushDeadEnds moves the residual of dead ends to their scores, and returns the sums of both.
//
//go:noinline
func pushDeadEnds(residual, scores, rate []float64) (residualSum, scoreSum float64) {
	scores, rate = scores[:len(residual)], rate[:len(residual)]
	for u, r := range residual {
		moved := ifDeadEnd(rate[u], r)
		r, score := r-moved, scores[u]+moved
		residual[u], scores[u] = r, score
		residualSum, scoreSum = residualSum+r, scoreSum+score
	}
	return residualSum, scoreSum
}

// ifDeadEnd returns x if the rate is 0, and otherwise 0.
func ifDeadEnd(rate, x float64) float64 {
	mask := uint64((int64(math.Float64bits(rate)) - 1) >> 63)
	return math.Float64frombits(math.Float64bits(x) & mask)
}

// l1 returns the sum of the values' sizes.
func l1(values []float64) float64 {
	var a, b float64 // two sums, so that additions overlap
	for ; len(values) >= 4; values = values[4:] {
		a += math.Abs(values[0]) + math.Abs(values[1])
		b += math.Abs(values[2]) + math.Abs(values[3])
	}
	for _, x := range values {
		a += math.Abs(x)
	}
	return a + b
}
