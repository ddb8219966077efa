package driver

import (
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
)

func TestListInAnObjectStoreIsChecked(t *testing.T) {
	for text, want := range map[string]string{"a 1\nb -2\n": "line 2", "\x1f\x8b\x08\x00\x00a": "not a text file"} {
		memfs.Write("memfs://list", []byte(text))
		if _, err := readList(t.Context(), "memfs://list"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
