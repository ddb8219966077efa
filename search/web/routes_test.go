package web

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/surfer/surfer/internal/promise"
)

func TestRoutesAreKept(t *testing.T) {
	// Only our own pages use the static files.
	paths := slices.DeleteFunc(slices.Collect(maps.Keys(new(Server).newRoutes())), func(p string) bool { return strings.HasPrefix(p, "/static/") })
	promise.Keep(t, "testdata/routes.txt", paths)
}
