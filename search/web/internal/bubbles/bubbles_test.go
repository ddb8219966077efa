package bubbles

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestCirclesStayApartAndInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		sizes := make([]int, random.IntN(13))
		links := make([][]int, len(sizes))
		for i := range sizes {
			sizes[i] = 1 << random.IntN(16)
			for range sizes {
				links[i] = append(links[i], random.IntN(2)*random.IntN(1000))
			}
		}
		circles, _ := Layout(sizes, links)
		for i, a := range circles {
			if !(a.X >= a.R && a.X+a.R <= Width && a.Y >= a.R && a.Y+a.R <= Height) {
				t.Fatalf("%v: %v sticks out", sizes, a)
			}
			for _, b := range circles[:i] {
				if math.Hypot(a.X-b.X, a.Y-b.Y) < a.R+b.R {
					t.Fatalf("%v: %v overlaps %v", sizes, a, b)
				}
			}
		}
	}
}
