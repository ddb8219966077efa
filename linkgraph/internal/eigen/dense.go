package eigen

import (
	"cmp"
	"math"
	"slices"
)

// generalized solves the small problem h·y = λ·g·y, where g holds the inner
// products of a basis. It returns the pairs in ascending order, and one fewer
// for each vector of the basis that depends on those before it.
func generalized(g, h [][]float64) (values []float64, vectors [][]float64) {
	q := orthonormal(g)
	hq := zeros(len(q), len(h))
	for i := range q {
		addMix(hq[i], q[i], h, 0)
	}
	values, rotation := jacobi(innerProducts(q, hq))
	vectors = zeros(len(q), len(g))
	for i := range vectors {
		addMix(vectors[i], rotation[i], q, 0)
	}
	return values, vectors
}

// orthonormal returns combinations of a basis that are orthonormal, given its
// inner products g, by Gram-Schmidt.
func orthonormal(g [][]float64) (q [][]float64) {
	// What is left of a vector below this share of its squared length is mostly rounding error.
	const dependent = 1e-9
	var gq [][]float64
	for i := range g {
		v, gv := make([]float64, len(g)), make([]float64, len(g))
		v[i] = 1
		for j := range q {
			addScaled(v, -dot(v, gq[j]), q[j])
		}
		addMix(gv, v, g, 0)
		squared := dot(v, gv)
		if squared <= dependent*g[i][i] {
			continue
		}
		length := math.Sqrt(squared)
		for j := range v {
			v[j] /= length
			gv[j] /= length
		}
		q, gq = append(q, v), append(gq, gv)
	}
	return q
}

// jacobi returns the eigenpairs of a symmetric matrix in ascending order, by
// rotating its other entries onto the diagonal. It overwrites a.
func jacobi(a [][]float64) (values []float64, vectors [][]float64) {
	n := len(a)
	basis, order := zeros(n, n), make([]int, n)
	scale := 0.0
	for i := range n {
		basis[i][i], order[i] = 1, i
		scale = max(scale, math.Abs(a[i][i]))
	}
	for rotated := true; rotated; {
		rotated = false
		for p := range n {
			for q := range p {
				if math.Abs(a[p][q]) > 1e-14*scale {
					annul(a, basis, p, q)
					rotated = true
				}
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a[i][i], a[j][j]) })
	for _, i := range order {
		values, vectors = append(values, a[i][i]), append(vectors, basis[i])
	}
	return values, vectors
}

// annul applies to a and basis the rotation that makes a[p][q] zero.
func annul(a, basis [][]float64, p, q int) {
	theta := (a[q][q] - a[p][p]) / (2 * a[p][q])
	tan := math.Copysign(1, theta) / (math.Abs(theta) + math.Hypot(theta, 1))
	cos := 1 / math.Hypot(tan, 1)
	sin := tan * cos
	pp, qq := a[p][p]-tan*a[p][q], a[q][q]+tan*a[p][q]
	for _, m := range [][][]float64{a, basis} {
		for i, x := range m[p] {
			m[p][i], m[q][i] = cos*x-sin*m[q][i], sin*x+cos*m[q][i]
		}
	}
	a[p][p], a[q][q], a[p][q], a[q][p] = pp, qq, 0, 0
	for i, row := range a {
		row[p], row[q] = a[p][i], a[q][i]
	}
}
