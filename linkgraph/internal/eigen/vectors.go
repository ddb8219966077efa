package eigen

// Long vectors are worked through in strips of this many entries, so that a
// strip of every vector stays in the cache while all pairs of them are visited.
const strip = 256

func dot(a, b []float64) float64 {
	// Four sums, since each addition must wait for the one before.
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}

// addScaled adds factor·x to y.
func addScaled(y []float64, factor float64, x []float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += factor * x[i]
	}
}

// addMix adds to y the entries from lo on of Σ factors[j]·vectors[j].
func addMix(y, factors []float64, vectors [][]float64, lo int) {
	// Four at a time, so that y is loaded and stored a quarter as often.
	for ; len(vectors) >= 4; factors, vectors = factors[4:], vectors[4:] {
		n := len(y)
		a, b, c, d := vectors[0][lo:][:n], vectors[1][lo:][:n], vectors[2][lo:][:n], vectors[3][lo:][:n]
		fa, fb, fc, fd := factors[0], factors[1], factors[2], factors[3]
		for i := range y {
			y[i] += (fa*a[i] + fb*b[i]) + (fc*c[i] + fd*d[i])
		}
	}
	for j, v := range vectors {
		addScaled(y, factors[j], v[lo:])
	}
}

// innerProducts returns the matrix of a[i]·b[j], which must be symmetric.
func innerProducts(a, b [][]float64) [][]float64 {
	products := zeros(len(a), len(a))
	for lo, n := 0, len(a[0]); lo < n; lo += strip {
		hi := min(lo+strip, n)
		for i, row := range products {
			for j := range i + 1 {
				row[j] += dot(a[i][lo:hi], b[j][lo:hi])
				products[j][i] = row[j]
			}
		}
	}
	return products
}

// recombine sets x[j] to the combination mix[j] of basis, which begins with x,
// and p[j] to the part of that which comes from the rest of the basis.
func recombine(x, p, basis, mix [][]float64) {
	size := len(x)
	newX, newP := zeros(size, strip), zeros(size, strip)
	for lo, n := 0, len(x[0]); lo < n; lo += strip {
		width := min(strip, n-lo)
		for j, factors := range mix {
			clear(newP[j])
			addMix(newP[j][:width], factors[size:], basis[size:], lo)
			copy(newX[j], newP[j])
			addMix(newX[j][:width], factors[:size], x, lo)
		}
		for j := range x {
			copy(x[j][lo:], newX[j])
			copy(p[j][lo:], newP[j])
		}
	}
}

func zeros(rows, columns int) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		m[i] = make([]float64, columns)
	}
	return m
}
