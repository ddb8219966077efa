package linkgraph

import (
	"bufio"
	"compress/gzip"
	"io"
	"os"
	"strings"
)

// ReadOptions say how to read a graph file. The zero value works.
type ReadOptions struct{}

// ReadFile reads a graph file.
func ReadFile(path string, opts ReadOptions) (*Graph, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var r io.Reader = f
	if strings.HasSuffix(path, ".gz") {
		if r, err = gzip.NewReader(f); err != nil {
			return nil, err
		}
	}
	return Read(r, opts)
}

// Read reads an edge list.
func Read(r io.Reader, _ ReadOptions) (*Graph, error) {
	var b Builder
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		if fields := strings.Fields(lines.Text()); len(fields) >= 2 && fields[0][0] != '#' {
			b.Link(b.Node(fields[0]), b.Node(fields[1]))
		}
	}
	return b.Graph(), lines.Err()
}
