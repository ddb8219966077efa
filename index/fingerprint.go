package index

import (
	"math"
	"math/bits"
)

// A fingerprint is a one-permutation MinHash of the distinct pairs of words in a
// text: four bits for each of 64 bins, which are 0 if no pair fell into it.
// Texts agree in about as many bins as they share pairs, however often each is repeated.
type fingerprint [bands]uint32

const bands = 8

// fingerprint returns that of the page at hand.
func (v *inverter) fingerprint() (f fingerprint) {
	const bins, empty = 8 * bands, math.MaxUint32
	var least [bins]uint32
	for i := range least {
		least[i] = empty
	}
	var pair uint64
	for _, w := range v.words {
		pair = pair<<32 | uint64(v.terms[w.stem].hash)
		high, low := bits.Mul64(pair, 0x9e3779b97f4a7c15)
		hash := (high ^ low) * 0xbf58476d1ce4e5b9
		bin := &least[hash>>58]
		*bin = min(*bin, uint32(hash>>26))
	}
	for i, hash := range least {
		if hash != empty {
			f[i/8] |= (1 + hash%15) << (i % 8 * 4)
		}
	}
	return f
}

// resembles reports whether two texts share about nine tenths of their pairs.
func (f *fingerprint) resembles(g *fingerprint) bool {
	filled := func(x uint32) int { return bits.OnesCount32((x | x>>1 | x>>2 | x>>3) & 0x11111111) }
	used, differing := 0, 0
	for i := range f {
		used, differing = used+filled(f[i]|g[i]), differing+filled(f[i]^g[i])
	}
	return 10*differing <= used
}
