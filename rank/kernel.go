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

// take moves residual to the scores of one colour of a window, from its first
// node on, and notes what goes along each of their links.
//
//go:noinline
func (p *pusher) take(segment, first int, factor float64, out *amounts) {
	residual, scores := view(p.residual[segment:]), view(p.scores[segment:])
	rate, sent := view(p.rate[segment:]), view(p.sent[segment:])
	for i := first; i < first+windowSize; i += colours {
		u := uint16(i)
		amount := factor * residual[u]
		residual[u] -= amount
		scores[u] += amount
		amount *= rate[u]
		sent[u] += amount
		out[u%windowSize] = amount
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
func pushDeadEnds(residual, scores, rate []float64) (residualSum, scoreSum float64) {
	for u, r := range residual {
		dead := uint64((int64(math.Float64bits(rate[u])) - 1) >> 63) // all ones if the rate is 0
		moved := math.Float64frombits(math.Float64bits(r) & dead)
		residual[u] = r - moved
		scores[u] += moved
		residualSum += r - moved
		scoreSum += scores[u]
	}
	return residualSum, scoreSum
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
