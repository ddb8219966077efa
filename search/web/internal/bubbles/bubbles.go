// Package bubbles lays out a few linked circles so that none overlap, and
// those with many links between them lie close.
package bubbles

import (
	"math"
	"slices"
)

// The size of the picture.
const Width, Height = 560, 460

const (
	smallest = 33   // radius, which leaves room for a label
	gap      = 30   // between circles
	coverage = 0.30 // the share of the picture under circles
	steps    = 400
)

// A Circle is a group in its place.
type Circle struct{ X, Y, R float64 }

// A Line joins two circles. Its width grows with the links between them.
type Line struct {
	From, To Circle
	Width    float64
}

// Layout places groups with areas that follow their sizes, where links[i][j]
// counts the links from group i to group j. The same input gives the same picture.
func Layout(sizes []int, links [][]int) ([]Circle, []Line) {
	circles, weights := spiral(sizes), weigh(links)
	for step := range steps {
		// Attraction fades out, so that the last steps only part what overlaps.
		pull := 0.04 * max(0, 1-1.25*float64(step)/steps)
		for i := range circles {
			for j := range i {
				settle(&circles[i], &circles[j], pull*(0.03+weights[i][j]))
			}
			circles[i].confine()
		}
	}
	centre(circles)
	var lines []Line
	for i := range circles {
		for j, weight := range weights[i] {
			if weight > 0 {
				lines = append(lines, Line{circles[i], circles[j], 0.5 + 9*weight})
			}
		}
	}
	return circles, lines
}

// spiral starts the circles out from the middle, like a sunflower's seeds.
func spiral(sizes []int) []Circle {
	total := 0
	for _, size := range sizes {
		total += size
	}
	circles := make([]Circle, len(sizes))
	for i, size := range sizes {
		area := coverage * Width * Height * float64(size) / float64(total)
		sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
		reach := math.Sqrt(float64(i)/float64(len(sizes))) / 2
		circles[i] = Circle{Width * (0.5 + reach*cos), Height * (0.5 + reach*sin), max(smallest, math.Sqrt(area/math.Pi))}
	}
	return circles
}

// weigh returns, for each j < i, the links either way as a share of the most
// that any pair has, on a scale that keeps weak ties visible.
func weigh(links [][]int) [][]float64 {
	weights, most := make([][]float64, len(links)), 1.0
	for i := range links {
		for j := range i {
			weights[i] = append(weights[i], math.Sqrt(float64(links[i][j]+links[j][i])))
			most = max(most, weights[i][j])
		}
	}
	for _, row := range weights {
		for j := range row {
			row[j] /= most
		}
	}
	return weights
}

// settle draws two circles together by a share of the slack between them, or
// parts them if there is none.
func settle(a, b *Circle, pull float64) {
	dx, dy := b.X-a.X, b.Y-a.Y
	distance := max(math.Hypot(dx, dy), 1e-9)
	slack := distance - a.R - b.R - gap
	if slack < 0 {
		pull = 0.5
	}
	move := pull * slack / distance
	a.X, a.Y, b.X, b.Y = a.X+dx*move, a.Y+dy*move, b.X-dx*move, b.Y-dy*move
}

func (c *Circle) confine() {
	margin := c.R + gap/2
	c.X, c.Y = min(max(c.X, margin), Width-margin), min(max(c.Y, margin), Height-margin)
}

func centre(circles []Circle) {
	if len(circles) == 0 {
		return
	}
	var xs, ys []float64
	for _, c := range circles {
		xs, ys = append(xs, c.X-c.R, c.X+c.R), append(ys, c.Y-c.R, c.Y+c.R)
	}
	for i := range circles {
		circles[i].X += (Width - slices.Min(xs) - slices.Max(xs)) / 2
		circles[i].Y += (Height - slices.Min(ys) - slices.Max(ys)) / 2
	}
}
