package atlas

import (
	"reflect"
	"strings"
	"testing"

	"github.com/surfer/surfer/linkgraph"
)

func TestMapCountsLinksBetweenRegions(t *testing.T) {
	g, err := linkgraph.Read(strings.NewReader("a b\nb c\nc a\nb a\nc d\nd e\ne f\nf d\n"), linkgraph.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	m, err := New(t.Context(), g, nil)
	if want := [][]int{{4, 1}, {0, 3}}; err != nil || !reflect.DeepEqual(m.Links, want) {
		t.Errorf("got %v, %v; want %v", m.Links, err, want)
	}
}

func TestParts(t *testing.T) {
	for pages, want := range map[int]int{1: 1, 2: 2, 30: 2, 100: 5, 10_000: 12} {
		if got := Parts(pages); got != want {
			t.Errorf("%d pages get %d parts, want %d", pages, got, want)
		}
	}
}
